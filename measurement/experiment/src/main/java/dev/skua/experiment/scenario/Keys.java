package dev.skua.experiment.scenario;

import dev.skua.experiment.Words;
import dev.skua.runtime.policy.Take;
import dev.skua.workloads.Children;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.ServiceLaw;
import java.time.Duration;
import java.util.List;

/** The keys of a stream scenario. Times and rates are in units of one task's mean service time. */
public final class Keys {
    public static final int MAX_WORKERS = 10_000_000;
    public static final int MAX_NODES = 64;
    private static final int MAX_COUNT = 1_000_000;

    /** The greatest finite rate. It keeps the simulator's steps large enough for its clock to advance. */
    public static final double MAX_RATE = 1e6;

    public static final Key<Integer> WORKERS = count("workers", 1, MAX_WORKERS, "The number of workers.")
            .byDefault("the host's cores", scenario -> Runtime.getRuntime().availableProcessors());
    public static final Key<Double> LOAD = between(
                    "load", 0, MAX_RATE, "The share of the time that each worker must be busy to serve its jobs.")
            .byDefault(0.8);
    public static final Key<ServiceLaw> SERVICE = Key.of(
                    "service",
                    ServiceLaw.class,
                    "The distribution of the service times: exp, const, erlang:K, hyperexp:SCV, lognormal:SCV, pareto:SHAPE or bimodal:P:FACTOR. SCV is the variance divided by the squared mean. In bimodal, a share P of the jobs is FACTOR times as long.")
            .byDefault(new ServiceLaw.Exponential());
    public static final Key<GapLaw> GAPS = Key.of(
                    "gaps",
                    GapLaw.class,
                    "The distribution of the time between arrivals at a worker: any value of --service, or mmpp:P:FACTOR:LENGTH for bursts.")
            .byDefault(GapLaw.POISSON);
    public static final Key<Integer> BATCH = count(
                    "batch", 1, MAX_COUNT, "The number of jobs that arrive together. The load stays the same.")
            .byDefault(1);
    public static final Key<Children> CHILDREN = Key.of(
            "children", Children.class, "The relative chances, such as 5:4:3, that a job has 0, 1, 2... child tasks.");
    public static final Key<Double> CHILD_MEAN = between(
                    "child-mean", 1e-6, MAX_RATE, "The mean service time of a child task.")
            .byDefault(1.0);
    public static final Key<StealUnit> STEAL_UNIT = Key.of(
                    "steal-unit", StealUnit.class, "What is stolen: job or child.")
            .byDefault(StealUnit.JOB);
    public static final Key<Integer> CAPACITY =
            count("capacity", 1, MAX_COUNT, "The most jobs that a worker can hold. Further arrivals are dropped.");
    public static final Key<Double> SPAWN_RATE = between(
                    "spawn-rate", 0, MAX_RATE, "The rate at which a busy worker creates jobs for itself.")
            .byDefault(0.0);
    public static final Key<LoadFactors> SPAWN_BY_LOAD = Key.of(
            "spawn-by-load",
            LoadFactors.class,
            "Multiplies --spawn-rate when a worker holds 1, 2, 3... tasks, as 2:1:0. The last factor applies to all greater numbers.");
    public static final Key<Integer> INITIAL_LOAD = count(
                    "initial-load",
                    0,
                    MAX_COUNT,
                    "The number of jobs that each worker holds at the start. With --load 0, the result is the time to finish them.")
            .byDefault(0);

    public static final Key<String> TRACE = Key.of(
            "trace",
            String.class,
            "Replay the jobs of a table, a log or a recording; - is standard input. A plan uses their real times, and the other commands scale the times to their load.");

