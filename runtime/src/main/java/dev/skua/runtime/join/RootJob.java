package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import java.util.concurrent.RejectedExecutionException;
import org.jspecify.annotations.Nullable;

/**
 * The job that starts a tree of tasks.
 *
 * @param <T> the type of the result
 */
public final class RootJob<T extends @Nullable Object> extends JobFuture<T> {
    private final Fork<T> task;

    /** False if the task had been forked, submitted or run before, in which case this job only joins it. */
    private final boolean ownsTask;

    /** Whether a caller of {@code invoke} waits for it. That caller has no future, so a stop must release it. */
    private final boolean invoked;

    private RootJob(Fork<T> task, boolean ownsTask, boolean invoked) {
        super(() -> runTree(task, ownsTask));
        this.task = task;
        this.ownsTask = ownsTask;
        this.invoked = invoked;
    }

    /** Submits the task as a job of the pool. If the pool does not accept it, the task is as it was. */
    public static <T extends @Nullable Object> RootJob<T> submit(Pool pool, Fork<T> task) {
        return submit(pool, task, false);
    }

    private static <T extends @Nullable Object> RootJob<T> submit(Pool pool, Fork<T> task, boolean invoked) {
        int before = task.state;
        boolean isFree = before == Fork.RETURNED || (before == Fork.NEW && task.scope == null);
        RootJob<T> job = new RootJob<>(task, isFree, invoked);
        if (isFree && !task.move(before, Fork.SUBMITTED)) {
            return submit(pool, task, invoked);
        }
        try {
            pool.submit(job);
        } catch (RejectedExecutionException | OutOfMemoryError | StackOverflowError e) {
            if (isFree && task.move(Fork.SUBMITTED, before)) {
                task.wakeWaiters();
            }
            throw e;
        }
        return job;
    }

    private static <T extends @Nullable Object> T runTree(Fork<T> task, boolean ownsTask) {
        Worker worker = Worker.current();
        if (ownsTask) {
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

    @Override
    public void prepareSubmission() {
        if (ownsTask) {
            task.move(Fork.RETURNED, Fork.SUBMITTED);
        }
    }

    @Override
    public void accept(Ticket issued) {
        super.accept(issued);
        if (ownsTask) {
            task.enter(issued);
        }
    }

    @Override
    boolean cancelStopsForks(boolean interrupt) {
        return true;
    }

    @Override
    protected void done() {
        super.done();
        if (ownsTask && isCancelled()) {
            task.abandon();
        }
    }

    /** Says whether a stop should return this job to its caller. If not, it has been ended. */
    boolean prepareReturn() {
        if (task.hasEnded()) {
            run();
        } else if (invoked) {
            cancel(false);
        } else if (ownsTask && task.move(Fork.SUBMITTED, Fork.RETURNED)) {
            task.wakeWaiters();
        }
        return !isDone();
    }

    /** Runs the task as a job of the pool, and returns or throws as a join does. */
    public static <T extends @Nullable Object> T invoke(Pool pool, Fork<T> task) {
        if (pool.ownWorker() != null) {
            Joins.invoke(task);
        } else {
            RootJob<T> unused = submit(pool, task, true);
            Joins.join(task);
        }
        return Joins.result(task);
    }
}
