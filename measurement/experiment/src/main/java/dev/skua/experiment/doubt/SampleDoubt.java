package dev.skua.experiment.doubt;

import dev.skua.experiment.Words;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.ServiceLaw;

/** Why the figures of a run, simulated or live, cannot be relied on. */
public sealed interface SampleDoubt extends Doubt {
    /** What must not be true of any result. */
    enum Breach {
        NOT_FINITE("a figure is not a finite number"),
        QUANTILES("its quantiles are out of order, or do not fit its mean"),
        WAIT("its wait does not lie between 0 and its response"),
        SERVICE("its response is shorter than the service alone"),
        LITTLES_LAW("its queue length and its response break Little's law");

        private final String text;

        Breach(String text) {
            this.text = text;
        }
    }

    /** The doubts whose text is fixed. */
    enum Plain implements SampleDoubt {
        TOO_FEW_JOBS("too few jobs finished for an estimate; allow a longer duration"),
        NO_RUN_ENDED("not even one run ended within the duration; allow a longer one"),
        ONE_PASS("there was time for one pass only, which gives no interval"),
        DEPENDENT_BATCHES("the run is too short for independent batches, so the interval may be too narrow"),
        COARSE_QUANTILES(
                "quantiles are measured in steps of 0.0001 mean service times, which is too coarse for such speeds; scale the speeds and loads down"),
        LONG_JOBS_PENDING("the run has started long jobs whose effect on the response times it has not yet seen");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    record Trend(boolean rising) implements SampleDoubt {
        @Override
        public String text() {
            return "the mean was still " + (rising ? "rising" : "falling") + " when time ran out";
        }
    }

    record ShortSpan(int leastResponses) implements SampleDoubt {
        @Override
        public String text() {
            return "the run spans fewer than " + leastResponses
                    + " mean responses, or too few jobs, to show a steady state";
        }
    }

    record UnsteadyGroup(String group) implements SampleDoubt {
        @Override
        public String text() {
            return "the responses of '" + group + "' have not settled, and it may be overloaded";
        }
    }

    record InfiniteMean(ServiceLaw law) implements SampleDoubt {
        @Override
        public String text() {
            return law + " has infinite variance, so the true mean response is infinite; only the quantiles settle";
        }
    }

    record HeavyTail(ServiceLaw law) implements SampleDoubt {
        @Override
        public String text() {
            return "under " + law
                    + " the mean rests on jobs too rare to be sampled, so its interval means little; prefer the quantiles";
        }
    }

    record HeavyGaps(GapLaw law) implements SampleDoubt {
        @Override
        public String text() {
            return "gaps of " + law + " have infinite variance, so the interval means little";
        }
    }

    record FewBursts(double bursts) implements SampleDoubt {
        @Override
        public String text() {
            return Words.format("the run is too short for its bursts: it has time for about %.0f", bursts);
        }
    }

    record RareEventsMissed(String figure, double share) implements SampleDoubt {
        @Override
        public String text() {
            return Words.format(
                    "the run is too short for the rare events of its laws: the %s was %.6g of what it should be",
                    figure, share);
        }
    }

    record FailedCheck(Breach breach) implements SampleDoubt {
        @Override
        public String text() {
            return "the result failed a check: " + breach.text;
        }
    }
}
