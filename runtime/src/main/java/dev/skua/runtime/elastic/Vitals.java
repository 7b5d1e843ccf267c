package dev.skua.runtime.elastic;

import dev.skua.runtime.join.Joins;
import java.util.concurrent.locks.LockSupport;

/**
 * Tells from outside whether one worker thread is blocked. The thread makes this object; after that only the watcher uses it.
 *
 * <p>A park, a monitor or a sleep shows in the thread's state. I/O does not, but the thread's CPU time stands still. So
 * does that of a thread which the system has merely descheduled, and a thread that has been unparked keeps its state until
 * it gets a core. Linux says which is which; elsewhere, still CPU time must last longer before it counts.
 */
public final class Vitals {
    /** Several of Linux's time slices, and longer than most of the collector's pauses, in which every thread stands still. */
    private static final long STILL_NANOS = 30_000_000;

    /** Several of the 16 ms in which Windows counts CPU time. It also paces the growth of a pool on a crowded host. */
    private static final long STILL_NANOS_UNCONFIRMED = 90_000_000;

    /** A thread that uses less than this part of the time is still, so that a trickle of input does not hide its wait. */
    private static final int STILL_BELOW_ONE_IN = 20;

    /** Looks that are further apart than this say nothing about the time between them. */
    private static final long LONGEST_GAP_NANOS = 25_000_000;

    private final Thread thread = Thread.currentThread();
    private final KernelState kernel = KernelState.ofCaller();

    private boolean looked;
    private long lookedAtNanos;
    private boolean wasWaiting;
    private long stillSinceNanos;
    private long cpuAtStartNanos;

    /** Starts afresh, after the worker was idle or had announced its wait. */
    void forget() {
        looked = false;
    }

    /** Looks at a thread that counts as busy. */
    boolean isBlocked(long now) {
        boolean follows = looked && now - lookedAtNanos <= LONGEST_GAP_NANOS;
        looked = true;
        lookedAtNanos = now;
        boolean waiting = isWaiting() && !kernel.isRunnable();
        boolean waitedTwice = waiting && wasWaiting && follows;
        wasWaiting = waiting;
        if (!follows || waitedTwice || !isStill(now)) {
            startSpell(now);
            return waitedTwice;
        }
        if (now - stillSinceNanos < (kernel.isKnown() ? STILL_NANOS : STILL_NANOS_UNCONFIRMED)) {
            return false;
        }
        startSpell(now);
        return !kernel.isRunnable() && !waitsForPool();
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

    private boolean isWaiting() {
        return thread.getState() != Thread.State.RUNNABLE && !waitsForPool();
    }

    /** Whether it is on its way out of one of the pool's own parks, or waits for one of its short locks. */
    private boolean waitsForPool() {
        return thread.getState() == Thread.State.BLOCKED
                ? ThreadFacts.monitorClassOf(thread).startsWith("dev.skua.runtime.")
                : Joins.isOwnBlocker(LockSupport.getBlocker(thread));
    }

    private boolean isStill(long now) {
        long cpu = ThreadFacts.cpuNanosOf(thread);
        return cpu < 0
                ? kernel.isKnown() && !kernel.isRunnable()
                : (cpu - cpuAtStartNanos) * STILL_BELOW_ONE_IN <= now - stillSinceNanos;
    }

    private void startSpell(long now) {
        stillSinceNanos = now;
        cpuAtStartNanos = ThreadFacts.cpuNanosOf(thread);
    }
}
