package dev.skua.simulator.makespan;

import dev.skua.experiment.events.TaskQueue;
import dev.skua.experiment.result.Timeline;
import dev.skua.workloads.graphs.TaskGraph;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A graph of tasks. A worker runs the newest of its ready tasks, and a thief gets the oldest. */
final class GraphWork implements Work {
    private static final int NONE = -1;

    private final TaskGraph graph;
    private final @Nullable Timeline timeline;
    private final int[] unfinishedParents;
    private final TaskQueue[] ready;
    private final int[] held;
    private final double[] starts;
    private int stealable;
    private int left;

    GraphWork(TaskGraph graph, int workers, @Nullable Timeline timeline) {
        this.graph = graph;
        this.timeline = timeline;
        unfinishedParents = graph.parentCounts();
        left = graph.tasks();
        ready = Stream.generate(TaskQueue::new).limit(workers).toArray(TaskQueue[]::new);
        held = new int[workers];
        starts = new double[workers];
        Arrays.fill(held, NONE);
        for (int root : graph.roots()) {
            makeReady(0, root);
        }
    }

    private void makeReady(int worker, int task) {
        ready[worker].add(0, 0, task);
        stealable++;
    }

    @Override
    public double start(int worker, double now) {
        if (held[worker] == NONE) {
            if (ready[worker].size() == 0) {
                return -1;
            }
            held[worker] = (int) ready[worker].tag(ready[worker].takeLast());
            stealable--;
        }
        starts[worker] = now;
        return endOf(worker);
    }

    @Override
    public void finish(int worker, double now) {
        int task = held[worker];
        held[worker] = NONE;
        left--;
        if (timeline != null) {
            timeline.span(worker, starts[worker], now, task);
        }
        for (int i = 0; i < graph.childCount(task); i++) {
            int child = graph.child(task, i);
            if (--unfinishedParents[child] == 0) {
                makeReady(worker, child);
            }
            if (timeline != null) {
                timeline.edge(task, child);
            }
        }
    }

    @Override
    public boolean share(int victim, int thief, double now) {
        if (ready[victim].size() == 0) {
            return false;
        }
        held[thief] = (int) ready[victim].tag(ready[victim].takeFirst());
        stealable--;
        return true;
    }

    @Override
    public double endOf(int victim) {
        return starts[victim] + graph.cost(held[victim]);
    }

    @Override
    public boolean isDone() {
        return left == 0;
    }

    @Override
    public boolean isBare() {
        return stealable == 0;
    }
}
