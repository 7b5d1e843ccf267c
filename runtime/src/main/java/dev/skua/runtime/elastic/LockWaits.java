package dev.skua.runtime.elastic;

import dev.skua.runtime.elastic.ThreadFacts.Blocker;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides, for one look of the watcher, which of the threads that wait for a lock get a stand-in. More threads do not
 * make a lock faster, so only the first few waiters of each lock do.
 *
 * <p>The holder may be waiting for a job that is queued behind more jobs that want the lock. So that number doubles
 * again and again while no job ends, unless the holder computes.
 */
final class LockWaits {
    /** Enough for a few jobs that want a lock not to hold up the others. */
    private static final int STAND_INS_PER_LOCK = 4;

    /** A semaphore has no holder, and is as often a signal as a lock. */
    private static final long DOUBLING_NANOS_WITHOUT_HOLDER = 250_000_000;
    /** Longer than most calls that are made under a lock. */
    private static final long DOUBLING_NANOS = 1_000_000_000;

    private static final int MOST_DOUBLINGS = 20;

    private final long standstillNanos;
    private final Map<Blocker, Integer> standInsLeft = new HashMap<>();

    /** Takes the time for which tasks have waited and no job has ended. */
    LockWaits(long standstillNanos) {
        this.standstillNanos = standstillNanos;
    }

    /** Counts a blocked thread, and says whether it gets a stand-in. */
    boolean admits(Vitals blocked) {
        Blocker lock = blocked.lock();
        return lock == null
                || standInsLeft.compute(lock, (same, left) -> (left != null ? left : standInsFor(blocked)) - 1) >= 0;
    }

    private int standInsFor(Vitals waiter) {
        if (standstillNanos < DOUBLING_NANOS_WITHOUT_HOLDER) {
            return STAND_INS_PER_LOCK;
        }
        long doublings =
                switch (ThreadFacts.holderFor(waiter.thread)) {
                    case NONE -> standstillNanos / DOUBLING_NANOS_WITHOUT_HOLDER;
                    case WAITS -> standstillNanos / DOUBLING_NANOS;
                    case COMPUTES -> 0;
                };
        return STAND_INS_PER_LOCK << Math.min(doublings, MOST_DOUBLINGS);
    }
}
