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

    final boolean spare;
    volatile State state;

    /** Its neighbours in a stack of idle threads. Guarded by the {@link IdleWorkers}. */
    @Nullable
    Parker older;

    @Nullable
    Parker newer;

    private volatile @Nullable Thread thread;

    Parker(boolean spare, State state) {
        this.spare = spare;
        this.state = state;
    }

    /** Names the thread that a wake-up must unpark. It must call this before it first reads its state. */
    public void adopt(Thread owner) {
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

    public boolean isBlocked() {
        return state == State.BLOCKED;
    }
}
