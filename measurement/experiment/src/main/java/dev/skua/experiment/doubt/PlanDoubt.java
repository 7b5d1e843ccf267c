package dev.skua.experiment.doubt;

import dev.skua.experiment.Words;
import dev.skua.workloads.PoolKind;
import dev.skua.workloads.TraceNote;
import java.time.Duration;

/** The reasons for a plan's verdict, and its warnings and assumptions, which start with a capital. */
public sealed interface PlanDoubt extends Doubt {
    /** How many times as long a recording should be, and how long that is. */
    record Longer(long times, double seconds) {
        private String text() {
            return times > 1000
                    ? "record over a thousand times as long, or with pools that are large enough"
                    : "record about " + times + " times as long (" + Words.span(seconds) + ")";
        }
    }

    /** Those that have no figures. */
    enum Plain implements PlanDoubt {
        SPAN_TOO_SHORT("the jobs span too short a time to show a steady state"),
        TOO_FEW_BURSTS("the simulated jobs hold too few bursts, so more workers may be needed"),
        UNLUCKY_LOAD(
                "by chance the load of the simulated jobs differs from the one asked for, which matters at so high a load"),
        SLOW_QUEUE(
                "at this load the queue changes too slowly for the simulated jobs to show its steady state, so more workers may be needed"),
        GOAL_NEAR_RUN_TIMES("the goal is too near the jobs' own run times for a simulation to find a size"),
        CLOCK_HIDES_WAITS("the log's clock is too coarse for --served-by to tell the waits from the run times"),
        WILD_MEAN("under this Pareto law a simulated mean cannot be trusted; plan for a quantile"),
        TRIAL_TOO_FEW_JOBS("too few jobs arrive within the duration; allow a longer one"),
        TRIAL_UNFIT_JOBS("the jobs are too short, too long or too dense for real threads"),
        TRIAL_UNFINISHED("its jobs had not ended long after the last arrival"),
        TRIAL_LACKS_LIMITS("its threads have neither the limits behind the pool nor Jetty's way of queueing"),
        FIXED_HOLDS(
                "A job holds a connection for the recorded time, whatever the number of connections. That is wrong if the database itself is near its capacity"),
        OTHER_USERS_GROW("Other work uses the same connections or threads, and grows with the traffic"),
        FIXED_RUN_TIMES(
                "Run times stay the same whatever the pool's size. That is wrong if the jobs compete for cores, a lock or a database"),
        FIXED_WAITS(
                "No other process uses the cores, and the jobs' other waits stay the same whatever the pool's size. That is wrong if the jobs compete for a lock or a database"),
        CORES_UNUSED("--cores cannot be used, since the jobs have no recorded CPU times"),
        SIZES_ARE_RUN_TIMES(
                "The trace's sizes are run times. If they include a wait for a worker, the plan is too large; see --served-by"),
        GROWTH_BY_SPEED(
                "More traffic means that the same jobs come faster, so bursts get denser and not larger; see --growth-by"),
        CLOSED_LOOP(
                "The traffic looks like a closed loop, in which each client waits for an answer before it sends again. Another pool would then get other arrivals, and independent clients would come in worse bursts; record real traffic if you can"),
        RARE_JOBS_IN_MEAN(
                "Under this Pareto law the mean responses rest on jobs too rare to simulate, and may be far too low");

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
            return "Each job was given a random arrival within " + Words.millis(millis)
                    + " of its stamp, so bursts shorter than that cannot be seen; --spread changes that";
        }
    }

    record ReplayDiffers(String metric, double replayedMillis, double recordedMillis) implements PlanDoubt {
        @Override
        public String text() {
            return "the replay's " + metric + " is " + Words.millis(replayedMillis) + " and the recording's "
                    + Words.millis(recordedMillis)
                    + ", so the plan may be as far off. Pauses, a full CPU or missing jobs can do that; for short jobs, see --wake-cost";
        }
    }

    record FewJobsForQuantile(int jobs, String metric, long needed) implements PlanDoubt {
        @Override
        public String text() {
            return jobs + " jobs are too few to estimate the service's " + metric + "; that takes " + needed
                    + " or more";
        }
    }

    record OfRecording(TraceNote note) implements PlanDoubt {
        @Override
        public String text() {
            return Words.capitalized(note.text());
        }
    }

    /** A doubt as a warning, as when the verdict has a graver reason. */
    record Further(Doubt doubt) implements PlanDoubt {
        @Override
        public String text() {
            return Words.capitalized(doubt.text());
        }

        @Override
        public String code() {
            return doubt.code();
        }
    }

    record TooMuchCpu(double needed, double cores) implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "the jobs keep %.3g of %s cores busy on average, and no number of workers %s; add cores or replicas",
                    needed, Words.of(cores), needed >= cores ? "can serve them" : "meets the goal on so few");
        }
    }

    /** The advice is in words, such as "14 threads and 12 connections". */
    record LimitBinds(String name, PoolKind kind, int size, double needed, boolean isMetByLuck, String advice)
            implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "no number of threads %s the goal while '%s' has %s (%s); the jobs need %.3g on average, and more in bursts. Use %s",
                    isMetByLuck ? "reliably meets" : "meets", name, kind.count(size), kind.setting, needed, advice);
        }
    }

    record LimitOverloaded(String name, PoolKind kind, int size, double needed) implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "'%s' has %s (%s) and the jobs need %.3g on average, so the queue would grow without end",
                    name, kind.count(size), kind.setting, needed);
        }
    }

    /** With the safe size, one job always gets all that it needs. */
    record MayDeadlock(String name, PoolKind kind, int size, int atOnce, boolean isOfCycle, int workers, long safe)
            implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "%s, so %d threads can deadlock on its %s; %s=%d rules that out",
                    isOfCycle
                            ? "jobs take another limit and '" + name + "' in both orders"
                            : "some jobs hold " + atOnce + " at once from '" + name + "'",
                    workers,
                    kind.count(size),
                    kind.setting,
                    safe);
        }
    }

    record PoolOverloaded(double needed) implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "the jobs keep %.4g workers busy on average, so the queue would grow without end", needed);
        }
    }

    record CoresUnknown(double needed) implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "the jobs would keep %.3g cores busy on average, and the recording does not say how many there are; give --cores",
                    needed);
        }
    }

    record CoresExceeded(int stated) implements PlanDoubt {
        @Override
        public String text() {
            return "the plan is for the " + stated
                    + " cores that the recording states, but its jobs ran on more, as under a quota or on unlike replicas; give --cores";
        }
    }

    record RecordedOnCores(double cores) implements PlanDoubt {
        @Override
        public String text() {
            return "The recording does not state its cores, and is taken to have been made on " + Words.of(cores);
        }
    }

    record BelowAdvice(int workers, int advised) implements PlanDoubt {
        @Override
        public String text() {
            return workers + " workers meet the goal for the jobs of this trace, but the service may need " + advised;
        }
    }

    record WideRange(int least, int most, Longer longer) implements PlanDoubt {
        @Override
        public String text() {
            return "the service may need anything from " + least + " to " + most + " workers; " + longer.text();
        }
    }

    record MayBeOutOfReach(Longer longer) implements PlanDoubt {
        @Override
        public String text() {
            return "other traces of this service would often miss the goal at any size; choose a looser goal, or "
                    + longer.text();
        }
    }

    record TraceTooShort(int workers, Longer longer) implements PlanDoubt {
        @Override
        public String text() {
            return "the trace is too short for a pool of " + workers
                    + " to reach a steady state, so more workers may be needed; " + longer.text();
        }
    }

    record TooFewTracedJobs(int jobs, Longer longer) implements PlanDoubt {
        @Override
        public String text() {
            return jobs + " jobs are too few to show the service's slowest responses; " + longer.text();
        }
    }

    record FewBusyStretches(int count, Longer longer) implements PlanDoubt {
        @Override
        public String text() {
            return "the trace has only " + count + (count == 1 ? " busy stretch" : " busy stretches")
                    + ", and the next may be worse; " + longer.text()
                    + ", or plan for the busiest alone with --from and --to";
        }
    }

    record SlowDrift(double share, Longer longer) implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "the load drifts by about %.0f%%, so slowly that the trace may have missed its highs; %s, or plan for one stretch with --from and --to",
                    100 * share, longer.text());
        }
    }

    record FewLongJobs(Longer longer) implements PlanDoubt {
        @Override
        public String text() {
            return "a few long jobs make up so much of the work that the plan depends on how many of them happen to be in the trace; "
                    + longer.text();
        }
    }

    record SharedStamps(double step, int workers, int whenSpread) implements PlanDoubt {
        @Override
        public String text() {
            return "jobs that share a stamp are taken to have come at once, and then need " + workers + " workers, but "
                    + whenSpread + " if they came at any time within " + Words.span(step) + "; give --spread "
                    + Words.of(Duration.ofNanos(Math.round(1e9 * step)))
                    + " if the clock was coarse, or --spread 0s if not";
        }
    }

    record GrowthDiffers(String kind, int workers) implements PlanDoubt {
        @Override
        public String text() {
            return underOtherGrowth(kind, "these jobs need " + workers + " workers");
        }
    }

    record GrowthUnknown(String kind) implements PlanDoubt {
        @Override
        public String text() {
            return underOtherGrowth(kind, "the advice may not be enough");
        }
    }

    private static String underOtherGrowth(String kind, String outcome) {
        return "the plan takes more traffic to mean that the same jobs come faster. If the bursts get "
                + (kind.equals("size") ? "larger" : "more frequent") + " instead, " + outcome
                + "; plan with --growth-by "
                + kind + " for that, or confirm --growth-by speed";
    }

    record NotServedBy(int workers) implements PlanDoubt {
        @Override
        public String text() {
            return "the logged jobs ended too early to have waited for a pool of " + workers
                    + " with one queue; check --served-by";
        }
    }

    record StraysLeftOut(int jobs) implements PlanDoubt {
        @Override
        public String text() {
            return (jobs == 1 ? "One job lies" : jobs + " jobs lie") + " far before or after all others, and "
                    + (jobs == 1 ? "was" : "were") + " left out";
        }
    }

    record BadStretch(double excess, double seconds) implements PlanDoubt {
        @Override
        public String text() {
            return Words.format(
                    "In the worst stretch, waiting raises the response time to %.1f times the goal or more; --goal-window %s makes the goal hold there too",
                    excess, Words.of(Duration.ofNanos(Math.round(1e9 * seconds))));
        }
    }
}
