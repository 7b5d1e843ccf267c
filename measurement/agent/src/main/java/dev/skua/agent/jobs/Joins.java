package dev.skua.agent.jobs;

import dev.skua.agent.file.EventKind;
import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds which of its children, the jobs that it submitted, a job has waited for. A wait for a future or a latch counts
 * as a wait for each child that is that future or has <i>signalled</i> it: completed it or counted it down. A
 * {@code CompletableFuture} that no child completed directly, such as one from {@code allOf}, is taken to depend on
 * every child that has completed a {@code CompletableFuture}.
 */
public final class Joins {
    private final Tracker tracker;

    Joins(Tracker tracker) {
        this.tracker = tracker;
    }

    /** The calling thread completes a future, or counts a latch down. */
    public void signal(Object awaited) {
        Job job = tracker.current();
        if (job != null && job.parent != 0) {
            if (awaited instanceof CompletableFuture) {
                job.signalledStage = true;
            }
            job.signal(System.identityHashCode(awaited));
        }
    }

    /** The calling thread begins to wait. The result, if any, is to be run once the wait has ended. */
    public @Nullable Runnable await(Object awaited) {
        Job job = tracker.current();
        return job == null || job.children == null ? null : begin(job, awaited);
    }

    /**
     * Like {@link #await}, for a call that both submits the task and waits for it, such as {@code ForkJoinPool.invoke}.
     */
    public @Nullable Runnable invoke(Object task) {
        Job job = tracker.current();
        return job == null ? null : begin(job, task);
    }

    private Runnable begin(Job job, Object awaited) {
        long from = tracker.journal.now();
        return () -> {
            int hash = System.identityHashCode(awaited);
            if (!join(job, from, child -> child.taskHash == hash || child.hasSignalled(hash))
                    && awaited instanceof CompletableFuture) {
                join(job, from, child -> child.signalledStage);
            }
        };
    }

    /**
     * Like {@link #await}, for a call that submits jobs and waits for them all. It joins every child submitted during
     * the call.
     */
    public @Nullable Runnable invokeAll() {
        Job job = tracker.current();
        long from = tracker.journal.now();
        return job == null ? null : () -> join(job, from, child -> child.submittedAt >= from);
    }

    /**
     * Like {@link #await}, for a future of a Skua pool. It joins every child on a Skua pool that has ended, since Skua
     * ends a job before it completes the job's future.
     */
    public @Nullable Runnable awaitSkua() {
        Job job = tracker.current();
        long from = tracker.journal.now();
        return job == null
                ? null
                : () -> join(job, from, child -> child.hasEnded && child.pool.facts.kind() == Pool.Kind.SKUA);
    }

    private boolean join(Job job, long from, Predicate<Job> isAwaited) {
        ArrayDeque<Job> children = job.children;
        long now = tracker.journal.now();
        return children != null
                && children.removeIf(child -> {
                    boolean joins = isAwaited.test(child);
                    if (joins) {
                        tracker.journal.add(event -> event.begin(EventKind.JOIN, from, now)
                                .put(job.id())
                                .put(child.id()));
                    }
                    return joins;
                });
    }
}
