package dev.skua.experiment.makespan;

import dev.skua.experiment.doubt.KeyNote;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.workloads.graphs.TaskGraph;
import java.time.Duration;
import java.util.List;

/** The keys of {@code skua makespan}. Work, latency and time share one unit. */
public final class MakespanKeys {
    public enum Shape {
        DIVISIBLE,
        ADAPTIVE,
        BINARY_TREE,
        FORK_JOIN,
        MERGE_SORT
    }

    public enum Network {
        MESH,
        RING,
        STAR,
        GRID
    }

    public enum Victim {
        UNIFORM,
        FIXED,
        ESCALATE,
        RISING
    }

    public enum Transfers {
        SINGLE,
        MULTIPLE
    }

    private static final double MOST = 1e15;

    public static final Key<Shape> APPLICATION = Key.of(
                    "application", Shape.class, "divisible, adaptive, binary-tree, fork-join or merge-sort.")
            .byDefault("divisible", scenario -> scenario.isGiven(MakespanKeys.GRAPH) ? null : Shape.DIVISIBLE);
    public static final Key<String> GRAPH = Key.of(
            "graph",
            String.class,
            "A task graph to run in place of an application: a ws-simulator task log or a WfFormat file.");
    public static final Key<Double> WORK = Keys.between("work", 1, MOST, "The application's total work.")
            .byDefault("1000000", scenario -> scenario.isGiven(GRAPH) ? null : 1e6);
    public static final Key<Integer> DEPTH = Keys.count("depth", 0, 22, "A generated graph has 2 to this power leaves.")
            .byDefault(10);
    public static final Key<Double> MERGE_COST = Keys.between(
                    "merge-cost", 0, 1, "An adaptive task's merge costs this share of the work that was split.")
            .byDefault(0.001);
    public static final Key<Double> LATENCY = Keys.between(
                    "latency",
                    1e-9,
                    MOST,
                    "How long a steal request travels, and its answer too. With clusters, this is the time of each hop between them.")
            .byDefault(1.0);
    public static final Key<Integer> CLUSTERS = Keys.count(
                    "clusters",
                    1,
                    Keys.MAX_NODES,
                    "The number of equal clusters. If there are several, the latency within each is 1.")
            .byDefault(
                    "1, or the rows of the matrix",
                    scenario -> scenario.find(MakespanKeys.LATENCY_MATRIX)
                            .map(matrix -> Platform.matrix(matrix).length)
                            .orElse(1));
    public static final Key<Network> TOPOLOGY = Key.of(
                    "topology", Network.class, "How clusters are joined: mesh, ring, star or grid.")
            .byDefault(Network.MESH);
    public static final Key<String> LATENCY_MATRIX = Key.of(
            "latency-matrix",
            String.class,
            "The latency from each cluster to each, as '1 50; 50 1'. It replaces --latency and --topology.");
    public static final Key<Victim> VICTIMS = Key.of(
                    "victims",
                    Victim.class,
                    "How a thief chooses its victim: uniform (any worker), fixed (another cluster with a fixed chance), escalate (another cluster after some misses) or rising (a chance that grows with each miss).")
            .byDefault(
                    "by the keys below, else uniform",
                    scenario -> scenario.isGiven(MakespanKeys.ESCALATE)
                            ? Victim.ESCALATE
                            : scenario.isGiven(MakespanKeys.REMOTE_CHANCE) ? Victim.FIXED : Victim.UNIFORM);
    public static final Key<Double> REMOTE_CHANCE = Keys.between(
                    "remote-chance",
                    0,
                    1,
                    "The chance that a thief asks another cluster. With --victims rising, this is what each miss adds to the chance.")
            .byDefault(0.05);
    public static final Key<Integer> ESCALATE = Keys.count(
                    "escalate",
                    1,
                    1_000_000,
                    "After this many misses in its own cluster, a thief asks another cluster once.")
            .byDefault(10);
    public static final Key<Transfers> TRANSFERS = Key.of(
                    "transfers",
                    Transfers.class,
                    "Whether a victim sends work to one thief at a time (single) or not (multiple).")
            .byDefault(Transfers.SINGLE);
    public static final Key<Double> STEAL_THRESHOLD = Keys.between(
            "steal-threshold",
            0,
            MOST,
            "A victim with less work left than this keeps it. Default: the latency to the thief.");
    public static final Key<Double> REMOTE_SHARE = Keys.between(
                    "remote-share",
                    0.001,
                    0.999,
                    "The share of its work that a victim gives to a thief of another cluster.")
            .byDefault(0.5);
    public static final Key<Integer> RUNS = Keys.count(
                    "runs", 1, 10_000_000, "The number of runs. Fewer are made if --duration ends first.")
            .byDefault("100, or fewer for a graph of over 100,000 tasks", MakespanKeys::usualRuns);
    public static final Key<Boolean> LIMITS = Key.of(
                    "limits",
                    Boolean.class,
                    "Also search for the largest latency, and the most workers, that keep the overhead under 10%.")
            .byDefault(false);
    public static final Key<Boolean> LIVE = Key.of(
                    "live", Boolean.class, "Also run the application on the real scheduler.")
            .byDefault(false);
    public static final Key<Duration> IDEAL_TIME = Keys.time(
                    "ideal-time",
                    Duration.ofMillis(1),
                    Duration.ofHours(1),
                    "How long a live run would take with no overhead. This sets the real length of a unit of work.")
            .byDefault(Duration.ofMillis(100));
    public static final Key<Boolean> TIMELINE = Key.of(
                    "timeline",
                    Boolean.class,
                    "Save the first run as a Gantt chart, as files for trace viewers, and as a task graph.")
            .byDefault(false);

