package dev.skua.experiment.result;

import org.jspecify.annotations.Nullable;

/** What is said of one big job. Times are in units of work. */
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

    /** What the paper's bound and fit give. */
    record Theory(double bound, double fit, Sample overheadRatio, Limits fitLimits) implements MakespanFigures {}

    record Searched(Limits limits) implements MakespanFigures {}

    /** Of a run on real threads, on which a unit of work took {@code unitNanos}. */
    record Pace(double stealsPerRun, double unitNanos) implements MakespanFigures {}

    /** The largest latency at these workers, and the most workers at this latency, at which the makespan is acceptable. */
    record Limits(@Nullable Double latency, @Nullable Long workers) {}
}
