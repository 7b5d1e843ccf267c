package dev.skua.runtime.join;

import dev.skua.runtime.core.Worker;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * One park of one thread, during which a worker counts as blocked. The thread that wakes it counts it as active again,
 * so that the pool starts no other job in the time that the wake-up takes.
 */
final class Waiter {
    static final long FOREVER = Long.MAX_VALUE;

    /** After a spare has failed to start, how soon a waiter tries again. Hundreds of times the 0.3 ms that a start measured, and no part of any other wake-up. */
    private static final long RETRY_NANOS = 100_000_000;

    volatile boolean woken;

    private final Thread thread = Thread.currentThread();

    /** Null outside a pool, and inside {@code Scheduler.blocking}, whose count is not this wait's to end. */
    private final @Nullable Worker worker;

    private Waiter(@Nullable Worker caller) {
        worker = caller == null || caller.remote.parker.hasAnnouncedWait() ? null : caller;
    }

    /**
     * Parks until one of the sets is closed, the thread is interrupted or the time is up. It may return earlier, and
     * leaves the interrupt status as it is.
     */
    static void park(@Nullable Worker caller, WaitSet first, @Nullable WaitSet second, long nanos) {
        Waiter waiter = new Waiter(caller);
        try {
            first.add(waiter);
            if (second != null) {
                second.add(waiter);
            }
            waiter.park(first, nanos);
        } finally {
            first.remove(waiter);
            if (second != null) {
                second.remove(waiter);
            }
            if (waiter.worker != null) {
                waiter.worker.unblock();
            }
        }
    }

    private void park(Object blocker, long nanos) {
        if (worker == null || woken) {
            sleep(blocker, nanos);
            return;
        }
        worker.block();
        boolean alone = worker.pool.roster.startFailed() && worker.pool.idle.wantsWake();
        sleep(blocker, alone ? Math.min(nanos, RETRY_NANOS) : nanos);
        worker.joiner.lackedStandIn = alone && !woken;
    }

    private void sleep(Object blocker, long limit) {
        if (limit == FOREVER) {
            while (!woken && !thread.isInterrupted()) {
                LockSupport.park(blocker);
            }
            return;
        }
        long start = System.nanoTime();
        for (long left = limit; left > 0 && !woken && !thread.isInterrupted(); ) {
            LockSupport.parkNanos(blocker, left);
            left = limit - (System.nanoTime() - start);
        }
    }

    void wake() {
        woken = true;
        if (worker != null) {
            worker.unblock();
        }
        LockSupport.unpark(thread);
    }
}
