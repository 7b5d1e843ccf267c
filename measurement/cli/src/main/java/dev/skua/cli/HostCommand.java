package dev.skua.cli;

import dev.skua.cli.output.Format;
import dev.skua.cli.output.Json;
import dev.skua.experiment.Words;
import dev.skua.experiment.result.Host;
import dev.skua.live.host.HostProbe;
import dev.skua.live.host.Machine;
import java.util.List;
import java.util.Optional;
import tools.jackson.databind.node.ObjectNode;

/** {@code skua host}. */
final class HostCommand extends Command {
    HostCommand() {
        super("host");
        addFormat();
    }

    @Override
    void run() throws InterruptedException {
        Format format = format();
        Host host = Machine.describe();
        HostProbe probe = HostProbe.measure();
        if (format != Format.TABLE) {
            ObjectNode row = Json.MAPPER.createObjectNode().put("format", Json.FORMAT);
            format.writeTrees(
                    List.of(row.set("host", Json.MAPPER.valueToTree(host))
                            .set("probe", Json.MAPPER.valueToTree(probe))),
                    out());
            return;
        }
        line("host", "%s, %s, %s", host.name(), host.cpu(), host.system());
        line("JVM", "%s", host.jvm());
        line("cores", "%d", host.cores());
        line("NUMA nodes", "%d", host.numaNodes());
        line(
                "CPU quota",
                "%s",
                Optional.ofNullable(host.cpuQuota())
                        .map(cores -> Words.of(cores) + " cores")
                        .orElse("none"));
        line("clock", "%.0f ns a reading", probe.clockNanos());
        line(
                "park overshoot",
                "%.0f us at the median, %.0f us at p99",
                probe.parkOvershootMicros(),
                probe.parkOvershootP99Micros());
        line(
                "stalls",
                "%.1f a second on each busy core, %.2f%% of the time; the longest took %.1f ms",
                probe.stallsPerSecond(),
                100 * probe.stalledShare(),
                probe.longestStallMillis());
        line(
                "shortest mean-service",
                "about %.0f us for spin, %.1f ms for sleep",
                probe.shortestSpinMicros(),
                probe.shortestSleepMicros() / 1000);
        line(
                "costs of a pool",
                "--wake-cost %.0fus --steal-cost %.0fns",
                probe.wakeMicros(),
                1000 * probe.stealMicros());
    }

    private void line(String name, String pattern, Object... values) {
        out().println(Words.format("%-23s", name) + Words.format(pattern, values));
    }
}
