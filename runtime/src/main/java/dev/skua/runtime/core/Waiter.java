package dev.skua.runtime.core;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A thread that is parked until a task or a future ends. Waiters are kept in one table for all pools, as a kernel keeps
 * the waiters of futexes, so that a task needs only a flag for them.
 *
 * <p>A waiter enters the table, sets the flag and then reads the state. The thread that ends the task writes the state
 * and then reads the flag. That thread can still fail to wake a waiter, since a task ends with no fence and any call
 * can overflow the stack. So <em>every waiter also looks again by itself</em>, at intervals that double up to a second.
 * See EndAgainstWaiter.
 */
final class Waiter {
    static final long FOREVER = Long.MAX_VALUE;

    /** The first timed park on a task. A task's end can miss a waiter, which then wakes about this much later. */
    private static final long FIRST_SLEEP_ON_TASK_NANOS = 1_000_000;
    /** A future ends with a fence, so only an overflow or a lack of threads needs the look. */
    private static final long FIRST_SLEEP_ON_FUTURE_NANOS = 125_000_000;

    private static final long LONGEST_SLEEP_NANOS = 1_000_000_000;

    /** The waiters whose keys have the same hash, and their lock. */
    static final class Bucket {
        final List<Waiter> waiters = new ArrayList<>();
    }

    private static final Bucket[] TABLE = Stream.generate(Bucket::new).limit(64).toArray(Bucket[]::new);

    private final Thread thread = Thread.currentThread();
    private final Awaitable awaited;
    /** The worker that runs the awaited task, and whose next awaited fork ends the wait. */
    private final @Nullable Worker helped;
    /**
     * Whether this wait makes its worker count as blocked. It does not inside {@code Scheduler.blocking}, which has
     * done so.
     */
    private final boolean blocksWorker;

    private final @Nullable Worker worker;
    private volatile boolean woken;

    private Waiter(Awaitable awaited, @Nullable Worker worker, @Nullable Worker helped) {
        this.awaited = awaited;
        this.worker = worker;
        this.helped = helped;
        blocksWorker = worker != null && !worker.hasAnnouncedWait();
    }

    /**
     * Parks until the wait is over, the thread is interrupted or the time is up. It leaves the interrupt status as it
     * is.
     *
     * @param worker the calling thread's worker, which counts as blocked meanwhile
     * @param helped a worker that is to wake the caller when it has a fork to help with
     * @return whether an untimed wait was ended because no thread can come for the queued job that it waits for
     */
    static boolean park(Awaitable awaited, @Nullable Worker worker, long nanos, @Nullable Worker helped) {
        StackProbe.ensure(2);
        Waiter waiter = new Waiter(awaited, worker, helped);
        try {
            waiter.enter(awaited);
            awaited.hasWaiters = true;
            if (helped != null) {
                waiter.enter(helped);
                helped.hasParkedHelpers = true;
                if (worker != null && JoinWait.findHelpWith(awaited, worker.joiner) != null) {
                    return false;
                }
            }
            return waiter.sleep(nanos);
        } finally {
            waiter.leave(awaited);
            if (helped != null) {
                waiter.leave(helped);
            }
            waiter.unblockWorker();
        }
    }

    private boolean sleep(long nanos) {
        if (nanos <= 0 || isOver()) {
            return false;
        }
        if (blocksWorker && worker != null) {
            worker.block();
        }
        long start = System.nanoTime();
        long interval = awaited instanceof Fork ? FIRST_SLEEP_ON_TASK_NANOS : FIRST_SLEEP_ON_FUTURE_NANOS;
        for (long left = nanos; left > 0 && !isOver(); interval = Math.min(2 * interval, LONGEST_SLEEP_NANOS)) {
            Parking.parkNanos(this, Math.min(left, interval));
            if (worker != null && !isOver() && worker.pool.signals.retryAndLackThread()) {
                if (nanos == FOREVER && worker.pool.settings.runsInPlace() && awaited.awaitsQueuedJob(worker.pool)) {
                    return true;
                }
            }
            left = remaining(nanos, start);
        }
        return false;
    }

    /** A caller's timeout, which is never {@link #FOREVER}, since a timed wait runs nothing in place. */
    static long timeout(long nanos) {
        return Math.max(0, Math.min(nanos, FOREVER - 1));
    }

    /** What is left of a timeout that began at the given reading of the clock. */
    static long remaining(long nanos, long startNanos) {
        return nanos == FOREVER ? nanos : nanos - (System.nanoTime() - startNanos);
    }

    private boolean isOver() {
        if (awaited.endsWait()) { // Model check: waiter-reads-state
            return true;
        }
        return woken || thread.isInterrupted();
    }

    private static Bucket bucketOf(Object key) {
        return TABLE[System.identityHashCode(key) & (TABLE.length - 1)];
    }

    private void enter(Object key) {
        Bucket bucket = bucketOf(key);
        synchronized (bucket) {
            bucket.waiters.add(this);
        }
    }

    /** After this, no waker of that key acts on the waiter's thread. */
    private void leave(Object key) {
        Bucket bucket = bucketOf(key);
        synchronized (bucket) {
            bucket.waiters.remove(this);
        }
    }

    /**
     * Wakes the waiters of a task or a future, or the helpers of a worker. It counts their workers as active at once,
     * so that the pool starts no other job in the time that the wake-up takes.
     */
    static void wakeAll(Object key) {
        Bucket bucket = bucketOf(key);
        synchronized (bucket) {
            for (int i = 0; i < bucket.waiters.size(); i++) {
                Waiter waiter = bucket.waiters.get(i);
                if ((waiter.awaited == key || waiter.helped == key) && !waiter.woken) {
                    waiter.woken = true;
                    waiter.unblockWorker();
                    Parking.unpark(waiter.thread);
                }
            }
        }
    }

    private void unblockWorker() {
        if (blocksWorker && worker != null) {
            worker.unblock();
        }
    }
}
