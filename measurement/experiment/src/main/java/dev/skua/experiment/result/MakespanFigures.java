package dev.skua.experiment.result;

import org.jspecify.annotations.Nullable;

/** The figures of a makespan experiment, which runs one big job. Times are in units of work. */
public sealed interface MakespanFigures extends Figures {
    record Finish(
            Sample makespan,
            double workOverWorkers,
            @Nullable Double criticalPath,
            @Nullable Integer tasks) implements MakespanFigures {}

    /** The steals of the simulated runs. */
    record Requests(
            Sample requests,
            Sample failures,
            Sample remoteRequests,
            Sample idleTime,
            @Nullable Sample startUp) implements MakespanFigures {}

    /** The makespan according to the bound and the fit of Khatiri, Trystram and Wagner. */
    record Theory(double bound, double fit, Sample overheadRatio, Limits fitLimits) implements MakespanFigures {}

    record Searched(Limits limits) implements MakespanFigures {}

    /** The steals and the time scale of a run on real threads, on which a unit of work took {@code unitNanos}. */
    record Pace(double stealsPerRun, double unitNanos) implements MakespanFigures {}

    /**
     * How far the makespan stays acceptable: the largest latency for this number of workers, and the most workers for
     * this latency.
     */
    record Limits(@Nullable Double latency, @Nullable Long workers) {}
}
