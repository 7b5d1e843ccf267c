package dev.skua.runtime.join;

import dev.skua.runtime.core.Worker;
import java.lang.invoke.VarHandle;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The state of a task. Whoever <em>claims</em> it runs it, and nobody else does. So an entry in a deque is only an offer: a
 * joiner can claim its target wherever it waits, and the entry is then dropped by whoever meets it.
 *
 * <h2>The claim favours the task's creator</h2>
 *
 * Most tasks are run by the worker that made them, just as it makes a push or a pop, which has a full fence anyway. So
 * that worker claims by Dekker's flags: it sets {@code bias} before the fence, and has won if {@code contested} is clear
 * after it. Any other thread sets {@code contested}, makes a fence, waits for a creator that is in between to decide, and
 * unless that one has won, claims by a compare-and-set. Of two such threads at least one sees the other's flag.
 *
 * <p>Users' classes inherit from this one, so all but {@link #compute} is private to the package, behind {@link Joins}.
 *
 * @param <T> the type of the result
 */
public abstract class Fork<T extends @Nullable Object> {
    /** Not started, unless its creator has won it. It has been forked if it has a scope. */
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

    private static final byte UNCLAIMED = 0;
    private static final byte CLAIMING = 1;
    private static final byte WON = 2;

    private final @Nullable Joiner creator;

    /** Only the creator writes it. */
    private byte bias;

    private volatile boolean contested;

    volatile int state;

    /** Set by the first fork or submission. A joiner that reads it sees what came before that. */
    volatile @Nullable Scope scope;

    /** Whether its forker is bound to wait for it, as {@code invokeAll} is. Written before the scope. */
    boolean awaitedByForker;

    /** The result or the failure once done. Before that, a {@link Trail} if a thief runs the task. */
    @Nullable
    Object outcome;

    private volatile @Nullable WaitSet waiters;

    protected Fork() {
        Worker worker = Worker.current();
        creator = worker == null ? null : worker.joiner;
    }

    /** For stress tests, whose threads are no workers. */
    Fork(Joiner creator) {
        this.creator = creator;
    }

    /** Does the work. */
    protected abstract T compute();

    final boolean hasEnded() {
        return state >= SUCCEEDED;
    }

    final boolean isMadeBy(Joiner joiner) {
        return creator == joiner;
    }

    /** It may still say so of a task that another thread has just started. */
    final boolean isUnstarted() {
        return state == NEW && bias != WON;
    }

    /** Any thread. A move from {@link #NEW} is a claim. */
    final boolean move(int from, int to) {
        return state == from && (from != NEW || creatorYields()) && STATE.compareAndSet(this, from, to);
    }

    private boolean creatorYields() {
        if (creator == null) {
            return true;
        }
        contested = true;
        VarHandle.fullFence();
        byte seen = bias;
        while (seen == CLAIMING) {
            Thread.yield();
            VarHandle.fullFence();
            seen = bias;
        }
        return seen != WON;
    }

    /**
     * The creator's claim of a task that it has not forked, or has forked in the scope that it is in. A fork whose scope
     * has stopped is left for {@link #tryRun} to cancel. If it wins, it has dropped the task's entry and made a full
     * fence. If not, the task may still be unstarted, and has perhaps lost its entry.
     */
    private boolean claimOwn(Joiner joiner, boolean forked) {
        Scope within = joiner.scope;
        boolean fits = forked ? scope == within && !within.isStopped() : scope == null;
        if (!isMadeBy(joiner) || bias != UNCLAIMED || contested || !fits) {
            return false;
        }
        boolean won = false;
        bias = CLAIMING;
        try {
            if (forked) {
                joiner.dropEntryOf(this);
            } else {
                VarHandle.fullFence();
            }
            won = !contested && state == NEW;
        } finally {
            bias = won ? WON : UNCLAIMED;
        }
        return won;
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
                    joiner.dropSpentEntries();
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

    /**
     * The usual case of {@link #tryRun}, for the creator. It returns false if {@link #claimOwn} does.
     *
     * @param forked whether the task must have been forked, or else must not have been
     * @param announces whether the claim's fence is to serve forks that have yet to be announced
     */
    final boolean tryRunOwn(Joiner joiner, boolean forked, boolean announces) {
        if (!claimOwn(joiner, forked)) {
            return false;
        }
        // As in tryRun, every call from here on is inside a try. So the ending cannot be a method that they share.
        int ending = SUCCEEDED;
        try {
            if (announces) {
                joiner.announce(true);
            }
            if (forked) {
                joiner.dropSpentEntries();
            }
            outcome = compute();
        } catch (Throwable failure) {
            outcome = failure;
            ending = FAILED;
        }
        state = ending;
        WaitSet waiting = waiters;
        if (waiting != null) {
            try {
                waiting.close();
            } catch (StackOverflowError e) {
                waiting.nextOwed = joiner.owed;
                joiner.owed = waiting;
            }
        }
        return true;
    }

    /**
     * A join that ends the task by the same two rules as {@link #tryRun}, but passes the result straight on. For tiny
     * tasks that measured a tenth faster than {@link #tryRunOwn}.
     */
    final T joinAsCreator(Joiner joiner) {
        if (!claimOwn(joiner, true)) {
            Joins.join(this);
            return Joins.result(this);
        }
        try {
            joiner.dropSpentEntries();
            T result = compute();
            outcome = result;
            state = SUCCEEDED;
            return result;
        } catch (Throwable failure) {
            outcome = failure;
            state = FAILED;
            throw failure;
        } finally {
            WaitSet waiting = waiters;
            if (waiting != null) {
                try {
                    waiting.close();
                } catch (StackOverflowError e) {
                    waiting.nextOwed = joiner.owed;
                    joiner.owed = waiting;
                }
            }
        }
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
