package dev.skua.experiment.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** What only a run on real threads says. Times are in mean service times unless their names give a unit. */
public sealed interface LiveFigures extends Figures {
    /** The long-run live mean: that of the model, plus the difference between the live run and its twin. */
    record Paired(Interval pairedResponse, LongRun longRun) implements LiveFigures {
        public record LongRun(EngineKind engine, double mean, double halfWidth) {}
    }

    /**
     * The long-run live mean without the host's stalls: the model's mean, plus the difference from a twin that was
     * given the same stalls.
     */
    record Corrected(Interval correctedResponse, TakenOut takenOut) implements LiveFigures {
        /**
         * The stalls that the twin was given.
         *
         * @param response what they added to the twin's mean, and so the paired mean less the corrected one
         * @param totalMillis their length, summed over the threads
         */
        public record TakenOut(double response, long stalls, double totalMillis) {}

        /** How much the stalls raised the mean, as a share of the corrected one. */
        public double rise() {
            return takenOut.response / correctedResponse.mean();
        }
    }

    record QuietJobs(Quiet quietResponse) implements LiveFigures {}

    record Twinned(Means twin) implements LiveFigures {
        /**
         * The simulation of exactly the same jobs, and how far the live run was above it.
         *
         * @param stallDifference the difference over all jobs, less the difference over the jobs outside all shadows
         */
        public record Means(
                @Nullable Double mean,
                @Nullable Double halfWidth,
                @Nullable Interval difference,
                @Nullable Double quietMean,
                @Nullable Interval quietDifference,
                @Nullable Interval stallDifference) {}
    }

    /** The response of an ideal pool with one shared queue (M/M/N), for comparison. */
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

    /** The time that all measurements of the cell took, without warm-ups and simulations. */
    record Lasted(double measuredSeconds) implements LiveFigures {}

    /** The measurements of the cell that were made and are not reported. */
    record Repeated(List<Discarded> discarded) implements LiveFigures {
        /** One discarded measurement. It was either spoiled by the host, or too short for the precision. */
        public record Discarded(double seconds, boolean spoiled) {}
    }

    /** Why the workers could not be tied to their CPUs. */
    record Unpinned(String unpinned) implements LiveFigures {}

    record Origin(Host host) implements LiveFigures {}

    record Explained(Gap gap) implements LiveFigures {}
}
