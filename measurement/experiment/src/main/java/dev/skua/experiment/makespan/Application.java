package dev.skua.experiment.makespan;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Deadline;
import dev.skua.experiment.scenario.LastFile;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.graphs.GraphReader;
import dev.skua.workloads.graphs.Graphs;
import dev.skua.workloads.graphs.TaskGraph;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The one job whose makespan is measured: a graph of tasks, or else an amount of work that is split at each steal.
 *
 * @param mergeCost for adaptive work, the cost of merging as a share of what was split; else negative
 */
public record Application(double work, @Nullable TaskGraph graph, double mergeCost) {
    private static final LastFile<TaskGraph> GRAPHS = new LastFile<>();

    /** The scenario's application. Generating a graph stops at the calling thread's {@link Deadline}. */
    public static Application of(Scenario scenario) {
        Optional<String> file = scenario.find(MakespanKeys.GRAPH);
        if (file.isPresent()) {
            if (scenario.isGiven(MakespanKeys.WORK) || scenario.isGiven(MakespanKeys.APPLICATION)) {
                throw new BadInputException("a graph has its own work; leave out work and application");
            }
            return of(GRAPHS.get(file.get(), "", GraphReader::read));
        }
        double work = scenario.get(MakespanKeys.WORK);
        int depth = scenario.get(MakespanKeys.DEPTH);
        return switch (scenario.get(MakespanKeys.APPLICATION)) {
            case DIVISIBLE -> new Application(work, null, -1);
            case ADAPTIVE -> new Application(work, null, scenario.get(MakespanKeys.MERGE_COST));
            case BINARY_TREE -> of(Graphs.binaryTree(work, depth, Deadline::check));
            case FORK_JOIN -> of(Graphs.forkJoin(work, depth, Deadline::check));
            case MERGE_SORT -> of(Graphs.mergeSort(work, depth, Deadline::check));
        };
    }

    public static Application of(TaskGraph graph) {
        return new Application(graph.work(), graph, -1);
    }

    public boolean merges() {
        return mergeCost >= 0;
    }

    /** A makespan that no schedule on this many workers can beat. */
    public double lowerBound(int workers) {
        return Math.max(work / workers, graph == null ? 0 : graph.criticalPath());
    }
}
