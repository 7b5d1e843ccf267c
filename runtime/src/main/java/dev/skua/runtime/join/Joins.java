package dev.skua.runtime.join;

import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.Worker;
import java.lang.invoke.VarHandle;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What can be done with a task, by any thread. {@link Joiner} has the rule that these follow. */
public final class Joins {
    private static final Predicate<Fork<?>> HAS_ENDED = Fork::hasEnded;

    private Joins() {}

    public static boolean isDone(Fork<?> task) {
        return task.hasEnded();
    }

    /** Whether an entry of the task in a deque is still good. */
    public static boolean isUnstarted(Fork<?> task) {
        return task.isUnstarted();
    }

    public static boolean worthForking() {
        Worker worker = Worker.current();
        return worker != null && worker.joiner.wantsForks();
    }

    public static void fork(Fork<?> task) {
        forker().fork(task, false);
    }

    static Joiner forker() {
        Worker worker = Worker.current();
        if (worker == null) {
            throw new IllegalStateException(
                    "a task was forked outside a scheduler; start the first one with Scheduler.invoke");
        }
        return worker.joiner;
    }

    /** Returns once the task has ended. */
    public static void join(Fork<?> task) {
        if (task.hasEnded()) {
            return;
        }
        Worker worker = Worker.current();
        if (worker == null || !(task.tryRunOwn(worker.joiner, true, false) || tryRunFork(task, worker.joiner))) {
            await(task, worker);
        }
    }

    /** As {@link #join} and then {@link #result}. It does not call the first, which would cost a deep tree a frame a level. */
    public static <T extends @Nullable Object> T joinForResult(Fork<T> task) {
        if (task.hasEnded()) {
            return result(task);
        }
        Worker worker = Worker.current();
        if (worker != null && task.isMadeBy(worker.joiner)) {
            return task.joinAsCreator(worker.joiner);
        }
        if (worker == null || !tryRunFork(task, worker.joiner)) {
            await(task, worker);
        }
        return result(task);
    }

    private static boolean tryRunFork(Fork<?> task, Joiner joiner) {
        Scope scope = task.scope;
        return scope != null && scope.pool == joiner.pool && task.tryRun(Fork.NEW, joiner, scope, null);
    }

    /** Runs the task here unless it has been forked or submitted, and returns once it has ended. */
    public static void invoke(Fork<?> task) {
        Worker worker = Worker.current();
        if (worker == null) {
            StackRoom.ensure(2); // Nobody could wake the task's waiters later.
        } else if (task.tryRunOwn(worker.joiner, false, false)) {
            return;
        }
        if (task.scope != null || !task.tryRun(Fork.NEW, worker == null ? null : worker.joiner, null, null)) {
            join(task);
        }
    }

    /** Forks all but the first, and returns once all have ended. The array holds tasks, and is the caller's own. */
    public static void invokeAll(Object[] tasks) {
        Joiner joiner = forker();
        if (tasks.length == 0) {
            return;
        }
        try {
            for (int i = tasks.length - 1; i > 0; i--) {
                joiner.forkUnannounced((Fork<?>) tasks[i]);
            }
        } catch (OutOfMemoryError | StackOverflowError e) {
            VarHandle.fullFence();
            joiner.announce(true);
            throw e;
        }
        runFirst(joiner, (Fork<?>) tasks[0], tasks.length > 1);
        for (int i = 1; i < tasks.length; i++) {
            runLater(joiner, (Fork<?>) tasks[i]);
        }
    }

    /** As {@link #invokeAll}, with no array. */
    public static void invokeBoth(Fork<?> first, Fork<?> second) {
        Joiner joiner = forker();
        joiner.forkUnannounced(second);
        runFirst(joiner, first, true);
        runLater(joiner, second);
    }

    private static void runFirst(Joiner joiner, Fork<?> task, boolean announces) {
        if (!task.tryRunOwn(joiner, false, announces)) {
            VarHandle.fullFence();
            joiner.announce(true);
            invoke(task);
        }
    }

    private static void runLater(Joiner joiner, Fork<?> task) {
        if (!task.tryRunOwn(joiner, true, false)) {
            invoke(task);
        }
    }

    /** The result of a task that has ended, or what it threw. */
    @SuppressWarnings({"unchecked", "NullAway"}) // The outcome of a task that succeeded is what compute returned.
    public static <T extends @Nullable Object> T result(Fork<T> task) {
        if (task.state == Fork.FAILED) {
            throw Joins.<RuntimeException>rethrow((Throwable) task.outcome);
        }
        return (T) task.outcome;
    }

    @SuppressWarnings("unchecked") // Passes on a checked exception that compute threw by stealth.
    static <E extends Throwable> RuntimeException rethrow(Throwable failure) throws E {
        throw (E) failure;
    }

    private static void await(Fork<?> task, @Nullable Worker worker) {
        StackRoom.ensure(2);
        while (!task.hasEnded()) {
            if (task.state == Fork.RETURNED) {
                // Nobody is bound to run it, and a join cannot be interrupted.
                if (task.scope instanceof RootJob.Submission submission) {
                    submission.job.cancel(false);
                }
                task.abandon();
            } else if (worker == null ? !endsInSpin(task) : !workFor(task, worker.joiner)) {
                park(task, worker);
            }
        }
    }

    private static boolean endsInSpin(Fork<?> task) {
        Scope scope = task.scope;
        return scope != null && scope.pool.outsiders.sees(task, HAS_ENDED, Waiter.FOREVER);
    }

    /** Does one thing that brings the task's end nearer, and says whether there was any. */
    private static boolean workFor(Fork<?> task, Joiner joiner) {
        if (tryRunFork(task, joiner)) {
            return true;
        }
        if (task.scope instanceof RootJob.Submission submission
                && submission.pool == joiner.pool
                && task.state == Fork.SUBMITTED
                && joiner.worker.futures.runInPlace(submission.job, false, null)) {
            return true;
        }
        return joiner.help(task) || joiner.spinOn(task);
    }

    private static void park(Fork<?> task, @Nullable Worker worker) {
        WaitSet ended = task.waitSet();
        WaitSet helpWanted = worker == null ? null : worker.joiner.helpWanted(task);
        if (task.hasEnded() || task.state == Fork.RETURNED || (worker != null && worker.joiner.help(task))) {
            return;
        }
        // A park returns at once while the status is set, so it is put aside.
        boolean interrupted = Thread.interrupted();
        try {
            Waiter.park(worker, ended, helpWanted, Waiter.FOREVER);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