    public static final Key<Preset> POLICY = Key.of(
                    "policy",
                    Preset.class,
                    "The policy, which sets the defaults of the options for stealing: none, steal-one, steal-half, threshold, hierarchical, push or rebalance.")
            .byDefault(Preset.STEAL_HALF);
    public static final Key<Take> TAKE = Key.of(
                    "take",
                    Take.class,
                    "How many tasks a thief takes: a count, half, or a fraction of what the victim holds.")
            .byDefault("by policy", scenario -> scenario.get(POLICY).take());
    public static final Key<Integer> THRESHOLD = count(
                    "threshold",
                    2,
                    MAX_COUNT,
                    "A thief steals only from a worker that holds at least this many tasks, counting the one that it runs.")
            .byDefault("2, or 4 under policy threshold", scenario -> scenario.get(POLICY) == Preset.THRESHOLD ? 4 : 2);
    public static final Key<Integer> CHOICES = count(
                    "choices", 1, 1000, "A thief looks at this many workers, and steals from the one that holds most.")
            .byDefault(1);
    public static final Key<Boolean> INCLUDE_SELF = Key.of(
                    "include-self",
                    Boolean.class,
                    "Whether a thief may pick itself as the victim, in which case the attempt fails.")
            .byDefault(false);
    public static final Key<Boolean> ON_EMPTY = Key.of(
                    "on-empty",
                    Boolean.class,
                    "Whether a worker tries to steal as soon as it has finished its last task.")
            .byDefault(
                    "true, or false under policy push and rebalance",
                    scenario -> scenario.get(POLICY) != Preset.PUSH && scenario.get(POLICY) != Preset.REBALANCE);
    public static final Key<Integer> LOW_WATER = count(
                    "low-water",
                    0,
                    MAX_COUNT,
                    "A worker also tries to steal when it finishes a task and has at most this many left.")
            .byDefault(0);
    public static final Key<Double> PROBE_RATE = rate(
                    "probe-rate",
                    "How often an idle worker tries to steal, per mean service time, besides the attempt of --on-empty. With inf, it takes a waiting task at once.")
            .byDefault(
                    "0, or inf with --arrivals submitter",
                    scenario -> scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER ? Double.POSITIVE_INFINITY : 0.0);
    public static final Key<Double> PUSH_RATE = rate(
                    "push-rate",
                    "How often a worker tries to hand a waiting job to an idle worker, per mean service time.")
            .byDefault("0, or 1 under policy push", scenario -> scenario.get(POLICY) == Preset.PUSH ? 1.0 : 0.0);
    public static final Key<Double> REBALANCE_RATE = between(
                    "rebalance-rate",
                    0,
                    MAX_RATE,
                    "How often a worker evens out its queue with that of a random worker, per mean service time.")
            .byDefault(
                    "0, or 1 under policy rebalance", scenario -> scenario.get(POLICY) == Preset.REBALANCE ? 1.0 : 0.0);
    public static final Key<LoadFactors> REBALANCE_BY_LOAD = Key.of(
            "rebalance-by-load",
            LoadFactors.class,
            "Multiplies --rebalance-rate when a worker holds 0, 1, 2... tasks, as 1:0:0:2. The last factor applies to all greater numbers.");
    public static final Key<Double> PROBE_BUDGET = between(
            "probe-budget",
            0,
            1000,
            "The attempts to steal or push that a worker may make per mean service time. Skua sets --push-rate (under policy push) or --probe-rate to match.");
    public static final Key<Double> TRANSFER_DELAY = between(
                    "transfer-delay", 0, MAX_RATE, "The mean time that a moved job travels.")
            .byDefault(0.0);
    public static final Key<ServiceLaw> TRANSFER_LAW = Key.of(
                    "transfer-law", ServiceLaw.class, "The distribution of --transfer-delay: exp, const or erlang:K.")
            .allowing(
                    "exp, const or erlang:K",
                    law -> law instanceof ServiceLaw.Exponential
                            || law instanceof ServiceLaw.Constant
                            || law instanceof ServiceLaw.Erlang)
            .byDefault(new ServiceLaw.Exponential());
    public static final Key<Nodes> NODES = Key.of(
                    "nodes",
                    Nodes.class,
                    "The number of equal groups (NUMA nodes) of workers, or host for this machine's nodes.")
            .allowing(
                    "from 1 to " + MAX_NODES + ", or host",
                    nodes -> nodes.isHost() || (nodes.count() >= 1 && nodes.count() <= MAX_NODES))
            .byDefault(
                    "1, or 2 under policy hierarchical",
                    scenario -> new Nodes(scenario.get(POLICY) == Preset.HIERARCHICAL ? 2 : 1));
    public static final Key<Double> LOCALITY = between(
                    "locality", 0, 1, "The chance that a thief picks a victim in its own node.")
            .byDefault(0.9);
    public static final Key<Integer> ESCALATE = count(
            "escalate",
            1,
            1000,
            "A thief tries another node only after this many misses in a row. This replaces --locality.");
    public static final Key<Double> REMOTE_COST = between(
                    "remote-cost", 0.001, MAX_RATE, "A probe of another node takes this many times as long.")
            .byDefault(
                    "10, or 1 with nodes host", scenario -> scenario.get(NODES).isHost() ? 1.0 : 10.0);
    public static final Key<Clusters> CLUSTER = Key.of(
            "cluster",
            Clusters.class,
            "Unequal groups of workers, each with name, share, load, speed, pick (the chance of choosing a victim in each group) and probe-rate. As a flag: '[{load=0.5}, {load=1.1}]'.");
    public static final Key<Double> UNTIL =
            between("until", 1e-6, MAX_RATE, "Also predict how the queues develop from the start up to this time.");

