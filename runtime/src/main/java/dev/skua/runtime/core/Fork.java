package dev.skua.runtime.core;

import java.util.concurrent.CancellationException;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A task of a fork/join computation: its claim, its run and its end. {@link Joiner} decides who tries to run it.
 *
 * @param <T> the type of the result
 */
public abstract class Fork<T extends @Nullable Object> extends Awaitable {
    /** Where a task was handed to a pool: the scope of its fork, or the job that has it as its root. */
    sealed interface Origin permits Scope, RootJob {
        /** Null for a job that is in no pool. */
        @Nullable
        Pool pool();
    }

    static final Predicate<Fork<?>> IS_SPENT = task -> task.state != NEW;
    static final Predicate<Fork<?>> CLAIM = Fork::claim;

    /** Set by the first fork or submission, after a release fence. Another thread reads it before an acquire fence. */
    @Nullable
    Origin origin;
    /**
     * Whether the forker cannot return before the task has ended, as in {@code invokeAll}. Written before the origin.
     */
    boolean awaited;

    /**
     * Whether spent entries lie under this task's entry in the deque, so that its join should clear them away. Only the
     * deque's owner uses it.
     */
    boolean liesOnSpent;

    protected Fork() {}

    /** Does the work. */
    protected abstract T compute();

    /**
     * Runs and ends a task that the caller has claimed. This is kept small, since the compiler then inlines it where
     * the task's class is known; one method that also claimed measured a fifth slower.
     *
     * <p>The call itself can overflow the stack. A caller catches that and fails the task by writing its fields, which
     * needs no stack.
     */
    final void run() {
        byte ending = SUCCEEDED;
        try {
            outcome = compute();
        } catch (Throwable failure) {
            outcome = failure;
            ending = FAILED;
        }
        // With no fence between these two, the task can miss a waiter that comes just now. Waiters look again by
        // themselves.
        setStateRelease(ending);
        wakeWaiters();
    }

    /**
     * Runs the task if the caller is the first to claim it, and says whether it did.
     *
     * @param helpScope the scope in which joiners can find the task's forks, or null if they need not
     */
    final boolean tryRun(@Nullable Scope helpScope) {
        if (!claim()) { // Model check: claim-before-running
            return false;
        }
        if (helpScope != null) {
            outcome = helpScope;
        }
        try {
            run();
        } catch (StackOverflowError e) {
            if (state == RUNNING) {
                outcome = e;
                state = FAILED;
            }
        }
        return true;
    }

    final boolean claim() {
        return casState(NEW, RUNNING);
    }

    /** Fails the task unless it has been claimed. */
    final void cancelUnstarted() {
        failUnstarted(cancellation());
    }

    final void failUnstarted(Throwable failure) {
        if (claim()) {
            outcome = failure;
            state = FAILED;
            wakeWaiters();
        }
    }

    static CancellationException cancellation() {
        return new CancellationException("the task was cancelled before it started");
    }

    /** Returns the result of a task that has ended, or throws what it threw. */
    @SuppressWarnings({"unchecked", "NullAway"}) // The outcome of a task that succeeded is what compute returned.
    final T result() {
        if (state == FAILED) {
            throw Fork.<RuntimeException>rethrow((Throwable) outcome);
        }
        return (T) outcome;
    }

    @SuppressWarnings("unchecked") // Passes on a checked exception that compute threw without declaring it.
    static <E extends Throwable> RuntimeException rethrow(Throwable failure) throws E {
        throw (E) failure;
    }

    @Override
    final boolean endsWait() {
        return hasEnded() || (origin instanceof RootJob<?> job && job.hasAbandoned(this));
    }

    @Override
    final boolean awaitsQueuedJob(Pool pool) {
        return origin instanceof RootJob<?> job && job.awaitsQueuedJob(pool);
    }
}
