package dev.skua.agent.jobs;

import dev.skua.agent.file.EventKind;
import java.util.ArrayDeque;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Finds for which of its children a job has waited. A wait for a future or a latch is for the children that are that
 * future, or that have signalled it. A {@code CompletableFuture} that none of them completed itself, as one made by {@code
 * allOf}, is taken to depend on all that have completed one.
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
            job.signalledStage = awaited instanceof CompletableFuture;
            job.signal(System.identityHashCode(awaited));
        }
    }

    /** The calling thread begins to wait. The result, if any, is to be run once the wait has ended. */
    public @Nullable Runnable await(Object awaited) {
        Job job = tracker.current();
        return job == null || job.children == null ? null : begin(job, awaited);
    }

    /** The same for a call that also submits the task. */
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

    /** The same for a call that submits jobs to the executor and waits for them all. */
    public @Nullable Runnable invokeAll() {
        Job job = tracker.current();
        long from = tracker.journal.now();
        return job == null ? null : () -> join(job, from, child -> child.submittedAt >= from);
    }

    /** The same for a future of Skua's. Skua ends a job before it completes the job's future. */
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