    public static final Key<Long> SEED = Key.of(
                    "seed",
                    Long.class,
                    "The seed of the random arrivals and service times. Simulations and live runs with one seed get the same jobs.")
            .byDefault(1L);
    public static final Key<Double> PRECISION = between(
                    "precision",
                    1e-6,
                    1,
                    "Stop once the 95% interval is within this share of the mean; 0.01 is +/- 1%.")
            .byDefault(0.01);
    public static final Key<Duration> DURATION = time(
                    "duration",
                    Duration.ofMillis(1),
                    Duration.ofDays(30),
                    "The most time to spend on measuring or computing one result.")
            .byDefault(Duration.ofSeconds(30));
    public static final Key<TaskKind> TASK = Key.of(
                    "task", TaskKind.class, "What a live job does: spin, sleep or memory.")
            .byDefault(TaskKind.SPIN);
    public static final Key<Duration> MEAN_SERVICE = time(
                    "mean-service",
                    Duration.ofNanos(1000),
                    Duration.ofHours(1),
                    "The mean service time of a live job, such as 5ms.")
            .byDefault(
                    "1ms, or 10ms for sleep",
                    scenario -> Duration.ofMillis(scenario.get(TASK) == TaskKind.SLEEP ? 10 : 1));

    public static final Key<ExecutorKind> EXECUTOR = Key.of(
                    "executor", ExecutorKind.class, "The pool: skua, forkjoin or threadpool.")
            .byDefault(ExecutorKind.SKUA);
    public static final Key<Arrivals> ARRIVALS = Key.of(
                    "arrivals",
                    Arrivals.class,
                    "Who submits the jobs: each worker its own (owner), or one thread outside the pool (submitter).")
            .byDefault(
                    "owner, or submitter if executor is given",
                    scenario -> scenario.isGiven(EXECUTOR) ? Arrivals.SUBMITTER : Arrivals.OWNER);

    public static final Key<Duration> WAKE_COST = time(
                    "wake-cost",
                    Duration.ZERO,
                    Duration.ofSeconds(1),
                    "In a simulation, the time that an idle worker takes to start a job; see 'skua host'.")
            .byDefault(Duration.ZERO);
    public static final Key<Duration> STEAL_COST = time(
                    "steal-cost",
                    Duration.ZERO,
                    Duration.ofSeconds(1),
                    "In a simulation, the time that a worker takes to steal a job, or to take one from a shared queue.")
            .byDefault(Duration.ZERO);

