package dev.skua.workloads.graphs;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** An acyclic graph of tasks, numbered from 0, in flat arrays. Nothing here recurses, so a chain may be of any length. Immutable. */
public final class TaskGraph {
    public static final int MOST_TASKS = 50_000_000;

    private static final int TASKS_PER_BEAT = 1 << 16;

    private final double[] costs;
    private final int[] firstChild;
    private final int[] children;
    private final int[] parentCounts;
    private final double criticalPath;

    /** Collects tasks and edges in any order. An edge that is given twice counts once. */
    public static final class Builder {
        private final LongStream.Builder edges = LongStream.builder();
        private double[] costs = new double[16];
        private int tasks;
        private final Runnable heartbeat;

        public Builder() {
            this(() -> {});
        }

        /** The heartbeat is called every so often, and may break the work off by throwing. */
        Builder(Runnable heartbeat) {
            this.heartbeat = heartbeat;
        }

        /** Returns the task's number. */
        public int add(double cost) {
            if (tasks == MOST_TASKS) {
                throw new IllegalArgumentException("more than the limit of " + MOST_TASKS + " tasks");
            } else if (tasks == costs.length) {
                costs = Arrays.copyOf(costs, 2 * tasks);
            }
            if (tasks % TASKS_PER_BEAT == 0) {
                heartbeat.run();
            }
            costs[tasks] = cost;
            return tasks++;
        }

        void setCost(int task, double cost) {
            costs[task] = cost;
        }

        public void link(int parent, int child) {
            edges.add((long) parent << 32 | child);
        }

        /** Throws IllegalArgumentException for a cycle, a missing task or a bad cost, and calls the task by its name. */
        public TaskGraph build(IntFunction<String> names) {
            long[] sorted = edges.build().toArray();
            heartbeat.run();
            Arrays.sort(sorted);
            heartbeat.run();
            return new TaskGraph(Arrays.copyOf(costs, tasks), sorted, names);
        }
    }

    private TaskGraph(double[] costs, long[] edges, IntFunction<String> names) {
        this.costs = costs;
        if (costs.length == 0) {
            throw new IllegalArgumentException("there are no tasks");
        }
        for (int task = 0; task < costs.length; task++) {
            if (!(costs[task] >= 0 && costs[task] < Double.POSITIVE_INFINITY)) {
                throw new IllegalArgumentException("task " + names.apply(task)
                        + (Double.isNaN(costs[task]) ? " has no run time" : " has the cost " + costs[task]));
            }
        }
        long[] distinct = IntStream.range(0, edges.length)
                .filter(i -> i == 0 || edges[i] != edges[i - 1])
                .mapToLong(i -> edges[i])
                .toArray();
        firstChild = new int[costs.length + 1];
        children = new int[distinct.length];
        parentCounts = new int[costs.length];
        for (int edge = 0; edge < distinct.length; edge++) {
            int parent = (int) (distinct[edge] >> 32);
            children[edge] = (int) distinct[edge];
            if (children[edge] >= costs.length) {
                throw new IllegalArgumentException("task " + names.apply(parent) + " has the child "
                        + names.apply(children[edge]) + ", which is missing");
            }
            firstChild[parent + 1]++;
            parentCounts[children[edge]]++;
        }
        Arrays.parallelPrefix(firstChild, Integer::sum);
        criticalPath = longestPath(names);
    }

    /** Kahn's topological order. Tasks that it never reaches are on or behind a cycle. */
    private double longestPath(IntFunction<String> names) {
        int[] unfinished = parentCounts();
        int[] roots = roots();
        int[] order = Arrays.copyOf(roots, tasks());
        double[] starts = new double[tasks()];
        double longest = 0;
        int reached = roots.length;
        for (int next = 0; next < reached; next++) {
            int task = order[next];
            double end = starts[task] + costs[task];
            longest = Math.max(longest, end);
            for (int i = 0; i < childCount(task); i++) {
                int child = child(task, i);
                starts[child] = Math.max(starts[child], end);
                if (--unfinished[child] == 0) {
                    order[reached++] = child;
                }
            }
        }
        if (reached < tasks()) {
            throw new IllegalArgumentException("these tasks form a cycle: " + cycle(unfinished, names));
        }
        return longest;
    }

    /** Every unreached task has an unreached parent, so going from parent to parent ends in a cycle. */
    private String cycle(int[] unfinished, IntFunction<String> names) {
        int[] parent = new int[tasks()];
        int task = 0;
        for (int each = 0; each < tasks(); each++) {
            for (int i = 0; unfinished[each] > 0 && i < childCount(each); i++) {
                task = child(each, i);
                parent[task] = each;
            }
        }
        for (int step = 0; step < tasks(); step++) {
            task = parent[task];
        }
        Deque<String> path = new ArrayDeque<>(List.of(names.apply(task)));
        int on = task;
        do {
            on = parent[on];
            path.addFirst(path.size() < 10 ? names.apply(on) : "...");
        } while (on != task && path.size() <= 10);
        return String.join(" -> ", path);
    }

    public int tasks() {
        return costs.length;
    }

    public double cost(int task) {
        return costs[task];
    }

    public int childCount(int task) {
        return firstChild[task + 1] - firstChild[task];
    }

    public int child(int task, int index) {
        return children[firstChild[task] + index];
    }

    /** A copy, for the caller to count down. */
    public int[] parentCounts() {
        return parentCounts.clone();
    }

    public int[] roots() {
        return IntStream.range(0, tasks())
                .filter(task -> parentCounts[task] == 0)
                .toArray();
    }

    public double work() {
        return Arrays.stream(costs).sum();
    }

    public double criticalPath() {
        return criticalPath;
    }
}
