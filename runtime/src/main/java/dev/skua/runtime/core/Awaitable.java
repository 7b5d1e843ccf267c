package dev.skua.runtime.core;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * The state that tasks and futures have in common. A thread <em>claims</em> one by a compare-and-set of the state to
 * {@link #RUNNING}, and only that thread runs it. An entry in a queue is therefore only an offer. Once its task has
 * been claimed, the entry is <em>spent</em>, and whoever finds it drops it.
 *
 * <p>Users' classes inherit from this one, so every member is private to the package.
 */
abstract class Awaitable {
    /** Not claimed. A task in this state may have been forked, but a future is in no queue. */
    static final byte NEW = 0;
    /** A future that one thread is putting in a queue or taking back. A cancel waits for that. */
    static final byte ENTERING = 1;
    /** A future that waits in a queue. */
    static final byte QUEUED = 2;

    static final byte RUNNING = 3;
    static final byte SUCCEEDED = 4;
    static final byte FAILED = 5;
    /** A cancelled future whose canceller may still interrupt its job. */
    static final byte CANCELLING = 6;

    static final byte CANCELLED = 7;

    private static final VarHandle STATE;

    static {
        try {
            STATE = MethodHandles.lookup().findVarHandle(Awaitable.class, "state", byte.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("state", e);
        }
    }

    /**
     * A byte, so that it shares a word with a task's flags. With an int, tasks of two more fields take a quarter more
     * memory.
     */
    volatile byte state;
    /**
     * The result or the failure, once the state is final. Before that, it may hold the {@link Scope} in which the task
     * runs, so that a joiner or a canceller can find the thread. Only the claim's holder writes it.
     */
    @Nullable
    Object outcome;
    /** Set by a thread before it parks in {@link Waiter}. */
    volatile boolean hasWaiters;

    /**
     * Makes each VarHandle call of this class once, ahead of need. The first call from each call site allocates, and so
     * could fail on a full heap.
     */
    final void linkStateAccess() {
        setStateRelease(NEW);
        casState(NEW, CANCELLED);
    }

    final boolean hasEnded() {
        return state >= SUCCEEDED;
    }

    final boolean casState(byte expected, byte next) {
        return STATE.compareAndSet(this, expected, next);
    }

    final void setStateRelease(byte next) {
        STATE.setRelease(this, next);
    }

    /** Must be called after any change of state that waiters must see. */
    final void wakeWaiters() {
        if (hasWaiters) {
            Waiter.wakeAll(this);
        }
    }

    /** Whether a waiter has no more reason to stay parked. */
    boolean endsWait() {
        return hasEnded();
    }

    /** Whether a worker of the pool could run a queued job to end its wait. */
    abstract boolean awaitsQueuedJob(Pool pool);
}
