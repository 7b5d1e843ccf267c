package dev.skua.experiment.doubt;

import dev.skua.experiment.Words;
import java.time.Duration;

/**
 * Why no engine that runs jobs can answer: the load cannot be served, or the scenario describes no system that can run.
 */
public sealed interface LoadDoubt extends Doubt {
    /** The doubts whose text is fixed. */
    enum Plain implements LoadDoubt {
        BACKLOG_GREW("the backlog grew in step with time, so the load is not being served"),
        SPAWN_TRAP("under this spawn-by-load a long queue stays long for longer than a run can show; use predict"),
        NO_POLICY_TO_SET(
                "only the executor skua has a policy, clusters, a capacity or spawning; leave those out, or use --executor skua"),
        EAGER_CONFLICT(
                "an infinite rate does not combine with choices, low-water, pushing together with stealing, rebalancing, transfer delay, child stealing or a pick of 0; give a large finite rate");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    record LoadTooHigh(double load, boolean onceQueuesAreLong) implements LoadDoubt {
        @Override
        public String text() {
            return Words.format(
                    "%sthe load is %.3g of what the workers can serve, so the queues grow without bound",
                    onceQueuesAreLong ? "once queues are long, " : "", load);
        }
    }

    record OverloadedByCosts(double load) implements LoadDoubt {
        @Override
        public String text() {
            return Words.format("with the steal-cost, the load is %.4g", load);
        }
    }

    record GroupWithoutHelp(String group) implements LoadDoubt {
        @Override
        public String text() {
            return "no job ever leaves '" + group + "', which is offered more than it can serve";
        }
    }

    record ThievesFallBehind(String group) implements LoadDoubt {
        @Override
        public String text() {
            return "thieves do not keep up with '" + group + "', so its queues grow without bound";
        }
    }

    record TooManyWaiting(long most) implements LoadDoubt {
        @Override
        public String text() {
            return "more than " + most + " jobs were waiting";
        }
    }

    record TooManyToHold(Doubt backlog) implements LoadDoubt {
        @Override
        public String text() {
            return "the load can be served, but " + backlog.text() + ", too many to hold";
        }
    }

    record TooManyGivenJobs(long jobs) implements LoadDoubt {
        @Override
        public String text() {
            return "the " + jobs
                    + " jobs of the initial-load or the trace take longer than the duration; allow a longer one";
        }
    }

    record TakesTooLong(Duration limit) implements LoadDoubt {
        @Override
        public String text() {
            return "it takes longer than " + Words.of(limit) + "; allow a longer duration";
        }
    }
}
