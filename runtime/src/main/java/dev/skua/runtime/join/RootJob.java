package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * The job that starts a tree of tasks.
 *
 * @param <T> the type of the result
 */
public final class RootJob<T extends @Nullable Object> extends JobFuture<T> {
    /**
     * The job's hold on its task. It is taken only once a pool has accepted the job, by whichever thread first needs it,
     * so a rejection leaves the task as it was.
     */
    private static final class Root<T extends @Nullable Object> implements Callable<T> {
        final Fork<T> task;
        private boolean decided;
        private boolean held;

        Root(Fork<T> task) {
            this.task = task;
        }

        /** False if the task had been forked, submitted or run before, in which case the job only joins it. */
        synchronized boolean isHeld() {
            if (!decided) {
                held = (task.scope == null && task.move(Fork.NEW, Fork.SUBMITTED))
                        || task.move(Fork.RETURNED, Fork.SUBMITTED);
                decided = true;
            }
            return held;
        }

        @Override
        public T call() {
            Worker worker = Worker.current();
            if (isHeld()) {
                task.move(Fork.RETURNED, Fork.SUBMITTED); // Someone runs what shutdownNow returned.
                if (worker == null) {
                    task.tryRun(Fork.SUBMITTED, null, null, null);
                } else {
                    worker.joiner.runWithTrail(task, Fork.SUBMITTED, worker.joiner.scope);
                }
            }
            Joins.join(task);
            return Joins.result(task);
        }
    }

    /** The scope of a root, which leads a joiner of the task to its job. */
    static final class Submission extends Scope {
        final RootJob<?> job;

        private Submission(Pool pool, RootJob<?> job) {
            super(pool);
            this.job = job;
        }
    }

    /** Null once the job has ended, since its entry may stay in a queue. */
    private volatile @Nullable Root<T> pending;

    /** Made ahead, since nothing may fail once a pool has accepted the job. */
    private final Submission first;

    /** Whether a caller of {@code invoke} waits for it. That caller has no future, so a stop must release it. */
    private final boolean invoked;

    private RootJob(Pool pool, Root<T> root, boolean invoked) {
        super(root);
        first = new Submission(pool, this);
        pending = root;
        this.invoked = invoked;
    }

    /** Submits the task as a job of the pool. */
    public static <T extends @Nullable Object> RootJob<T> submit(Pool pool, Fork<T> task) {
        RootJob<T> job = new RootJob<>(pool, new Root<>(task), false);
        pool.submitNew(job);
        return job;
    }

    @Override
    public void accepted(Pool pool) {
        Root<T> root = pending;
        if (root != null && root.isHeld()) {
            root.task.enter(pool == first.pool ? first : new Submission(pool, this));
            // A job that one pool has returned may come to another, and be returned by that one even before this call.
            if (root.task.move(Fork.RETURNED, Fork.SUBMITTED) && isUnclaimed()) {
                markReturned(root.task);
            }
        }
    }

    @Override
    boolean cancelStopsForks(boolean interrupt) {
        return true;
    }

    @Override
    protected void done() {
        super.done();
        Root<T> root = pending;
        pending = null;
        if (root != null && isCancelled() && root.isHeld()) {
            root.task.abandon();
        }
    }

    /** Says whether a stop should return this job to its caller. If not, it has been ended. */
    boolean prepareReturn() {
        Root<T> root = pending;
        if (root == null || root.task.hasEnded()) {
            run();
        } else if (invoked) {
            cancel(false);
        } else if (root.isHeld()) {
            markReturned(root.task);
            return true;
        }
        return !isDone();
    }

    private static void markReturned(Fork<?> task) {
        if (task.move(Fork.SUBMITTED, Fork.RETURNED)) {
            task.wakeWaiters();
        }
    }

    /** Runs the task as a job of the pool, and returns or throws as a join does. */
    public static <T extends @Nullable Object> T invoke(Pool pool, Fork<T> task) {
        if (pool.ownWorker() != null) {
            Joins.invoke(task);
        } else {
            pool.submitNew(new RootJob<>(pool, new Root<>(task), true));
            Joins.join(task);
        }
        if (task.state == Fork.FAILED && task.outcome instanceof Throwable failure) {
            CallerFrames.addTo(failure);
        }
        return Joins.result(task);
    }
}
