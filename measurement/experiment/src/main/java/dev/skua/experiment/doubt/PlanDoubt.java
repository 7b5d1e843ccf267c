package dev.skua.experiment.doubt;

import dev.skua.experiment.Words;
import dev.skua.workloads.TraceNote;

/** The reasons for a plan's verdict, and its warnings and assumptions, which start with a capital. */
public sealed interface PlanDoubt extends Doubt {
    /** The cores that a plan counts on, and whether the user gave their number. */
    record Cores(double count, boolean isGiven) {
        private String text() {
            return isGiven ? "--cores is " + Words.of(count) : "this host has " + Words.of(count) + " (see --cores)";
        }
    }

    /** Those that have no figures. */
    enum Plain implements PlanDoubt {
        SPAN_TOO_SHORT("the jobs span too short a time to show a steady state"),
        TOO_FEW_BURSTS("the simulated jobs hold too few bursts, so more workers may be needed"),
        UNLUCKY_LOAD(
                "by chance the simulated jobs offer another load than their law does, and at this load that matters"),
        SLOW_QUEUE(
                "at this load the queue changes too slowly for the simulated jobs to show its steady state, so more workers may be needed"),
        GOAL_NEAR_RUN_TIMES("the goal is too near the jobs' own run times for a simulation to find a size"),
        TOO_MUCH_CPU("the jobs would need more CPU time than there is"),
        WILD_MEAN("under this Pareto law a simulated mean cannot be trusted; plan for a quantile"),
        TRIAL_TOO_FEW_JOBS("too few jobs arrive within the duration; allow a longer one"),
        TRIAL_UNFIT_JOBS("the jobs are too short, too long or too dense for real threads"),
        TRIAL_UNFINISHED("its jobs had not ended long after the last arrival"),
        FIXED_RUN_TIMES(
                "Run times stay the same whatever the pool's size. They do not if the jobs compete for cores, a lock or a database"),
        SIZES_ARE_RUN_TIMES(
                "The trace's sizes are run times. If they include a wait for a worker, the plan is too large"),
        GROWTH_BY_SPEED("More traffic means that the same jobs come faster, so bursts get denser and not larger"),
        CLOSED_LOOP(
                "This looks like a closed loop, whose arrivals wait for answers. Another pool would get other arrivals, and independent clients would come in worse bursts"),
        RARE_JOBS_IN_MEAN(
                "Under this Pareto law the mean responses rest on jobs too rare to simulate, and may be far too low"),
        SHARED_STAMPS(
                "Many jobs share a stamp, and are taken to have come at once. If the clock was coarse, give its step with --spread");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    record RunTimesMissGoal(String metric, double millis, boolean withStealCost) implements PlanDoubt {
        @Override
        public String text() {
            return "the jobs' own run times have a " + metric + " of " + Words.seconds(millis / 1e3)
                    + (withStealCost ? " with the steal-cost" : "") + ", so no number of workers meets the goal";
        }
    }

    record NoPoolMeetsGoal(int mostWorkers) implements PlanDoubt {
        @Override
        public String text() {
            return "no pool of up to " + mostWorkers + " workers meets the goal";
        }
    }

    record MayBeTooFew(int workers) implements PlanDoubt {
        @Override
        public String text() {
            return "the goal lies within the simulation's error, so " + workers + " workers may be too few";
        }
    }

    record FewerMayDo(int workers) implements PlanDoubt {
        @Override
        public String text() {
            return "the goal lies within the simulation's error, so " + workers + " workers may be enough";
        }
    }

    record MoreJobsWouldHelp(Doubt doubt) implements PlanDoubt {
        @Override
        public String text() {
            return doubt.text() + "; a longer duration allows more jobs";
        }

        @Override
        public String code() {
            return doubt.code();
        }
    }

    record TrialTooWide(int mostWorkers) implements PlanDoubt {
        @Override
        public String text() {
            return "a live run takes at most " + mostWorkers + " workers";
        }
    }

    record NoTrial(Doubt obstacle) implements PlanDoubt {
        @Override
        public String text() {
            return "the live check has no figures, since " + obstacle.text();
        }
    }

    record NoisyTrial(Doubt noise) implements PlanDoubt {
        @Override
        public String text() {
            return "in the live check, " + noise.text();
        }
    }

    record TrialMissedGoal(String metric) implements PlanDoubt {
        @Override
        public String text() {
            return "real threads missed the goal, with a " + metric + " over a tenth above the prediction";
        }
    }

    record SpreadArrivals(double millis) implements PlanDoubt {
        @Override
        public String text() {
            return "Each job arrived at a random time within " + Words.millis(millis)
                    + " of its stamp; --spread changes that";
        }
    }

    record ReplayDiffers(String metric, double replayedMillis, double recordedMillis) implements PlanDoubt {
        @Override
        public String text() {
            return "The replay's " + metric + " is " + Words.millis(replayedMillis) + " and the recording's "
                    + Words.millis(recordedMillis)
                    + ", so the plan may be as far off. Pauses, a full CPU or missing jobs can do that; for short jobs, see --wake-cost";
        }
    }

    record FewJobsForQuantile(int jobs, String metric, long needed) implements PlanDoubt {
        @Override
        public String text() {
            return jobs + " jobs say little of the service's " + metric + "; that takes " + needed + " or more";
        }
    }

    record OfRecording(TraceNote note) implements PlanDoubt {
        @Override
        public String text() {
            return Words.capitalized(note.text());
        }
    }

    record CoresOverfilled(double needed, Cores cores) implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "The recorded CPU time would take %.3g cores on average, and %s. More workers will not help",
                    needed, cores.text());
        }
    }

    record CoresShortWhenBusy(double needed, Cores cores) implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "When all workers are busy, the recorded CPU time would take %.3g cores, and %s. Jobs would then run longer",
                    needed, cores.text());
        }
    }
}