    /** Every key at its default. */
    public static final Scenario DEFAULTS = Scenario.of(List.of(
            Keys.WORKERS,
            APPLICATION,
            GRAPH,
            WORK,
            DEPTH,
            MERGE_COST,
            LATENCY,
            CLUSTERS,
            TOPOLOGY,
            LATENCY_MATRIX,
            VICTIMS,
            REMOTE_CHANCE,
            ESCALATE,
            TRANSFERS,
            STEAL_THRESHOLD,
            REMOTE_SHARE,
            RUNS,
            Keys.SEED,
            Keys.DURATION,
            LIMITS,
            LIVE,
            Keys.TASK,
            IDEAL_TIME,
            TIMELINE));

    private MakespanKeys() {}

    public static UnusedKeys unused(Scenario cell) {
        Shape shape = cell.find(APPLICATION).orElse(null);
        boolean splits = shape == Shape.DIVISIBLE || shape == Shape.ADAPTIVE;
        Victim victims = cell.get(VICTIMS);
        return new UnusedKeys()
                .when(splits || shape == null, KeyNote.Why.NO_GENERATED_GRAPH, DEPTH)
                .when(shape != Shape.ADAPTIVE, KeyNote.Why.NOT_ADAPTIVE, MERGE_COST)
                .when(!splits, KeyNote.Why.WHOLE_TASKS, STEAL_THRESHOLD, REMOTE_SHARE)
                .when(cell.get(CLUSTERS) == 1, KeyNote.Why.ONE_GROUP, REMOTE_SHARE, VICTIMS)
                .when(cell.get(CLUSTERS) < 3, KeyNote.Why.FEW_CLUSTERS, TOPOLOGY)
                .when(victims != Victim.FIXED && victims != Victim.RISING, KeyNote.Why.OTHER_VICTIMS, REMOTE_CHANCE)
                .when(victims != Victim.ESCALATE, KeyNote.Why.OTHER_VICTIMS, ESCALATE)
                .when(!cell.get(LIVE), KeyNote.Why.NOT_LIVE, Keys.TASK, IDEAL_TIME);
    }

    /**
     * The default number of runs. A large graph gets fewer, because its many tasks average out chance within each run.
     */
    private static int usualRuns(Scenario scenario) {
        TaskGraph graph = scenario.isGiven(GRAPH) ? Application.of(scenario).graph() : null;
        return graph == null ? 100 : Math.max(2, Math.min(100, 10_000_000 / graph.tasks()));
    }
}
