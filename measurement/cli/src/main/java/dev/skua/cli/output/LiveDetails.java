package dev.skua.cli.output;

import dev.skua.experiment.Words;
import dev.skua.experiment.analysis.Variation;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.CpuShares;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Gap;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Quiet;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Stalls;
import dev.skua.experiment.result.StreamFigures;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** The tables of {@code --details}: what a live mean is made of, and what the host did. */
final class LiveDetails {
    private final List<Cell> cells;
    private final Variation variation;
    private final Page page;

    LiveDetails(List<Cell> cells, Variation variation, Page page) {
        this.cells = cells;
        this.variation = variation;
        this.page = page;
    }

    void write() {
        section(
                "The jobs of each run, as measured. 'twin' is the mean in a simulation of the same jobs, and 'difference' is the measured mean minus that. 'long run' is the model's mean over unlimited time, and 'taken out' is the delay that the host's stalls caused. The live mean above is long run + difference - taken out.",
                LiveDetails::jobs);
        section(
                "The host. A stall is a time in which a thread was kept from running. 'quiet' is the mean of the jobs that no stall delayed, and 'kept' is their share of all jobs. That mean is too low, since stalls are seen mostly when the workers are busy, so 'quiet vs twin' compares it with the same jobs in the twin. 'others', 'hypervisor' and 'quota' are the shares of the CPU time that were lost to each.",
                this::host);
        Grid gaps = new Grid();
        cells.stream()
                .map(LiveTable::live)
                .forEach(live -> live.find(LiveFigures.Explained.class)
                        .ifPresent(explained -> gap(Tables.start(gaps, live, variation), explained.gap())));
        page.section(
                List.of(
                        "The measured mean minus the mean field, split into what comes from having finitely many workers, from the luck of these jobs, from the pool's own costs, and from stalls."),
                gaps);
    }

    private void section(String heading, BiConsumer<Grid, Result> fill) {
        Grid grid = new Grid();
        cells.stream().map(LiveTable::live).forEach(live -> fill.accept(Tables.start(grid, live, variation), live));
        page.section(List.of(heading), grid);
    }

    private static Optional<LiveFigures.Twinned.Means> twin(Result live) {
        return live.find(LiveFigures.Twinned.class).map(LiveFigures.Twinned::twin);
    }

    private static void jobs(Grid grid, Result live) {
        Optional<Estimate> response = Optional.ofNullable(live.response());
        grid.put("jobs", response.map(Estimate::count).map(String::valueOf).orElse(""))
                .put("mean", response.map(Estimate::mean))
                .put("+/-", response.map(Estimate::halfWidth))
                .put("p50", response.map(Estimate::p50))
                .put("p99", response.map(Estimate::p99))
                .put("p999", response.map(Estimate::p999))
                .put("twin", twin(live).map(LiveFigures.Twinned.Means::mean))
                .put(
                        "difference",
                        twin(live)
                                .map(LiveFigures.Twinned.Means::difference)
                                .map(apart -> signed(apart.mean(), apart.halfWidth()))
                                .orElse(""))
                .put(
                        "long run",
                        live.find(LiveFigures.Paired.class)
                                .map(paired -> paired.longRun().mean()))
                .put(
                        "taken out",
                        live.find(LiveFigures.Corrected.class)
                                .map(corrected -> corrected.takenOut().response()))
                .put(
                        "ideal queue",
                        live.find(LiveFigures.Ideal.class)
                                .map(ideal -> ideal.centralQueue().mean()))
                .put(
                        "submitter late",
                        live.find(LiveFigures.Submitted.class).map(LiveFigures.Submitted::submitterLateness))
                .put("probes", live.find(StreamFigures.Queues.class).map(StreamFigures.Queues::probes))
                .put("dropped", live.find(StreamFigures.Queues.class).map(StreamFigures.Queues::dropShare))
                .put(
                        "drained at",
                        live.find(StreamFigures.Drain.class)
                                .map(StreamFigures.Drain::drainTime)
                                .map(Estimate::mean));
    }

    private void host(Grid grid, Result live) {
        Optional<Quiet> quiet = live.find(LiveFigures.QuietJobs.class).map(LiveFigures.QuietJobs::quietResponse);
        Optional<Stalls> stalls = live.find(LiveFigures.Stalled.class).map(LiveFigures.Stalled::stalls);
        Optional<CpuShares> cpu = live.find(LiveFigures.CpuUse.class).map(LiveFigures.CpuUse::cpu);
        grid.put("stalls", stalls.map(all -> String.valueOf(all.count())).orElse(""))
                .put(
                        "longest",
                        stalls.filter(all -> all.count() > 0)
                                .map(all -> Words.seconds(all.longestMillis() / 1e3))
                                .orElse(""))
                .put("quiet", quiet.map(Quiet::mean))
                .put("kept", percent(quiet.map(Quiet::kept)))
                .put(
                        "quiet vs twin",
                        Grid.gap(quiet.map(Quiet::mean), twin(live).map(LiveFigures.Twinned.Means::quietMean)))
                .put("others", percent(cpu.map(CpuShares::otherProcesses)))
                .put("hypervisor", percent(cpu.map(CpuShares::hypervisor)))
                .put("quota", percent(cpu.map(CpuShares::quota)))
                .put(
                        "measurements",
                        live.find(LiveFigures.Repeated.class)
                                .map(again -> String.valueOf(again.discarded().size() + 1))
                                .orElse(""))
                .put("verdict", page.verdict(List.of(live)));
    }

    private static void gap(Grid grid, Gap gap) {
        BiConsumer<String, ToDoubleFunction<Gap>> column = (name, part) -> grid.put(
                name,
                signed(
                        part.applyAsDouble(gap),
                        gap.halfWidths() == null ? null : part.applyAsDouble(gap.halfWidths())));
        column.accept("gap", Gap::total);
        column.accept("= finite size", Gap::finiteSize);
        column.accept("+ sampling", Gap::sampling);
        column.accept("+ runtime", Gap::runtimeOverhead);
        column.accept("+ host stalls", Gap::hostStalls);
    }

    private static String signed(double figure, @Nullable Double halfWidth) {
        return Words.format("%+.3f", figure) + (halfWidth == null ? "" : " +/- " + Grid.plain(halfWidth));
    }

    private static String percent(Optional<Double> share) {
        return share.map(part -> Words.format("%.0f%%", 100 * part)).orElse("");
    }
}
