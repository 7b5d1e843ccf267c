package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import java.util.concurrent.locks.LockSupport;

/**
 * Tells from outside whether one worker thread is blocked. The thread makes this object; after that only the watcher
 * uses it.
 *
 * <p>A park, a monitor or a sleep shows in the thread's state. I/O does not, but the thread's CPU time stands still. So
 * does that of a thread which the system has merely descheduled, and a thread that has been unparked keeps its state
 * until it gets a core. Linux says which is which; elsewhere, still CPU time must last longer before it counts.
 */
final class Vitals {
    /** Several of Linux's time slices. With it, a stand-in for a socket read measured 35 ms. */
    private static final long STILL_NANOS = 30_000_000;

    /** Several of the 16 ms in which Windows counts CPU time. It is not measured, since that needs another system. */
    private static final long STILL_NANOS_UNCONFIRMED = 90_000_000;

    /**
     * For a thread that is held inside the JVM, as by a class initializer. Most often it waits for the collector, which
     * more threads would make worse: with 30 ms here, 32 workers that only allocated grew to 94 threads.
     */
    private static final long STILL_NANOS_IN_JVM = 1_000_000_000;

    /**
     * A thread that uses less than this part of the time is still, so that a trickle of input does not hide its wait.
     */
    private static final int STILL_BELOW_ONE_IN = 20;

    /** A pause of the whole JVM is one long gap between two looks, so it takes many to make a spell. */
    private static final int STILL_LOOKS = 8;

    private final Pool pool;
    private final Thread thread = Thread.currentThread();
    private final KernelState kernel = KernelState.ofCaller();

    private boolean looked;
    private boolean wasWaiting;
    private int stillLooks;
    private long stillSinceNanos;
    private long cpuAtStartNanos;

    Vitals(Pool pool) {
        this.pool = pool;
    }

    boolean isOfCaller() {
        return thread == Thread.currentThread();
    }

    /** Starts afresh, after a time in which the worker was not watched. */
    void forget() {
        looked = false;
    }

    /** Looks at a thread that counts as busy. */
    boolean isBlocked(long now) {
        boolean follows = looked;
        looked = true;
        boolean waiting = thread.getState() != Thread.State.RUNNABLE;
        if (!follows || !(waiting || isStill(now)) || kernel.isRunnable() || (waiting && waitsForPool())) {
            wasWaiting = waiting && !follows;
            startSpell(now);
            return false;
        }
        boolean blocked =
                (waiting && wasWaiting) || (++stillLooks >= STILL_LOOKS && isLongEnough(now - stillSinceNanos));
        wasWaiting = waiting;
        if (blocked) {
            startSpell(now);
        }
        return blocked;
    }

    private boolean isLongEnough(long stillNanos) {
        return stillNanos >= STILL_NANOS_IN_JVM
                || (stillNanos >= (kernel.isKnown() ? STILL_NANOS : STILL_NANOS_UNCONFIRMED)
                        && ThreadFacts.mayBeInNative(thread));
    }

    /** Looks at a thread that counts as stalled, now and then. */
    boolean hasResumed(long now) {
        if (now - stillSinceNanos < STILL_NANOS) {
            return false;
        }
        boolean resumed = thread.getState() == Thread.State.RUNNABLE && (!isStill(now) || kernel.isRunnable());
        startSpell(now);
        looked = false;
        return resumed;
    }

    /** Whether it is on its way out of one of the pool's own parks, or waits for one of its short locks. */
    private boolean waitsForPool() {
        Object blocker = LockSupport.getBlocker(thread);
        return pool.isOwnLock(
                thread.getState() == Thread.State.BLOCKED
                        ? ThreadFacts.monitorClassOf(thread)
                        : blocker == null ? "" : blocker.getClass().getName());
    }

    private boolean isStill(long now) {
        long cpu = ThreadFacts.cpuNanosOf(thread);
        return cpu < 0
                ? kernel.isKnown() && !kernel.isRunnable()
                : (cpu - cpuAtStartNanos) * STILL_BELOW_ONE_IN <= now - stillSinceNanos;
    }

    private void startSpell(long now) {
        stillLooks = 0;
        stillSinceNanos = now;
        cpuAtStartNanos = ThreadFacts.cpuNanosOf(thread);
    }
}
