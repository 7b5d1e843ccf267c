package dev.skua.experiment.plan;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.workloads.GapLaw;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The keys of {@code skua plan}. Where a stream scenario's key would mean something else here, it has one of its own. */
public final class PlanKeys {
    public static final Key<Duration> P99 = length("p99", "The goal: 99% of the responses take at most this long.");
    public static final Key<Duration> P999 = length("p999", "The same for 99.9%.");
    public static final Key<Duration> MEAN = length("mean", "The same for the mean. Several goals must all be met.");
    public static final Key<Double> GROWTH = Keys.between(
                    "growth", 0.001, 1e6, "Plan for arrivals that come this many times as fast.")
            .byDefault(1.0);

    public static final Key<Rate> RATE = Key.of(
                    "rate", Rate.class, "With no trace: the rate of arrivals, as 2000/s or 90/min.")
            .allowing("from 0.000001/s to 1000000000/s", rate -> rate.perSecond() >= 1e-6 && rate.perSecond() <= 1e9);
    public static final Key<Duration> MEAN_SERVICE =
            length("mean-service", "The mean run time of a job, unless a trace has the sizes.");
    public static final Key<GapLaw> GAPS = Key.of(
                    "gaps",
                    GapLaw.class,
                    "With a rate: the law of the time between arrivals; one of service, or mmpp:P:FACTOR:LENGTH for bursts.")
            .byDefault(GapLaw.POISSON);
    public static final Key<Duration> SPREAD = Keys.time(
            "spread",
            Duration.ZERO,
            Duration.ofDays(1),
            "For a trace with a coarse clock: move each arrival to a random time within this much after its stamp. Default: 1s for an access log in whole seconds, else 0s.");

    public static final Key<ExecutorKind> EXECUTOR = Key.of(
            "executor", ExecutorKind.class, "The pool: skua, threadpool or forkjoin. Default: threadpool and skua.");
    public static final Key<Preset> POLICY = Key.of(
                    "policy",
                    Preset.class,
                    "Skua's policy: none, steal-one, steal-half, threshold or hierarchical. Default: the last four.")
            .allowing(
                    "a policy of the library, which neither pushes nor rebalances",
                    policy -> policy != Preset.PUSH && policy != Preset.REBALANCE);
    public static final Key<Integer> THRESHOLD = Keys.count(
                    "threshold", 2, 1_000_000, "The least load of a victim under policy threshold.")
            .byDefault("4", scenario -> scenario.find(POLICY).orElse(null) == Preset.THRESHOLD ? 4 : null);
    public static final Key<Double> CORES = Keys.between(
                    "cores", 0.001, 1e6, "The cores that the service has, to hold a recording's CPU time against.")
            .byDefault("this host's", scenario -> (double) Runtime.getRuntime().availableProcessors());
    public static final Key<Boolean> LIVE = Key.of(
                    "live",
                    Boolean.class,
                    "Check each answer on real threads that sleep, with the busiest stretch of the traffic that fits in the duration.")
            .byDefault(false);

    public static final Scenario DEFAULTS = Scenario.of(Stream.of(
                    List.<Key<?>>of(P99, P999, MEAN, GROWTH, RATE, MEAN_SERVICE, Keys.SERVICE, GAPS, Keys.TRACE),
                    TraceKeys.ALL,
                    List.<Key<?>>of(
                            SPREAD,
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

    public static List<Goal> goals(Scenario scenario) {
        List<Goal> goals = Stream.of(
                        Map.entry(Goal.Metric.MEAN, MEAN),
                        Map.entry(Goal.Metric.P99, P99),
                        Map.entry(Goal.Metric.P999, P999))
                .filter(goal -> scenario.isGiven(goal.getValue()))
                .map(goal ->
                        new Goal(goal.getKey(), scenario.get(goal.getValue()).toNanos() / 1e6))
                .toList();
        if (goals.isEmpty()) {
            throw new BadInputException("a plan needs a goal, such as --p99 20ms; also --p999 or --mean");
        }
        return goals;
    }

    /** The least load of a worker that others relieve. At 2, no job waits while a worker is idle. */
    public static int threshold(Scenario scenario) {
        return scenario.find(POLICY).orElse(null) == Preset.NONE
                ? Integer.MAX_VALUE
                : scenario.find(THRESHOLD).orElse(2);
    }
}
