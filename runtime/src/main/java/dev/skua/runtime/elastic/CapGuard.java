package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import dev.skua.runtime.metrics.Counters;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/**
 * Doubles the default cap on spares when it alone stops progress, in a fixed pool or an elastic one. That is when no
 * task has started for a second, and every thread waits for a future, a latch or a lock. A sleep or I/O ends by itself,
 * and so does not count. But a few such threads, say one that accepts connections, must not keep the rest waiting for
 * good, so after ten seconds a majority is enough.
 *
 * <p>The guard has a thread only while the cap keeps a task waiting.
 */
public final class CapGuard implements Runnable {
    /** Each thread takes about 100 kB of memory, and common limits on a user's threads begin not far above. */
    private static final int HIGHEST_CAP = 4096;

    private static final long LOOK_NANOS = 100_000_000;
    private static final long ALL_WAIT_NANOS = 1_000_000_000;
    private static final long MOST_WAIT_NANOS = 10 * ALL_WAIT_NANOS;

    private final Pool pool;
    private final AtomicBoolean hasThread = new AtomicBoolean();

    public CapGuard(Pool pool) {
        this.pool = pool;
    }

    /** Starts the guard's thread unless it runs. The caller has just seen the cap keep a task waiting. */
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
                watchWhileHeld();
            } catch (OutOfMemoryError e) {
                // The look below starts it again.
            }
            hasThread.set(false);
        } while (isHeld() && hasThread.compareAndSet(false, true));
    }

    private boolean isHeld() {
        return pool.idle.isHeldByCap() && pool.signals.anyStealable();
    }

    private void watchWhileHeld() {
        long picked = -1;
        long sinceNanos = 0;
        do {
            long now = System.nanoTime();
            long pickedNow = pool.registry.sumOf(Counters.PICKED);
            if (pickedNow != picked) {
                picked = pickedNow;
                sinceNanos = now;
            } else if (pool.idle.maxSpares() < HIGHEST_CAP && isStandstill(now - sinceNanos)) {
                giveWay();
                sinceNanos = now;
            }
            Thread.interrupted();
            LockSupport.parkNanos(this, LOOK_NANOS);
        } while (pool.idle.isAtCap() && pool.signals.anyStealable());
    }

    private boolean isStandstill(long nanos) {
        if (nanos < ALL_WAIT_NANOS || !pool.idle.hasVacancy()) {
            return false;
        }
        Worker[] all = pool.registry.all();
        int othersAllowed = nanos < MOST_WAIT_NANOS ? 0 : all.length / 2;
        for (int i = 0; i < all.length && othersAllowed >= 0; i++) {
            Thread thread = all[i].thread();
            othersAllowed -= all[i].isIdle() || (thread != null && ThreadFacts.waitsForOthers(thread)) ? 0 : 1;
        }
        return othersAllowed >= 0;
    }

    private void giveWay() {
        int raised = Math.min(2 * pool.idle.maxSpares(), HIGHEST_CAP);
        try {
            CapReport.logRise(pool, raised);
        } finally {
            pool.idle.raiseCap(raised);
            pool.signals.repeatAll();
        }
    }
}
