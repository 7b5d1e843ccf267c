package dev.skua.runtime.elastic;

import dev.skua.runtime.elastic.ThreadFacts.Blocker;
import java.util.HashMap;
import java.util.Map;

/**
 * Decides which of the threads that wait for a lock get a spare. More threads do not make a lock faster, so only the
 * first few waiters of each lock do.
 *
 * <p>But the lock may be freed only by a job that is queued behind more jobs that want it. So that number doubles again
 * and again during a <em>standstill</em>, in which tasks wait and none ends. The less the pool does meanwhile, the
 * faster the number doubles.
 */
final class LockWaits {
    /** Enough for a few jobs that want a lock not to hold up the others. */
    private static final int SPARES_PER_LOCK = 4;

    /**
     * The doubling time while every thread waits for a lock, so that none can be its holder, as when a semaphore is
     * used as a signal.
     */
    private static final double DOUBLING_NANOS_IF_ALL_WANT_LOCKS = 0.25e9;
    /**
     * The doubling time while a possible holder waits for something else. Most calls that are made under a lock are
     * shorter.
     */
    private static final double DOUBLING_NANOS_IF_ALL_WAIT = 1e9;
    /** The doubling time while a possible holder computes, which ends by itself unless it is a wait that spins. */
    private static final double DOUBLING_NANOS_IF_ANY_RUNS = 10e9;

    private static final int MOST_DOUBLINGS = 20;

    private final Map<Blocker, Integer> waiters = new HashMap<>();
    private double doublings;

    /**
     * Begins a look of the watcher.
     *
     * @param standstillNanos the time since the last look if that has been a standstill, and otherwise 0
     */
    void begin(long standstillNanos, boolean anyRuns, boolean allWantLocks) {
        waiters.clear();
        double doublingNanos = anyRuns
                ? DOUBLING_NANOS_IF_ANY_RUNS
                : allWantLocks ? DOUBLING_NANOS_IF_ALL_WANT_LOCKS : DOUBLING_NANOS_IF_ALL_WAIT;
        doublings = standstillNanos == 0 ? 0 : doublings + (double) standstillNanos / doublingNanos;
    }

    /** Counts a blocked thread, and says whether it gets a spare. */
    boolean admits(Vitals blocked) {
        Blocker lock = blocked.lock();
        if (lock == null) {
            return true;
        }
        int before = waiters.getOrDefault(lock, 0);
        waiters.put(lock, before + 1);
        return before < SPARES_PER_LOCK << (int) Math.min(doublings, MOST_DOUBLINGS);
    }
}
