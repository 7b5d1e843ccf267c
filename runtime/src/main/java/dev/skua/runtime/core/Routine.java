package dev.skua.runtime.core;

import dev.skua.runtime.policy.StealRules;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * Where a worker gets its tasks, and how it sleeps. {@link WorkerLoop} keeps the protocols around it. A scheduler's own
 * routine is {@link Dispatcher}; this is the one seam at which the live harness puts others.
 */
public interface Routine {
    /** The harness's thread factory, which also gives the scheduler rules that no public policy has. */
    interface Threads extends ThreadFactory {
        StealRules rules();
    }

    /** The next task of a busy worker, or null if it must search. */
    @Nullable
    Runnable next();

    /**
     * May go on from the task that {@link #next} gave with others of its queue, which is faster than asking for each.
     */
    default void runMore() {}

    /** Whether the worker must run its next task even though the pool has too many active workers. */
    default boolean mustGoOn() {
        return false;
    }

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
