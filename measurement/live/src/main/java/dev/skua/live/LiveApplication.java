package dev.skua.live;

import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.result.Timeline;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Task;
import dev.skua.workloads.graphs.TaskGraph;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One run of an application on a real scheduler. Times are in units of work. */
final class LiveApplication {
    /** Divisible work is a range of this many slices per worker: fine enough to split evenly, and coarse enough to be timed. */
    private static final int SLICES_PER_WORKER = 512;

    /** A piece of divisible work: the worker that ran its first slice, and the ids of its first and last tasks. */
    private record Piece(int worker, double size, int firstTask, int lastTask, double start) {}

    /** A worker's own state: its number, and how far its last sleep overran. Its next sleep is that much shorter. */
    private static final class Hand {
        final int worker;
        long overNanos;

        Hand(int worker) {
            this.worker = worker;
        }
    }

    /** The most overrun that a later sleep makes up for. More is a stall of the host, and stays in the result. */
    private static final long MOST_MADE_UP_NANOS = 500_000;

    private final Scheduler pool;
    private final Application application;
    private final double unitNanos;
    private final boolean spins;
    private final @Nullable Timeline timeline;
    private final AtomicInteger workersSeen = new AtomicInteger();
    private final AtomicInteger tasks = new AtomicInteger();
    private final ThreadLocal<Hand> hand = ThreadLocal.withInitial(() -> new Hand(workersSeen.getAndIncrement()));
    private long originNanos;

    LiveApplication(
            Scheduler pool, Application application, double unitNanos, boolean spins, @Nullable Timeline timeline) {
        this.pool = pool;
        this.application = application;
        this.unitNanos = unitNanos;
        this.spins = spins;
        this.timeline = timeline;
    }

    /** Returns the makespan, from the submission until the last task ends. */
    double run() throws InterruptedException {
        TaskGraph graph = application.graph();
        GraphRun graphRun = graph == null ? null : new GraphRun(graph);
        originNanos = System.nanoTime();
        return graphRun != null ? graphRun.run() : pool.invoke(Task.of(this::runDivisible));
    }

    private double now() {
        return (System.nanoTime() - originNanos) / unitNanos;
    }

    /** Spins or sleeps for {@code work} units of time, and returns the time at which it began. */
    private double occupy(double work, int task) {
        Hand own = hand.get();
        double start = now();
        long end = System.nanoTime() + (long) (work * unitNanos) - (spins ? 0 : own.overNanos);
        long left = end - System.nanoTime();
        for (; left > 0; left = end - System.nanoTime()) {
            LockSupport.parkNanos(spins ? 0 : left);
        }
        own.overNanos = Math.min(-left, MOST_MADE_UP_NANOS);
        record(log -> log.span(own.worker, start, now(), task));
        return start;
    }

    private void record(Consumer<Timeline> entry) {
        if (timeline != null) {
            synchronized (timeline) {
                entry.accept(timeline);
            }
        }
    }

    private double runDivisible() {
        int slices = SLICES_PER_WORKER * pool.workers();
        pool.reduce(
                0,
                slices,
                (from, to) -> {
                    double size = application.work() * (to - from) / slices;
                    int task = tasks.getAndIncrement();
                    return new Piece(hand.get().worker, size, task, task, occupy(size, task));
                },
                this::join);
        return now();
    }

    /**
     * Combines two adjacent pieces. If one worker ran both, the upper simply followed the lower. Otherwise the upper
     * was stolen, and adaptive work pays for a merge.
     */
    private Piece join(Piece lower, Piece upper) {
        int last = upper.lastTask();
        double size = lower.size() + upper.size();
        if (upper.worker() == lower.worker()) {
            record(log -> log.edge(lower.lastTask(), upper.firstTask()));
        } else {
            record(log -> log.steal(lower.worker(), upper.worker(), upper.start(), upper.start()));
            int merge = tasks.getAndIncrement();
            occupy(application.merges() ? application.mergeCost() * size : 0, merge);
            record(log -> List.of(lower, upper).forEach(half -> log.edge(half.lastTask(), merge)));
            last = merge;
        }
        return new Piece(lower.worker(), size, lower.firstTask(), last, lower.start());
    }

    /** One run of a task graph. A ready task is forked and never joined, so no stack grows with the graph. */
    private final class GraphRun {
        private final TaskGraph graph;
        private final AtomicIntegerArray unfinishedParents;
        private final AtomicInteger left;
        private final CompletableFuture<Double> end = new CompletableFuture<>();
        private final int[] roots;

        GraphRun(TaskGraph graph) {
            this.graph = graph;
            unfinishedParents = new AtomicIntegerArray(graph.parentCounts());
            left = new AtomicInteger(graph.tasks());
            roots = graph.roots();
        }

        double run() throws InterruptedException {
            pool.execute(() -> Arrays.stream(roots).forEach(this::fork));
            try {
                return end.get();
            } catch (ExecutionException e) {
                throw new IllegalStateException("a task of the harness failed", e);
            }
        }

        private void fork(int task) {
            int forker = hand.get().worker;
            Task.of(() -> {
                        try {
                            runTask(task, forker);
                            return left.decrementAndGet() == 0 && end.complete(now());
                        } catch (RuntimeException | Error e) {
                            return end.completeExceptionally(e);
                        }
                    })
                    .fork();
        }

        private void runTask(int task, int forker) {
            double start = occupy(graph.cost(task), task);
            int worker = hand.get().worker;
            if (worker != forker) {
                record(log -> log.steal(forker, worker, start, start));
            }
            for (int i = 0; i < graph.childCount(task); i++) {
                int child = graph.child(task, i);
                record(log -> log.edge(task, child));
                if (unfinishedParents.decrementAndGet(child) == 0) {
                    fork(child);
                }
            }
        }
    }
}
