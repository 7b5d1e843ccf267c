package dev.skua.workloads.graphs;

import java.util.function.IntToDoubleFunction;

/** Generated graphs, each with a given total work and {@code 2^depth} leaves. A heartbeat is called every so often, and may throw. */
public final class Graphs {
    private Graphs() {}

    /** Equal tasks, each with two children. */
    public static TaskGraph binaryTree(double work, int depth, Runnable heartbeat) {
        TaskGraph.Builder graph = new TaskGraph.Builder(heartbeat);
        int tasks = (2 << depth) - 1;
        for (int task = 0; task < tasks; task++) {
            graph.add(work / tasks);
            if (task > 0) {
                graph.link((task - 1) / 2, task);
            }
        }
        return graph.build(Integer::toString);
    }

    /** Equal tasks in a tree that fans out and in again. */
    public static TaskGraph forkJoin(double work, int depth, Runnable heartbeat) {
        double each = work / (3 * (1L << depth) - 2);
        return diamond(depth, each, height -> each, heartbeat);
    }

    /** Splitting is free; each level of merges costs as much as the leaves do together. */
    public static TaskGraph mergeSort(double work, int depth, Runnable heartbeat) {
        return diamond(depth, 0, height -> work / (depth + 1) / (1L << (depth - height)), heartbeat);
    }

    private static TaskGraph diamond(
            int depth, double splitCost, IntToDoubleFunction costAtHeight, Runnable heartbeat) {
        TaskGraph.Builder graph = new TaskGraph.Builder(heartbeat);
        addDiamond(graph, -1, depth, splitCost, costAtHeight);
        return graph.build(Integer::toString);
    }

    /** Returns the last task. */
    private static int addDiamond(
            TaskGraph.Builder graph, int parent, int height, double splitCost, IntToDoubleFunction costAtHeight) {
        int first = graph.add(height == 0 ? costAtHeight.applyAsDouble(0) : splitCost);
        if (parent >= 0) {
            graph.link(parent, first);
        }
        if (height == 0) {
            return first;
        }
        int last = graph.add(costAtHeight.applyAsDouble(height));
        for (int half = 0; half < 2; half++) {
            graph.link(addDiamond(graph, first, height - 1, splitCost, costAtHeight), last);
        }
        return last;
    }
}
