package dev.skua.experiment.doubt;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.workloads.GapLaw;
import java.util.List;

/** Why a model has no answer, or only a rough one. */
public sealed interface ModelDoubt extends Doubt {
    /** The doubts whose text is fixed. */
    enum Plain implements ModelDoubt {
        ONLY_MOMENTS(
                "the model can keep only the mean and the variance of these laws, and the response depends on more; use simulate"),
        LAWS_TOO_REGULAR(
                "the model's approximation of these laws varies more than they do, so it predicts too much queueing; use simulate"),
        TAIL_NOT_FOLLOWED("the model's approximation of these laws is too coarse for this quantile; use simulate"),
        STAGES_MOVE_DRAIN(
                "the model's approximation of the service times changes when the last job ends; use simulate"),
        TRACE_WITH_CHILDREN("the models give parents and children one law, so a trace's sizes cannot have children"),
        TOO_FEW_WORKERS("there are too few workers for the refinement (the 1/N term) to be accurate; use simulate"),
        UNSTABLE_FIXED_POINT("the fixed point is not stable enough for a 1/N term"),
        NO_COVARIANCE("the covariance of the occupancy could not be decomposed"),
        CHAIN_WITHOUT_CHILDREN("the exact chain does not follow stolen children"),
        SHARED_QUEUE_QUANTILES("for a shared queue they are known only with exponential gaps and sizes"),
        NO_STEADY_STATE("a system that only drains has no steady state"),
        DRAIN_NEEDS_MEAN_FIELD("only the mean field has a model of draining"),
        DRAIN_WITH_CHILDREN("child stealing has no model of draining"),
        CHILD_STEALING_VARIANT("child stealing has no model with low-water, transfer-delay or rebalancing"),
        THEORY_WITHOUT_COSTS("the theory has no wake-cost or steal-cost; use simulate"),
        JOB_NEEDS_MORE_STEPS("computing the quantiles takes more steps than the solver allows"),
        JOB_NEEDS_MORE_STATES("computing the quantiles takes more states than the solver can hold"),
        CURVE_TOO_SLOW("the computation would take too long"),
        LOAD_CANNOT_VARY("in this scenario the load cannot be varied alone"),
        NO_P99_TO_RANK("the model gives no p99 here, so the setting is ranked last");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    record RefinementUnknown(double fastestRate) implements ModelDoubt {
        @Override
        public String text() {
            return "the 1/N term is known only for one group, whole jobs, and rates up to " + Words.of(fastestRate);
        }
    }

    record RefinementTooLarge(int mostStates) implements ModelDoubt {
        @Override
        public String text() {
            return "the 1/N term needs dense matrices, and this model has more than " + mostStates + " states";
        }
    }

    record ChainTooLarge(int mostStates) implements ModelDoubt {
        @Override
        public String text() {
            return "the exact chain would have more than " + mostStates + " states; it grows with workers and load";
        }
    }

    record ModelTooLarge(int longestQueue, List<String> keys) implements ModelDoubt {
        @Override
        public String text() {
            return "with queues of up to " + longestQueue
                    + " jobs, the model has more states than the solver can hold; that comes from "
                    + Words.list(keys, keys.size());
        }
    }

    record TooMuchToSolve(int states) implements ModelDoubt {
        @Override
        public String text() {
            return "with " + states + " states, the model takes more work than the solver allows";
        }
    }

    record FullQueues(int mostCapacity) implements ModelDoubt {
        @Override
        public String text() {
            return "at this load the queues are full, and a capacity above " + mostCapacity
                    + " gives more states than the solver can hold";
        }
    }

    record NoFixedPoint(int steps) implements ModelDoubt {
        @Override
        public String text() {
            return "the fixed point was not reached in " + steps + " steps";
        }
    }

    record TrajectoryTooLong(int mostSteps) implements ModelDoubt {
        @Override
        public String text() {
            return "the trajectory takes more than " + mostSteps + " steps";
        }
    }

    record RegularGaps(GapLaw law) implements ModelDoubt {
        @Override
        public String text() {
            return "under " + law
                    + " gaps the arrivals of a few workers stay in step, which the model cannot represent";
        }
    }

    record InfiniteVariance(String law) implements ModelDoubt {
        @Override
        public String text() {
            return law + " has infinite variance, which no phase-type law can approximate";
        }
    }

    record TraceNotPoisson(double gapScv, double burstiness) implements ModelDoubt {
        @Override
        public String text() {
            return Words.format(
                    "the theory does not apply: it takes a trace's arrivals for Poisson ones, whose gaps have a squared coefficient of variation of 1, and this trace has %.3g (%.3g over runs of gaps)",
                    gapScv, burstiness);
        }
    }

    record SearchCutShort(int tried) implements ModelDoubt {
        @Override
        public String text() {
            return "time ran out after " + tried + " settings, so a better one may have been missed";
        }
    }

    record NotRanked(Doubt ofSimulation) implements ModelDoubt {
        @Override
        public String text() {
            return "the setting cannot be ranked, since " + ofSimulation.text() + "; allow a longer duration";
        }
    }

    record InvalidSetting(BadInputException error) implements ModelDoubt {
        @Override
        public String text() {
            return String.valueOf(error.getMessage());
        }
    }
}