    public static final Key<Window> WINDOW = Key.of(
            "window",
            Window.class,
            "Save the part of the run from START:END as a Gantt chart, and as files for trace viewers.");

    public static final Key<Integer> REPEAT =
            count("repeat", 1, 1000, "Set by --repeats to number the measurements; you need not give it.");

    /** All keys of a stream scenario, in the order of the help and of a result. A sweep varies the last key fastest. */
    public static final List<Key<?>> STREAM = List.of(
            REPEAT,
            WORKERS,
            LOAD,
            SERVICE,
            GAPS,
            BATCH,
            CHILDREN,
            CHILD_MEAN,
            STEAL_UNIT,
            CAPACITY,
            SPAWN_RATE,
            SPAWN_BY_LOAD,
            INITIAL_LOAD,
            TRACE,
            TraceKeys.TIME,
            TraceKeys.SIZE,
            TraceKeys.WHERE,
            TraceKeys.STAMPS,
            TraceKeys.TIME_UNIT,
            TraceKeys.SIZE_UNIT,
            TraceKeys.SEPARATOR,
            TraceKeys.HEADER,
            TraceKeys.DECIMAL,
            TraceKeys.DATES,
            TraceKeys.FORMAT,
            TraceKeys.LOG_FORMAT,
            POLICY,
            TAKE,
            THRESHOLD,
            CHOICES,
            INCLUDE_SELF,
            ON_EMPTY,
            LOW_WATER,
            PROBE_RATE,
            PUSH_RATE,
            REBALANCE_RATE,
            REBALANCE_BY_LOAD,
            PROBE_BUDGET,
            TRANSFER_DELAY,
            TRANSFER_LAW,
            NODES,
            LOCALITY,
            ESCALATE,
            REMOTE_COST,
            CLUSTER,
            UNTIL,
            SEED,
            PRECISION,
            DURATION,
            TASK,
            MEAN_SERVICE,
            EXECUTOR,
            ARRIVALS,
            WAKE_COST,
            STEAL_COST,
            WINDOW);

    /** The keys of a policy, which are things to tune and compare, and not facts of the workload. */
    public static final List<Key<?>> OF_POLICY = List.of(
            POLICY,
            STEAL_UNIT,
            TAKE,
            THRESHOLD,
            CHOICES,
            ON_EMPTY,
            LOW_WATER,
            PROBE_RATE,
            PUSH_RATE,
            REBALANCE_RATE,
            LOCALITY,
            ESCALATE);

    private Keys() {}

    /** The rate that a probe budget sets. */
    public static Key<Double> budgeted(Scenario scenario) {
        return scenario.get(POLICY) == Preset.PUSH ? PUSH_RATE : PROBE_RATE;
    }

    private static Key<Double> rate(String name, String help) {
        return Key.of(name, Double.class, help)
                .allowing(
                        "from 0 to " + Words.of(MAX_RATE) + ", or inf",
                        rate -> rate >= 0 && (rate <= MAX_RATE || rate.isInfinite()));
    }

    public static Key<Integer> count(String name, int least, int most, String help) {
        return Key.of(name, Integer.class, help)
                .allowing("from " + least + " to " + most, value -> value >= least && value <= most);
    }

    public static Key<Double> between(String name, double least, double most, String help) {
        return Key.of(name, Double.class, help)
                .allowing(
                        "from " + Words.of(least) + " to " + Words.of(most), value -> value >= least && value <= most);
    }

    public static Key<Duration> time(String name, Duration least, Duration most, String help) {
        return Key.of(name, Duration.class, help)
                .allowing(
                        "from " + Words.of(least) + " to " + Words.of(most),
                        value -> value.compareTo(least) >= 0 && value.compareTo(most) <= 0);
    }
}
