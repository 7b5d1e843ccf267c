package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerCounts;
import dev.skua.runtime.core.WorkerThread;
import dev.skua.runtime.metrics.Counters;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Doubles the default cap on spares when it alone stops progress, in a fixed pool or an elastic one. Progress has
 * stopped when no waiting task has had its turn for a second, and every thread waits for a future, a latch or a lock. A
 * sleep or I/O ends by itself, and so does not count. But it may belong to a job which polls, or which accepts
 * connections for ever, so after half a minute the cap doubles whatever the threads wait for. A thread that works
 * beyond the cap counts as waiting, since the cap keeps it from every other task, and what it runs may never end.
 *
 * <p>The guard has a thread only while the cap keeps a task waiting, or the pool is beyond the cap.
 */
public final class CapGuard implements Runnable {
    private static final long LOOK_NANOS = 100_000_000;
    private static final long ALL_WAIT_NANOS = 1_000_000_000;
    private static final long ANY_WAIT_NANOS = 30 * ALL_WAIT_NANOS;

    private final Pool pool;
    private final AtomicBoolean hasThread = new AtomicBoolean();

    public CapGuard(Pool pool) {
        this.pool = pool;
    }

    /** Starts the guard's thread unless it runs. The caller has just seen the cap keep a task waiting, or passed it. */
    @Override
    public void run() {
        if (!hasThread.get() && hasThread.compareAndSet(false, true)) {
            boolean started = false;
            try {
                started = pool.registry.startHelper(() ->
                        WorkerThread.plain(pool.registry.group(), this::guard, pool.settings.name() + "-cap", true));
            } finally {
                if (!started) {
                    hasThread.set(false);
                }
            }
        }
    }

    /** The thread clears its flag and then looks once more, so that it misses no call. */
    private void guard() {
        do {
            try {
                watch();
            } catch (OutOfMemoryError e) {
                // The look below starts it again.
            }
            hasThread.set(false);
        } while (isNeeded() && hasThread.compareAndSet(false, true));
    }

    /**
     * Whether the guard must keep looking. Beyond the cap it always must: there may be no vacancy, and then a task that
     * comes later would not call the guard.
     */
    private boolean isNeeded() {
        return pool.idle.beyondCap() > 0 || (pool.idle.isAtCap() && pool.signals.anyStealable());
    }

    private void watch() {
        long ended = -1;
        long sinceNanos = 0;
        do {
            long now = System.nanoTime();
            long endedNow = pool.registry.sumOf(Counters.TURNS_ENDED);
            if (endedNow != ended || !pool.signals.anyStealable()) {
                ended = endedNow;
                sinceNanos = now;
            } else if (pool.idle.maxSpares() < WorkerCounts.HIGHEST_CAP && isStandstill(now - sinceNanos)) {
                giveWay();
                sinceNanos = now;
            }
            Thread.interrupted();
            LockSupport.parkNanos(this, LOOK_NANOS);
        } while (isNeeded());
    }

    private boolean isStandstill(long nanos) {
        if (nanos < ALL_WAIT_NANOS) {
            return false;
        }
        boolean hasUseForThreads = pool.idle.hasVacancy();
        for (Worker each : pool.registry.all()) {
            Thread thread = each.thread();
            if (each.worksBeyondCap()) {
                hasUseForThreads = true;
            } else if (nanos < ANY_WAIT_NANOS
                    && thread != null
                    && !each.isIdle()
                    && !ThreadFacts.waitsForOthers(thread)) {
                return false;
            }
        }
        return hasUseForThreads;
    }

    private void giveWay() {
        int raised = Math.min(2 * pool.idle.maxSpares(), WorkerCounts.HIGHEST_CAP);
        try {
            CapReport.logRise(pool, raised);
        } finally {
            pool.idle.raiseCap(raised);
            pool.signals.repeatAll();
        }
    }
}
