package dev.skua.experiment;

import dev.skua.runtime.policy.Take;
import dev.skua.workloads.ServiceLaw;
import java.time.Duration;
import java.util.List;

/** The keys of a stream scenario. Times and rates are in units of one task's mean service time. */
public final class Keys {
    public static final int MAX_WORKERS = 10_000_000;
    public static final int MAX_NODES = 64;

    /** Keeps a finite rate from making the simulator's clock stand still. */
    private static final double MAX_RATE = 1e6;

    public static final Key<Integer> WORKERS = count("workers", 1, MAX_WORKERS, "The number of workers.")
            .byDefault("the host's cores", scenario -> Runtime.getRuntime().availableProcessors());
    public static final Key<Double> LOAD = Key.of("load", Double.class, "Work offered to each worker per unit of time.")
            .allowing("above 0 and at most " + Words.of(MAX_RATE), load -> load > 0 && load <= MAX_RATE)
            .byDefault(0.8);
    public static final Key<ServiceLaw> SERVICE =
            Key.of("service", ServiceLaw.class, "The law of task sizes.").byDefault(new ServiceLaw.Exponential());

    public static final Key<Preset> POLICY = Key.of(
                    "policy",
                    Preset.class,
                    "A preset of the keys below: none, steal-one, steal-half, threshold or hierarchical.")
            .byDefault(Preset.STEAL_HALF);
    public static final Key<Take> TAKE = Key.of(
                    "take", Take.class, "How much a thief takes: a count, half, or a fraction of the load.")
            .byDefault("by policy", scenario -> scenario.get(POLICY).take());
    public static final Key<Integer> THRESHOLD = count(
                    "threshold", 2, 1000, "The least load of a victim, with the task in service.")
            .byDefault("2, or 4 under policy threshold", scenario -> scenario.get(POLICY) == Preset.THRESHOLD ? 4 : 2);
    public static final Key<Boolean> INCLUDE_SELF = Key.of(
                    "include-self", Boolean.class, "Whether a thief may draw itself, and so miss.")
            .byDefault(false);
    public static final Key<Boolean> ON_EMPTY = Key.of(
                    "on-empty", Boolean.class, "Try once, at once, on finishing the last task.")
            .byDefault(true);
    public static final Key<Double> PROBE_RATE = Key.of(
                    "probe-rate", Double.class, "The Poisson rate of further tries while idle; inf is eager.")
            .allowing(
                    "from 0 to " + Words.of(MAX_RATE) + ", or inf",
                    rate -> rate >= 0 && (rate <= MAX_RATE || rate.isInfinite()))
            .byDefault(0.0);
    public static final Key<Integer> NODES = count("nodes", 1, MAX_NODES, "Equal groups of workers.")
            .byDefault(
                    "1, or 2 under policy hierarchical",
                    scenario -> scenario.get(POLICY) == Preset.HIERARCHICAL ? 2 : 1);
    public static final Key<Double> LOCALITY = between("locality", 0, 1, "The chance that a try stays in the node.")
            .byDefault(0.9);
    public static final Key<Double> REMOTE_COST = between(
                    "remote-cost", 0.001, MAX_RATE, "A probe of another node takes this many times as long.")
            .byDefault(10.0);

    public static final Key<Long> SEED = Key.of(
                    "seed", Long.class, "Fixes the arrivals and sizes, the same in every engine.")
            .byDefault(1L);
    public static final Key<Double> PRECISION = between(
                    "precision", 1e-6, 1, "Stop at this relative half-width of the 95% interval.")
            .byDefault(0.01);
    public static final Key<Duration> DURATION = time(
                    "duration", Duration.ofMillis(1), Duration.ofDays(30), "The cap on the wall time of one cell.")
            .byDefault(Duration.ofSeconds(30));
    public static final Key<TaskKind> TASK = Key.of("task", TaskKind.class, "What a live job does: spin or sleep.")
            .byDefault(TaskKind.SPIN);
    public static final Key<Duration> MEAN_SERVICE = time(
                    "mean-service", Duration.ofNanos(1000), Duration.ofHours(1), "The mean service time of a live job.")
            .byDefault(
                    "1ms, or 10ms for sleep",
                    scenario -> Duration.ofMillis(scenario.get(TASK) == TaskKind.SLEEP ? 10 : 1));

    /** In the order of the help and of a result; a sweep varies the last fastest. */
    public static final List<Key<?>> STREAM = List.of(
            WORKERS,
            LOAD,
            SERVICE,
            POLICY,
            TAKE,
            THRESHOLD,
            INCLUDE_SELF,
            ON_EMPTY,
            PROBE_RATE,
            NODES,
            LOCALITY,
            REMOTE_COST,
            SEED,
            PRECISION,
            DURATION,
            TASK,
            MEAN_SERVICE);

    private Keys() {}

    static Key<Integer> count(String name, int least, int most, String help) {
        return Key.of(name, Integer.class, help)
                .allowing("from " + least + " to " + most, value -> value >= least && value <= most);
    }

    static Key<Double> between(String name, double least, double most, String help) {
        return Key.of(name, Double.class, help)
                .allowing(
                        "from " + Words.of(least) + " to " + Words.of(most), value -> value >= least && value <= most);
    }

    private static Key<Duration> time(String name, Duration least, Duration most, String help) {
        return Key.of(name, Duration.class, help)
                .allowing(
                        "from " + Words.of(least) + " to " + Words.of(most),
                        value -> value.compareTo(least) >= 0 && value.compareTo(most) <= 0);
    }
}
