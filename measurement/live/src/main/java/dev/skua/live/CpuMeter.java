package dev.skua.live;

import dev.skua.experiment.result.CpuShares;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds where the CPU time has gone since it was made, from Linux's accounts. */
final class CpuMeter {
    /** The kernel's accounts are in hundredths of a second on every system that Java runs on. */
    private static final double TICK_MILLIS = 10;

    /** The columns of idle time, of idle time with I/O pending, and of time taken by the hypervisor. */
    private static final Pattern CPU = Pattern.compile("(?m)^cpu(\\d+)(?: \\d+){3} (\\d+) (\\d+)(?: \\d+){2} (\\d+)");

    /** User and system time, counted from the end of the process's name, which may hold anything. */
    private static final Pattern OWN = Pattern.compile("(?s).*\\)(?: \\S+){11} (\\d+) (\\d+) .*");

    /** Totals in milliseconds, over the CPUs that the process may use. */
    private record Reading(double elapsed, double own, double idle, double stolen) {}

    private final Path root;
    private final Set<Integer> cpus;
    private final LongSupplier nanoTime;
    private final Cgroups cgroups;
    private final Optional<Reading> first;
    private final double throttledBefore;

    CpuMeter() {
        this(Path.of("/"), Set.copyOf(Machine.cpus()), System::nanoTime);
    }

    CpuMeter(Path root, Set<Integer> cpus, LongSupplier nanoTime) {
        this.root = root;
        this.cpus = cpus;
        this.nanoTime = nanoTime;
        cgroups = new Cgroups(root);
        throttledBefore = cgroups.throttledMillis().orElse(0.0);
        first = read();
    }

    private Optional<Reading> read() {
        Matcher own = OWN.matcher(Machine.read(root.resolve("proc/self/stat")));
        List<MatchResult> lines = CPU.matcher(Machine.read(root.resolve("proc/stat")))
                .results()
                .filter(line -> cpus.contains(Integer.valueOf(line.group(1))))
                .toList();
        return !own.matches() || lines.isEmpty()
                ? Optional.empty()
                : Optional.of(new Reading(
                        nanoTime.getAsLong() / 1e6 * lines.size(),
                        millis(own, 1) + millis(own, 2),
                        lines.stream()
                                .mapToDouble(line -> millis(line, 2) + millis(line, 3))
                                .sum(),
                        lines.stream().mapToDouble(line -> millis(line, 4)).sum()));
    }

    private static double millis(MatchResult line, int group) {
        return TICK_MILLIS * Double.parseDouble(line.group(group));
    }

    Optional<Double> throttledMillis() {
        return cgroups.throttledMillis().map(total -> total - throttledBefore);
    }

    /** Others get the remainder, since the kernel samples busy time at ticks, but times idleness exactly. */
    Optional<CpuShares> shares() {
        return first.flatMap(before -> read()
                // Some sandboxes have these files, but never advance them.
                .filter(now -> now.own + now.idle > before.own + before.idle)
                .map(now -> {
                    double all = now.elapsed - before.elapsed;
                    double own = Math.min(1, (now.own - before.own) / all);
                    double idle = Math.max(0, Math.min(1, (now.idle - before.idle) / all));
                    double stolen = Math.min(1, (now.stolen - before.stolen) / all);
                    double withheld = Math.min(1, throttledMillis().orElse(0.0) / all);
                    return new CpuShares(own, Math.max(0, 1 - own - idle - stolen), stolen, withheld, idle);
                }));
    }
}
