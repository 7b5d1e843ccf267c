package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Worker;
import dev.skua.runtime.elastic.ThreadFacts.Blocker;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells from outside whether one worker's thread is blocked. The thread makes this object; after that only the watcher
 * uses it.
 *
 * <p>A park, a monitor or a sleep shows in the thread's state. I/O does not, but the thread's CPU time stands still. So
 * does that of a thread which the system has merely descheduled, and a thread that has been unparked keeps its state
 * until it gets a core. Linux says which is which; elsewhere, still CPU time must last longer before it counts.
 */
final class Vitals {
    /** A thread counts as blocked once it has been seen waiting at every look for this long, and likewise as resumed. */
    static final long VERDICT_NANOS = 1_500_000;

    /**
     * How long CPU time must stand still where the kernel's state of the thread is unknown: several of the 16 ms steps
     * in which Windows counts CPU time. It is not measured, since that needs another system.
     */
    private static final long STILL_NANOS_UNCONFIRMED = 90_000_000;

    /**
     * How long CPU time must stand still for a thread that is held inside the JVM, as by a class initializer. Most
     * often it waits for the collector, which more threads would make worse: with 30 ms here, 32 workers that only
     * allocated grew to 94 threads.
     */
    private static final long STILL_NANOS_IN_JVM = 1_000_000_000;

    /**
     * A thread that uses less than this part of the time is still, so that a trickle of input does not hide its wait.
     */
    private static final int STILL_BELOW_ONE_IN = 20;

    /**
     * A pause of the whole JVM is one long gap between two looks, so CPU time must stand still for this many looks
     * before it counts.
     */
    private static final int STILL_LOOKS = 8;

    /** A blocked thread whose CPU time has not moved for so many looks is not examined again until it does. */
    private static final int SETTLED_LOOKS = 3;

    /** How the names begin of the classes on which the JDK's locks park a thread that wants to acquire them. */
    private static final List<String> LOCK_CLASSES = List.of(
            "java.util.concurrent.locks.Reentrant",
            "java.util.concurrent.locks.StampedLock",
            "java.util.concurrent.Semaphore");

    final Worker worker;
    final Thread thread = Thread.currentThread();
    private final KernelState kernel = KernelState.ofCaller();

    /** Since when the thread's job has had no task waiting or running elsewhere. {@link Survey} keeps this. */
    long leafSinceNanos = System.nanoTime();
    /** Whether the last {@link Survey} counted this thread as a leaf or an ancestor of one. */
    boolean wasNeeded;

    private boolean hasLooked;
    private long lookNanos;
    private long cpuNanos;
    private int unmovedLooks;

    private boolean isWaiting;
    /** The first of the looks that have all found the same. */
    private long sinceNanos;

    private boolean isParked;
    private @Nullable Blocker lock;

    // The present stretch of looks in which the CPU time has hardly moved.
    private int stillLooks;
    private long stillSinceNanos;
    private long cpuAtStartNanos;

    Vitals(Worker worker) {
        this.worker = worker;
    }

    /** Starts afresh, after a time in which the worker was not watched. */
    void forget() {
        hasLooked = false;
        wasNeeded = false;
    }

    /** Looks at the thread of a busy worker, and says whether that took more than reading its CPU time. */
    boolean look(long now) {
        long cpu = ThreadFacts.cpuNanosOf(thread);
        boolean isKnown = hasLooked && cpu >= 0;
        unmovedLooks = isKnown && cpu == cpuNanos ? unmovedLooks + 1 : 0;
        if (hasLooked && (cpu < 0 || (cpu - cpuAtStartNanos) * STILL_BELOW_ONE_IN <= now - stillSinceNanos)) {
            stillLooks++;
        } else {
            stillLooks = 0;
            stillSinceNanos = now;
            cpuAtStartNanos = cpu;
        }
        Thread.State state = thread.getState();
        boolean isSettled = isWaiting && unmovedLooks >= SETTLED_LOOKS;
        boolean computes = isKnown && state == Thread.State.RUNNABLE && 2 * (cpu - cpuNanos) > now - lookNanos;
        boolean waits = isSettled || (!computes && examine(state, cpu, now));
        if (!hasLooked || waits != isWaiting) {
            isWaiting = waits;
            sinceNanos = now;
        }
        hasLooked = true;
        lookNanos = now;
        cpuNanos = cpu;
        return !isSettled && !computes;
    }

    private boolean examine(Thread.State state, long cpu, long now) {
        isParked = state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING;
        lock = null;
        if (kernel.isRunnable()) {
            stillLooks = 0;
            stillSinceNanos = now;
            cpuAtStartNanos = cpu;
            return false;
        }
        if (state == Thread.State.RUNNABLE) {
            long stillNanos = stillLooks >= STILL_LOOKS && (cpu >= 0 || kernel.isKnown()) ? now - stillSinceNanos : 0;
            return stillNanos >= STILL_NANOS_IN_JVM
                    || ((kernel.isKnown() || stillNanos >= STILL_NANOS_UNCONFIRMED)
                            && ThreadFacts.mayBeInNative(thread));
        }
        Blocker blocker = isParked ? ThreadFacts.parkedOn(thread) : ThreadFacts.monitorOf(thread);
        boolean isLock = !isParked;
        for (String prefix : LOCK_CLASSES) {
            isLock |= blocker.className().startsWith(prefix);
        }
        lock = isLock ? blocker : null;
        // The thread may be on its way out of one of the pool's own parks, or wait for one of its short locks.
        return !worker.pool.isOwnLock(blocker.className());
    }

    /** Whether the last look found the thread waiting. */
    boolean isWaiting() {
        return isWaiting;
    }

    /** Whether the thread has run since the look before, as a thread does that goes from one short wait to the next. */
    boolean hasRun() {
        return unmovedLooks == 0;
    }

    boolean isBlocked() {
        return isWaiting && (lookNanos - sinceNanos >= VERDICT_NANOS || waitsForItsChildren());
    }

    boolean hasResumed() {
        return !isWaiting && lookNanos - sinceNanos >= VERDICT_NANOS;
    }

    /**
     * Whether the thread is parked while children of its job wait in its deques. Such a wait is not a brief one, so one
     * look is enough.
     */
    boolean waitsForItsChildren() {
        return isParked && lock == null && worker.tasksOfPresentJob() > 0;
    }

    /** The lock or the semaphore that the thread waits to acquire, or null if it waits for neither. */
    @Nullable
    Blocker lock() {
        return lock;
    }
}
