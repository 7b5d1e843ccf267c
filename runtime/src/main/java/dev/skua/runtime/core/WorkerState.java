package dev.skua.runtime.core;

import org.jspecify.annotations.Nullable;

/**
 * A worker's place in the protocol of {@link IdleWorkers}, which changes every field but {@link #thread}. Any thread
 * may read them.
 */
public abstract class WorkerState {
    enum State {
        IDLE,
        SEARCHING,
        BUSY,
        /** In a wait that it has announced. */
        BLOCKED
    }

    /** Whether the worker was started as a spare, or has been dismissed. */
    volatile boolean spare;
    /** Whether this was a fixed worker until the pool shrank. It then ends as soon as it can. */
    volatile boolean dismissed;

    volatile State state;
    /** Whether an elastic pool's watcher has found the worker blocked, whatever its state says. */
    volatile boolean foundBlocked;
    /** Whether the worker has a thread, or one is being started. */
    volatile boolean hasThread;
    /** The worker's thread, which sets this field before it first reads the worker's state. */
    volatile @Nullable Thread thread;

    /** The worker's links in the stack of idle workers, and in the list of those that may hold tasks. */
    final WorkerList.Links idleLinks = new WorkerList.Links();

    final WorkerList.Links awakeLinks = new WorkerList.Links();

    /** A spare is made only when a searcher is needed. */
    WorkerState(boolean spare) {
        this.spare = spare;
        state = spare ? State.SEARCHING : State.IDLE;
        hasThread = spare;
    }

    public final @Nullable Thread thread() {
        return thread;
    }

    public final void unpark() {
        Parking.unpark(thread);
    }

    public final boolean isIdle() {
        return state == State.IDLE;
    }

    final boolean isSearching() {
        return state == State.SEARCHING;
    }

    /** Whether the worker runs a task and has announced no wait. */
    public final boolean isBusy() {
        return state == State.BUSY;
    }

    final boolean hasAnnouncedWait() {
        return state == State.BLOCKED;
    }

    public final boolean isFoundBlocked() {
        return foundBlocked;
    }

    /** Whether the worker has announced a wait, or the watcher has found it blocked. */
    public final boolean isBlocked() {
        return state == State.BLOCKED || foundBlocked;
    }
}
