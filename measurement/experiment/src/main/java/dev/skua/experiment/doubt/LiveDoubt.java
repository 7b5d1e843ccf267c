package dev.skua.experiment.doubt;

import dev.skua.experiment.Words;
import java.util.List;
import java.util.stream.Collectors;

/** Why a run on real threads could not be made, or has no figure to rely on. */
public sealed interface LiveDoubt extends Doubt {
    /** The doubts whose text is fixed. */
    enum Plain implements LiveDoubt {
        NEEDS_OWNER_ARRIVALS(
                "clusters, capacity, spawn-rate and task memory need jobs that belong to a worker; use --arrivals owner"),
        SUBMITTER_LOSES_SHAPE(
                "batch, gaps and push-rate need each worker to have its own stream of jobs, which a submitter does not give it; use --arrivals owner"),
        TWIN_TOO_SLOW("simulating the same jobs takes longer than the duration"),
        NO_LIVE_WORK("a live makespan needs some work, and tasks that spin or sleep"),
        IDEAL_TIME_TOO_LONG("ideal-time is longer than the duration"),
        JOBS_LOST("not every job ended exactly once"),
        WRONG_RATE("jobs did not arrive at the rate asked for"),
        LATE_RELEASE("jobs were submitted late"),
        WRONG_SERVICE("jobs did not run for the time asked for"),
        QUEUES_DO_NOT_FIT("the sampled queue lengths contradict the jobs' response times");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    record InitialLoadTooLong(double seconds) implements LiveDoubt {
        @Override
        public String text() {
            return "the initial load alone takes " + Words.seconds(seconds)
                    + "; allow a longer duration, or use a shorter mean-service";
        }
    }

    record JobsLeftOver(long jobs) implements LiveDoubt {
        @Override
        public String text() {
            return jobs + " jobs had not ended long after the last arrival";
        }
    }

    record NeedsLongerDuration(Doubt symptom) implements LiveDoubt {
        @Override
        public String text() {
            return symptom.text() + "; allow a longer duration";
        }
    }

    record CostlyJobs(Doubt symptom) implements LiveDoubt {
        @Override
        public String text() {
            return symptom.text()
                    + "; the host did not cause this, so the pool's cost for each job may have; try a longer mean-service";
        }
    }

    record TraceCutShort(long covered, long jobs) implements LiveDoubt {
        @Override
        public String text() {
            return "the duration covered only " + covered + " of the trace's " + jobs + " jobs";
        }
    }

    record NoLongRun(Doubt ofSimulation) implements LiveDoubt {
        @Override
        public String text() {
            return "the mean cannot be corrected for the luck of these jobs, since in the simulation "
                    + ofSimulation.text();
        }
    }

    record FailedSelfChecks(List<Doubt> failures) implements LiveDoubt {
        @Override
        public String text() {
            return failures.stream().map(Doubt::text).collect(Collectors.joining(", and "));
        }
    }
}
