package dev.skua.runtime;

import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.WorkerPort;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Where an eager worker sleeps. */
final class Rest {
    /** Far longer than a write can take to become visible, and short enough to go unnoticed. */
    private static final long SECOND_LOOK_NANOS = 2_000_000;

    private final Pool pool;
    private final Station station;
    private final Chores chores;
    private final @Nullable ArrivalSource source;
    private final WorkerPort port;

    Rest(Pool pool, Station station, Chores chores, @Nullable ArrivalSource source, WorkerPort port) {
        this.pool = pool;
        this.station = station;
        this.chores = chores;
        this.source = source;
        this.port = port;
    }

    boolean hasWork() {
        return !station.jobs.isEmpty()
                || (!pool.lifecycle.isStopping() && (!station.inbox.isEmpty() || pool.hasLootFor(station)));
    }

    /**
     * Parks a resting worker until it is a searcher again, or returns false when the pool has ended.
     *
     * <p>If a busy worker may have pushed a task with no fence, it looks at the queues once more shortly after falling
     * asleep. It also waits that long before it shrinks a deque. Otherwise it sets no timer, which would double the time
     * that it takes to wake.
     */
    boolean park() {
        chores.beforeRest();
        station.counters.add(Counters.PARKS, 1);
        pool.lifecycle.tryTerminate();
        boolean looksAgain = pool.mayMissPush() || chores.canShrink();
        long secondLook = looksAgain ? System.nanoTime() + SECOND_LOOK_NANOS : 0;
        while (station.seat.isResting()) {
            if (hasWork()) {
                pool.idle.resume(station.seat);
            } else if (pool.lifecycle.isTerminated()) {
                return false;
            } else if (source != null) {
                awaitArrival(source);
            } else if (looksAgain && secondLook - System.nanoTime() <= 0) {
                looksAgain = false;
                chores.beforeSleep();
            } else {
                Thread.interrupted();
                if (looksAgain) {
                    LockSupport.parkNanos(pool, secondLook - System.nanoTime());
                } else {
                    LockSupport.park(pool);
                }
            }
        }
        return true;
    }

    private void awaitArrival(ArrivalSource arrivals) {
        long delay = port.attend();
        if (station.jobs.isEmpty() && station.seat.isResting()) {
            Thread.interrupted();
            arrivals.awaitArrival(delay);
        }
    }
}
