package dev.skua.planner.question;

import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/**
 * The keys of {@code skua plan}. Where a stream scenario's key would mean something else here, it has one of its own.
 */
public final class PlanKeys {
    public static final Key<Duration> P99 =
            length("p99", "A goal: 99% of the responses take at most this long, such as 200ms.");
    public static final Key<Duration> P999 = length("p999", "A goal: 99.9% of the responses take at most this long.");
    public static final Key<Duration> MEAN =
            length("mean", "A goal for the mean response time. If you give several goals, the plan meets all of them.");
    public static final Key<Duration> GOAL_WINDOW = Keys.time(
            "goal-window",
            Duration.ofMillis(1),
            Duration.ofDays(30),
            "Meet the goal in every period of this length, such as 5m, and not only overall. Periods whose run times alone miss the goal are left out.");
    public static final Key<Double> GROWTH = Keys.between("growth", 0.001, 1e6, "Plan for this many times the traffic.")
            .byDefault(1.0);
    public static final Key<GrowthKind> GROWTH_BY = Key.of(
            "growth-by",
            GrowthKind.class,
            "How a trace grows: speed (the same jobs come faster), size (bursts get larger) or copies (bursts get more frequent). Default: speed, and the plan is imprecise if another kind needs over 10% more workers.");
    public static final Key<Integer> WORKERS =
            Keys.count("workers", 1, 32_767, "Show the response times of a pool of this size. No goal is needed.");
    public static final Key<String> LIMIT = Key.of(
            "limit",
            String.class,
            "Change the size of a connection pool or another thread pool that the jobs wait for, as NAME=N. Separate several with commas.");
    public static final Key<Integer> REPLICAS = Keys.count(
            "replicas",
            1,
            1000,
            "Plan for this many instances, each with a pool of its own. Default: as recorded, or 1.");
    public static final Key<Balancer> BALANCER = Key.of(
                    "balancer",
                    Balancer.class,
                    "How the load balancer gives jobs to the replicas: random or round-robin.")
            .byDefault(Balancer.RANDOM);

    public static final Key<Rate> RATE = Key.of(
                    "rate", Rate.class, "The arrival rate, if you have no trace, as 2000/s or 90/min.")
            .allowing("from 0.000001/s to 1000000000/s", rate -> rate.perSecond() >= 1e-6 && rate.perSecond() <= 1e9);
    public static final Key<Duration> MEAN_SERVICE =
            length("mean-service", "The mean run time of a job, if no trace gives the run times.");
    public static final Key<GapLaw> GAPS = Key.of(
                    "gaps",
                    GapLaw.class,
                    "With --rate, the distribution of the time between arrivals: any value of --service, or mmpp:P:FACTOR:LENGTH for bursts.")
            .byDefault(GapLaw.POISSON);
    public static final Key<Duration> SPREAD = Keys.time(
            "spread",
            Duration.ZERO,
            Duration.ofDays(1),
            "Delay each arrival by a random time of up to this much. Use it if the trace's timestamps are coarse. Default: 1s for a known format in whole seconds, else 0s.");
    public static final Key<Duration> FROM = Keys.time(
            "from",
            Duration.ZERO,
            Duration.ofDays(36_500),
            "Leave out the jobs before this time, counted from the trace's first job.");
    public static final Key<Duration> TO =
            Keys.time("to", Duration.ZERO, Duration.ofDays(36_500), "Leave out the jobs from this time on.");
    public static final Key<Integer> SERVED_BY = Keys.count(
            "served-by",
            1,
            32_767,
            "The size of the pool that served the logged requests. Skua then removes their waits for that pool from the log's durations.");

    /** The keys that need a trace, besides those that say how it is read. */
    public static final List<Key<?>> OF_TRACES = List.of(SPREAD, FROM, TO, SERVED_BY, GOAL_WINDOW, GROWTH_BY);

    public static final Key<ExecutorKind> EXECUTOR = Key.of(
            "executor",
            ExecutorKind.class,
            "The pool: skua, threadpool or forkjoin. Default: threadpool and skua, but only the recorded pool if that is a server's own or its jobs use a connection pool.");
    public static final Key<Preset> POLICY = Key.of(
                    "policy",
                    Preset.class,
                    "Skua's policy: none, steal-one, steal-half, threshold or hierarchical. Default: the last four.")
            .allowing(
                    "a policy of the library, which neither pushes nor rebalances",
                    policy -> policy != Preset.PUSH && policy != Preset.REBALANCE);
    public static final Key<Integer> THRESHOLD = Keys.count(
                    "threshold",
                    2,
                    1_000_000,
                    "Under policy threshold, a thief steals only from a worker that holds at least this many tasks.")
            .byDefault("4", scenario -> scenario.find(POLICY).orElse(null) == Preset.THRESHOLD ? 4 : null);

    /** The value of {@code cores} where they set no limit. */
    private static final double MOST_CORES = 1e6;

    public static final Key<Double> CORES = Keys.between(
                    "cores",
                    0.001,
                    MOST_CORES,
                    "The cores of each replica, which the jobs share by their recorded CPU times.")
            .byDefault(
                    "those that the recording states, or else no limit",
                    scenario -> TraceKeys.read(scenario)
                            .flatMap(Trace::recording)
                            .map(Recording::cores)
                            .map(Integer::doubleValue)
                            .orElse(MOST_CORES));
    public static final Key<Boolean> LIVE = Key.of(
                    "live",
                    Boolean.class,
                    "Check each answer on real threads, with jobs that sleep. The check replays the busiest part of the traffic that fits in --duration.")
            .byDefault(false);

    public static final Scenario DEFAULTS = Scenario.of(Stream.of(
                    List.<Key<?>>of(
                            P99,
                            P999,
                            MEAN,
                            GROWTH,
                            WORKERS,
                            LIMIT,
                            REPLICAS,
                            BALANCER,
                            RATE,
                            MEAN_SERVICE,
                            Keys.SERVICE,
                            GAPS,
                            Keys.TRACE),
                    TraceKeys.ALL,
                    OF_TRACES,
                    List.<Key<?>>of(
                            CORES,
                            Keys.WAKE_COST,
                            Keys.STEAL_COST,
                            LIVE,
                            Keys.SEED,
                            Keys.DURATION,
                            EXECUTOR,
                            POLICY,
                            THRESHOLD))
            .flatMap(List::stream)
            .toList());

    private PlanKeys() {}

    private static Key<Duration> length(String name, String help) {
        return Keys.time(name, Duration.ofNanos(100), Duration.ofDays(30), help);
    }

    /** The least load at which a worker can be stolen from. At 2, no job waits while a worker is idle. */
    public static int threshold(Scenario scenario) {
        return scenario.find(POLICY).orElse(null) == Preset.NONE
                ? Integer.MAX_VALUE
                : scenario.find(THRESHOLD).orElse(2);
    }
}
