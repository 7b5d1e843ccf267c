package dev.skua.experiment.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What only a run on real threads says. Times are in mean service times unless their names give a unit. */
public sealed interface LiveFigures extends Figures {
    /** The long-run live mean: that of the model, plus the difference between the live run and its twin. */
    record Paired(Interval pairedResponse, LongRun longRun) implements LiveFigures {
        public record LongRun(EngineKind engine, double mean, double halfWidth) {}
    }

    record QuietJobs(Quiet quietResponse) implements LiveFigures {}

    record Twinned(Means twin) implements LiveFigures {
        /**
         * The simulation of the very same jobs, and how far the live run was above it.
         *
         * @param stallDifference the difference over all jobs, less that over the quiet ones
         */
        public record Means(
                @Nullable Double mean,
                @Nullable Double halfWidth,
                @Nullable Interval difference,
                @Nullable Double quietMean,
                @Nullable Interval quietDifference,
                @Nullable Interval stallDifference) {}
    }

    /** The ideal pool with one queue. */
    record Ideal(Estimate centralQueue) implements LiveFigures {}

    /**
     * The mean response of the jobs as measured, in two parts.
     *
     * @param submitterLateness from the planned arrival to the submission, which is no fault of the pool
     * @param poolResponse from the submission to the end
     */
    record Submitted(double submitterLateness, double poolResponse) implements LiveFigures {}

    record Checked(Checks checks) implements LiveFigures {}

    record Stalled(Stalls stalls) implements LiveFigures {}

    record CpuUse(CpuShares cpu) implements LiveFigures {}

    /** The measurements of the cell that were made and are not reported. */
    record Repeated(List<Discarded> discarded) implements LiveFigures {
        /** One of them: it was either spoiled by the host, or too short for the precision. */
        public record Discarded(double seconds, boolean spoiled) {}
    }

    /** Why the workers could not be tied to their CPUs. */
    record Unpinned(String unpinned) implements LiveFigures {}

    record Origin(Host host) implements LiveFigures {}

    record Explained(Gap gap) implements LiveFigures {}
}
