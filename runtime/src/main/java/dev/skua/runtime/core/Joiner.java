package dev.skua.runtime.core;

import dev.skua.runtime.queue.ForkDeque;
import dev.skua.runtime.queue.PaddedLong;
import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One worker's forks and joins. A fork pushes the task on the worker's deque, and the usual join pops it again and runs
 * it. {@link JoinWait} has every other kind of join.
 *
 * <p>The static methods are what {@code Task} calls. Only the worker's thread uses an instance, except where a field
 * says otherwise.
 */
public final class Joiner {
    /** How many forks a worker keeps ready for thieves. Each one more multiplies the forks that a recursion makes. */
    private static final int FORK_RESERVE = 2;

    final Worker worker;
    final ForkDeque<Fork<?>> forks;
    /** The innermost scope on the worker's stack. {@link Interrupts} reads it from other threads. */
    Scope scope;
    /** Set while the present scope is known not to be stopped, as {@link #forgetFindings} describes. */
    private boolean isKnownToRun;
    /** Whether a task has been forked since the lowest scope was made. */
    boolean hasForked;

    private final Lifecycle lifecycle;
    private final PaddedLong idleCounts;
    /** The number of waiting forks at which more are of no use. */
    private final int forkReserve;

    Joiner(Worker worker) {
        this.worker = worker;
        forks = worker.forks;
        scope = Scope.lowest(worker);
        lifecycle = worker.pool.lifecycle;
        idleCounts = worker.pool.idle.counts;
        forkReserve = worker.pool.settings.rules().threshold() - 2 + FORK_RESERVE;
    }

    /** Returns the joiner of the calling thread, which must be a worker. */
    static Joiner required() {
        Joiner joiner = WorkerThread.joiner();
        if (joiner == null) {
            throw new IllegalStateException(
                    "a task was forked outside a scheduler; start the first one with Scheduler.invoke");
        }
        return joiner;
    }

    public static void fork(Fork<?> task) {
        required().forkAndSignal(task, false);
    }

    /** Returns the task's result, or throws its failure. */
    public static <T extends @Nullable Object> T join(Fork<T> task) {
        if (!task.hasEnded()) {
            Joiner joiner = WorkerThread.joiner();
            if (joiner != null) {
                joiner.complete(task);
            } else {
                JoinWait.await(task, null);
            }
        }
        return task.result();
    }

    /** Runs the task here unless it has been forked or submitted, and then does as {@link #join}. */
    public static <T extends @Nullable Object> T invoke(Fork<T> task) {
        return task.origin == null && task.tryRun(null) ? task.result() : join(task);
    }

    /** Forks the second task and runs the first. Once both have ended, it throws the first failure. */
    public static void invokeAll(Fork<?> first, Fork<?> second) {
        Joiner joiner = required();
        joiner.push(second, true, false);
        joiner.runFirst(first);
        joiner.complete(second);
        first.result();
        second.result();
    }

    /**
     * As {@link #invokeAll(Fork, Fork)}, for any number of tasks. A short list is not copied, since most nodes of a
     * search tree have few children.
     *
     * <p>This is one method of over 325 bytes, which is the most that HotSpot inlines. With it inlined, and the tasks'
     * own code inside that, the compiler runs out of budget for the caller's loops: a search for eleven queens measured
     * a tenth slower.
     */
    public static void invokeAll(Collection<? extends Fork<?>> tasks) {
        Joiner joiner = required();
        int size = tasks.size();
        if (size == 0) {
            return;
        }
        if (size <= 2 && tasks instanceof List<? extends Fork<?>> few) {
            Fork<?> first = Objects.requireNonNull(few.get(0), "a task");
            if (size == 1) {
                if (first.origin != null || !first.tryRun(null)) {
                    joiner.complete(first);
                }
                first.result();
                return;
            }
            Fork<?> second = Objects.requireNonNull(few.get(1), "a task");
            joiner.push(second, true, false);
            joiner.runFirst(first);
            joiner.complete(second);
            assert first.hasEnded() && second.hasEnded();
            first.result();
            second.result();
            return;
        }
        Object[] all = tasks.toArray();
        if (all.length == 0) {
            return;
        }
        for (Object task : all) {
            Objects.requireNonNull(task, "a task");
        }
        try {
            for (int i = all.length - 1; i > 0; i--) {
                joiner.push((Fork<?>) all[i], true, false);
            }
        } catch (OutOfMemoryError | StackOverflowError e) {
            joiner.fenceAndSignal();
            throw e;
        }
        joiner.runFirst((Fork<?>) all[0]);
        for (int i = 1; i < all.length; i++) {
            Fork<?> task = (Fork<?>) all[i];
            if (!task.hasEnded()) {
                joiner.complete(task);
            }
        }
        for (Object task : all) {
            ((Fork<?>) task).result();
        }
    }

    public static boolean isDone(Fork<?> task) {
        return task.hasEnded();
    }

    /**
     * Whether the caller is a worker with too few forks for thieves, or one whose next fork will fail and so end its
     * recursion.
     */
    public static boolean worthForking() {
        return WorkerThread.mayWantFork() && required().wantsFork();
    }

    private boolean hasTooFewForks() {
        return forks.size() < forkReserve && worker.pool.hasThieves();
    }

