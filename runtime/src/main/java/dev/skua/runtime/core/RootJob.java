package dev.skua.runtime.core;

import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The job that starts a tree of tasks. Once a pool has accepted the job, it becomes the origin of its task, unless that
 * has been forked or submitted before. Only the job then runs the task, and a joiner of the task goes through the job.
 * A rejection leaves the task as it was.
 *
 * @param <T> the type of the result
 */
public final class RootJob<T extends @Nullable Object> extends JobFuture<T> implements Fork.Origin {
    /** Null once the job has ended, since its entry may stay in a queue. */
    private volatile @Nullable Fork<T> root;
    /** Whether a caller of {@code invoke} waits for it. That caller has no future, so a stop must release it. */
    private final boolean invoked;
    /** Whether {@code shutdownNow} has ever returned it. */
    private volatile boolean returned;

    private RootJob(Fork<T> task, boolean invoked) {
        root = task;
        this.invoked = invoked;
        job = () -> runRoot(task);
    }

    /** Submits the task as a job of the pool. */
    public static <T extends @Nullable Object> RootJob<T> submit(Pool pool, Fork<T> task) {
        RootJob<T> job = new RootJob<>(task, false);
        pool.admission.submit(job);
        return job;
    }

    /** Runs the task as a job of the pool, and returns or throws as a join does. */
    public static <T extends @Nullable Object> T invoke(Pool pool, Fork<T> task) {
        try {
            if (pool.ownWorker() != null) {
                return Joiner.invoke(task);
            }
            pool.admission.submit(new RootJob<>(task, true));
            Worker foreign = Worker.current();
            JoinWait.await(task, foreign == null ? null : foreign.joiner);
            return task.result();
        } catch (Throwable failure) {
            if (task.state == FAILED && task.outcome == failure) {
                CallerFrames.addTo(failure);
            }
            throw failure;
        }
    }

    /**
     *  Makes this job the task's origin unless it has one, and says whether it is. If two submissions race, either may
     *  be the origin, and the task's claim still lets only one run it.
     */
    private boolean adopt(Fork<T> task) {
        if (task.origin == null) {
            VarHandle.releaseFence();
            task.origin = this;
        }
        return task.origin == this;
    }

    private T runRoot(Fork<T> task) {
        Joiner joiner = WorkerThread.joiner();
        if (adopt(task)) {
            task.tryRun(joiner == null ? null : joiner.scope);
        }
        return Joiner.join(task);
    }

    @Override
    void accepted() {
        Fork<T> task = root;
        if (task != null) {
            adopt(task);
        }
    }

    @Override
    public @Nullable Pool pool() {
        Worker queuedAt = holder;
        return queuedAt == null ? null : queuedAt.pool;
    }

    @Override
    boolean cancelStopsForks(boolean interrupt) {
        return true;
    }

    /** A cancel, a stack overflow or a decorator that throws can end the job before its task has started. */
    @Override
    protected void done() {
        super.done();
        Fork<T> task = root;
        root = null;
        if (task != null && task.state == NEW && adopt(task)) {
            task.failUnstarted(state == FAILED && outcome instanceof Throwable failure ? failure : Fork.cancellation());
        }
    }

    /**
     * Whether the task has not started and nobody has to run it, because a stop has returned this job or it has ended.
     */
    boolean hasAbandoned(Fork<?> task) {
        byte now = state;
        return (now == NEW ? returned : now >= SUCCEEDED) && task.state == NEW;
    }

    /** Says whether a stop should return this job to its caller. If not, it has been ended. */
    boolean prepareReturn() {
        Fork<T> task = root;
        if (task == null || task.hasEnded()) {
            run();
        } else if (invoked) {
            cancel(false);
        } else {
            returned = true;
            adopt(task);
            task.wakeWaiters();
            return true;
        }
        return !isDone();
    }
}
