package dev.skua.runtime.join;

import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The state of a task. Whoever moves it to running by a compare-and-set runs the task, and nobody else does. So an entry
 * in a deque is only an offer: a joiner can claim its target wherever it waits, and the entry is then dropped by whoever
 * meets it.
 *
 * <p>Users' classes inherit from this one, so all but {@link #compute} is private to the package, behind {@link Joins}.
 *
 * @param <T> the type of the result
 */
public abstract class Fork<T extends @Nullable Object> {
    /** Not started. It has been forked if it has a scope. */
    static final int NEW = 0;

    /** The root of a job that waits in a queue. Only that job may start it. */
    static final int SUBMITTED = 1;

    /** The root of a job that {@code shutdownNow} has returned. */
    static final int RETURNED = 2;

    static final int RUNNING = 3;
    static final int SUCCEEDED = 4;
    static final int FAILED = 5;

    @SuppressWarnings("rawtypes") // A class literal has no type arguments.
    private static final AtomicIntegerFieldUpdater<Fork> STATE =
            AtomicIntegerFieldUpdater.newUpdater(Fork.class, "state");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<Fork, @Nullable Scope> SCOPE =
            AtomicReferenceFieldUpdater.newUpdater(Fork.class, Scope.class, "scope");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<Fork, @Nullable WaitSet> WAITERS =
            AtomicReferenceFieldUpdater.newUpdater(Fork.class, WaitSet.class, "waiters");

    volatile int state;

    /** Set by the first fork or submission. A joiner that reads it sees what came before that. */
    volatile @Nullable Scope scope;

    /** Whether its forker is bound to wait for it, as {@code invokeAll} is. Written before the scope. */
    boolean awaitedByForker;

    /** The result or the failure once done. Before that, a {@link Trail} if a thief runs the task. */
    @Nullable
    Object outcome;

    private volatile @Nullable WaitSet waiters;

    protected Fork() {}

    /** Does the work. */
    protected abstract T compute();

    final boolean hasEnded() {
        return state >= SUCCEEDED;
    }

    final boolean move(int from, int to) {
        return state == from && STATE.compareAndSet(this, from, to);
    }

    final void enter(Scope newScope) {
        SCOPE.lazySet(this, newScope);
    }

    /**
     * Runs the task if it is in the state {@code from} and the caller is the first to claim it, and says whether it did.
     *
     * @param joiner the caller's, or null outside a pool
     * @param within the scope of what the task forks, or null to keep the caller's; the task is cancelled if it has stopped
     * @param trail where joiners can help, if they are to
     */
    final boolean tryRun(int from, @Nullable Joiner joiner, @Nullable Scope within, @Nullable Trail trail) {
        if (!move(from, RUNNING)) {
            return false;
        }
        // From here on, every call is inside a try: a stack overflow must not leave the task running for ever.
        Scope outer = joiner == null ? null : joiner.scope;
        int ending = SUCCEEDED;
        try {
            if (joiner != null && within != null) {
                if (within != outer) {
                    joiner.scope = within;
                }
                if (trail != null) {
                    outcome = trail;
                } else {
                    joiner.dropEntryOf(this);
                }
                if (within.isStopped()) {
                    throw cancellation();
                }
            }
            outcome = compute();
        } catch (Throwable failure) {
            outcome = failure;
            ending = FAILED;
        }
        if (joiner != null && outer != null && joiner.scope != outer) {
            joiner.scope = outer;
        }
        // A volatile write and then a volatile read, against the reverse in waitSet's callers: no waiter is missed.
        state = ending;
        WaitSet waiting = waiters;
        if (waiting != null) {
            try {
                waiting.close();
            } catch (StackOverflowError e) {
                if (joiner != null) {
                    waiting.nextOwed = joiner.owed;
                    joiner.owed = waiting;
                }
            }
        }
        return true;
    }

    static CancellationException cancellation() {
        return new CancellationException("the task was cancelled before it started");
    }

    /** Fails a root that will never get its turn. */
    final void abandon() {
        CancellationException failure = cancellation();
        if (move(SUBMITTED, RUNNING) || move(RETURNED, RUNNING)) {
            outcome = failure;
            state = FAILED;
            wakeWaiters();
        }
    }

    /** The set to wait in. The caller must read the state again before it does. */
    final WaitSet waitSet() {
        while (true) {
            WaitSet present = waiters;
            if (present != null) {
                return present;
            }
            WAITERS.compareAndSet(this, null, new WaitSet());
        }
    }

    /** Follows a change of the state that waiters must see. */
    final void wakeWaiters() {
        WaitSet waiting = WAITERS.getAndSet(this, null);
        if (waiting != null) {
            waiting.close();
        }
    }
}