    boolean wantsFork() {
        if (hasTooFewForks()) {
            return true;
        }
        if (!(worker.thread instanceof WorkerThread thread)) {
            return isStopped(scope);
        }
        isKnownToRun = false; // So that the next join, which shortens the deque, clears the thread's flag.
        thread.hasEnoughForks = true;
        if (hasTooFewForks() || isStopped(scope)) {
            thread.hasEnoughForks = false;
        }
        return !thread.hasEnoughForks;
    }

    /**
     * Clears {@link #isKnownToRun} and the thread's {@code hasEnoughForks}, the two flags that let a join skip its
     * checks. Any thread calls this after a steal from this worker, a cancel, a stop, a resize or a change of scope.
     * Only the worker sets a flag, and it then makes a fence and checks again, so it misses none of these events.
     */
    void forgetFindings() {
        isKnownToRun = false;
        if (worker.thread instanceof WorkerThread thread && thread.hasEnoughForks) {
            thread.hasEnoughForks = false;
        }
    }

    /** Whether the forks of a scope must no longer start. */
    boolean isStopped(Scope forkScope) {
        return forkScope.job.cancelled || lifecycle.isStopping();
    }

    void forkAndSignal(Fork<?> task, boolean awaited) {
        push(task, awaited, true);
        signal();
    }

    /**
     * Pushes a task unless it has been forked or submitted. If this throws, it has not pushed the task.
     *
     * @param fenced false if the caller will make a full fence before it signals
     */
    private void push(Fork<?> task, boolean awaited, boolean fenced) {
        if (task.origin != null) {
            return;
        }
        if (!hasForked) {
            hasForked = true;
            worker.runner.needsAttention = true;
        }
        if (awaited) {
            task.awaited = true;
        }
        VarHandle.releaseFence();
        task.origin = scope;
        try {
            if (fenced) {
                forks.push(task);
            } else {
                forks.pushUnfenced(task);
            }
        } catch (StackOverflowError | OutOfMemoryError e) {
            task.awaited = false;
            task.origin = null; // With an origin and no entry, the task could never be forked.
            throw e;
        }
    }

    /**
     * Calls a thief, if one is needed, for what has been pushed. A full fence must come between the push and this call.
     */
    void signal() {
        if (WorkerCounts.needsSignal(idleCounts.get())) {
            worker.pool.signals.afterFork(worker);
        }
    }

    private void fenceAndSignal() {
        VarHandle.fullFence();
        signal();
    }

    /** Completes the first task of an {@code invokeAll}. Its claim serves as the fence for the pushes of the others. */
    void runFirst(Fork<?> task) {
        if (task.origin != null || !task.claim()) {
            fenceAndSignal();
            JoinWait.await(task, this);
            return;
        }
        try {
            signal(); // Model check: signal-after-first-claim
            task.run();
        } catch (StackOverflowError | OutOfMemoryError e) {
            if (task.state == Awaitable.RUNNING) {
                task.outcome = e;
                task.state = Awaitable.FAILED;
            }
        }
    }

    /** Returns once the task has ended. The usual case is that it is the newest fork of the present scope. */
    void complete(Fork<?> task) {
        if (task.origin != scope || (!isKnownToRun && isPresentScopeStopped())) {
            JoinWait.await(task, this);
            dropSpentForks();
        } else if (forks.popAndClaim(task, Fork.CLAIM)) {
            try {
                task.run();
            } catch (StackOverflowError e) {
                if (task.state == Awaitable.RUNNING) {
                    task.outcome = e;
                    task.state = Awaitable.FAILED;
                }
            }
            if (task.liesOnSpent) {
                dropSpentForks();
            }
        } else {
            if (!task.tryRun(null)) {
                JoinWait.await(task, this);
            }
            dropSpentForks();
        }
    }

    private boolean isPresentScopeStopped() {
        forgetFindings();
        isKnownToRun = true;
        VarHandle.fullFence();
        if (isStopped(scope)) {
            isKnownToRun = false;
            return true;
        }
        return false;
    }

    /**
     * Drops the spent entries that a join may have left at the newest end of the deque. If an unclaimed fork lies on
     * top of them, it is marked so that its own join tries again.
     */
    private void dropSpentForks() {
        Fork<?> newest = forks.peek();
        if (newest != null && newest.state != Awaitable.NEW) {
            forks.dropSpent();
        } else if (newest != null) {
            newest.liesOnSpent = true;
        }
    }

    /**
     * Runs or cancels a fork in a new scope, where its joiners can help with the forks that it makes. It says whether
     * the fork was an unstarted one of this pool.
     */
    boolean runInNewScope(Fork<?> task) {
        Fork.Origin origin = task.origin;
        VarHandle.acquireFence();
        if (!(origin instanceof Scope forkScope) || forkScope.pool() != worker.pool || task.state != Awaitable.NEW) {
            return false;
        }
        if (isStopped(forkScope)) {
            task.cancelUnstarted();
            return true;
        }
        Scope outer = scope;
        Scope inner = outer.openForTaskOf(forkScope);
        scope = inner;
        forgetFindings();
        try {
            task.tryRun(inner);
        } finally {
            scope = outer;
            forgetFindings();
        }
        return true;
    }

    /** Whether some thread has nothing to do, and would find nothing to take here. */
    boolean isThiefWaiting() {
        Pool pool = worker.pool;
        return pool.hasThieves()
                && (pool.idle.hasSlack() || pool.spinningJoiners.get() > 0)
                && pool.settings.rules().toSteal(forks.size() + 1) == 0;
    }
}
