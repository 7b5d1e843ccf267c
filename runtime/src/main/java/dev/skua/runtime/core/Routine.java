package dev.skua.runtime.core;

import org.jspecify.annotations.Nullable;

/**
 * Where a worker gets its tasks, and how it sleeps. {@link WorkerLoop} keeps the protocols around it. A scheduler's own
 * routine is {@link Dispatch}; this is the one seam at which the live harness puts others.
 */
public interface Routine {
    /** The next task of a busy worker, or null if it must search. */
    @Nullable
    Runnable next();

    /** The next task of a searching worker, or null if it should go idle. */
    @Nullable
    Runnable search();

    /**
     * Waits while the worker is idle, but no longer than until it is unparked. It may return at any time.
     *
     * @return false if the thread has retired
     */
    boolean sleep();
}
