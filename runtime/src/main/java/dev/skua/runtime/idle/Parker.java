package dev.skua.runtime.idle;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** One thread's state in the protocol of {@link IdleWorkers}, which alone changes it. */
public final class Parker {
    enum State {
        IDLE,
        SEARCHING,
        BUSY,
        BLOCKED
    }

    /** The number of a fixed worker, or -1 for a spare. */
    public final int worker;

    final boolean spare;
    volatile State state;

    /** Whether a watcher has found it blocked, whatever its state says. Written under the lock of the {@link IdleWorkers}. */
    volatile boolean stalled;

    /** Whether it has a thread, or one is being started. Written under the same lock. */
    volatile boolean hasThread;

    /** Its neighbours in a stack of idle threads. Guarded by the {@link IdleWorkers}. */
    @Nullable
    Parker older;

    @Nullable
    Parker newer;

    private volatile @Nullable Thread thread;

    Parker(int worker, State state, boolean hasThread) {
        this.worker = worker;
        this.hasThread = hasThread;
        spare = worker < 0;
        this.state = state;
    }

    /** Names the thread that a wake-up must unpark. It must call this before it first reads its state. */
    public void adopt(@Nullable Thread owner) {
        thread = owner;
    }

    /** The thread, once it has started. */
    public @Nullable Thread thread() {
        return thread;
    }

    public void unpark() {
        LockSupport.unpark(thread);
    }

    public boolean isSpare() {
        return spare;
    }

    /** Once this turns false, the thread counts as searching. */
    public boolean isIdle() {
        return state == State.IDLE;
    }

    public boolean isSearching() {
        return state == State.SEARCHING;
    }

    /** Whether it runs a task and has announced no wait. */
    public boolean isBusy() {
        return state == State.BUSY;
    }

    /** Whether it has said that it is blocked. */
    public boolean hasAnnouncedWait() {
        return state == State.BLOCKED;
    }

    public boolean isStalled() {
        return stalled;
    }

    /** Whether it counts as blocked, by its own word or a watcher's. */
    public boolean isBlocked() {
        return state == State.BLOCKED || stalled;
    }

    public boolean hasThread() {
        return hasThread;
    }
}
