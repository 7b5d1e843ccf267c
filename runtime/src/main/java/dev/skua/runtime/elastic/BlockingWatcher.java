package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that watches an elastic pool's workers while tasks wait. A worker that it finds blocked counts as
 * <em>stalled</em>, which to the rest of the pool is the same as blocked: its tasks are stealable, and it leaves a
 * vacancy. The worker need not consent, since its queues stay its own.
 *
 * <h2>It is awake whenever a task waits that no searcher will see</h2>
 *
 * This is the argument of {@code IdleWorkers} once more. A thread that performs one of the two duties there, and leaves
 * a task behind with no searcher, wakes the watcher if the pool is marked as unwatched. The watcher sets that mark and
 * then looks at every queue before it sleeps. While it is awake it keeps its own time, so it costs a busy pool's jobs
 * nothing.
 */
public final class BlockingWatcher implements Pool.Watcher {
    /** Two looks make a verdict, and a stand-in measured 6 ms. A tick of one worker measured 20 us, or 1% of a core. */
    private static final long TICK_NANOS = 2_000_000;
    /** With no spare left there is no hurry, and there may be hundreds of threads to look at, so a tenth as often. */
    private static final long TICK_AT_CAP_NANOS = 20_000_000;

    private final Pool pool;
    private final CapReport capReport = new CapReport();
    /** Of the workers that have a thread. */
    private final Map<Worker, Vitals> watched = new ConcurrentHashMap<>();
    /** Written under the lock. */
    private volatile @Nullable Thread thread;

    public BlockingWatcher(Pool pool) {
        this.pool = pool;
        ThreadFacts.load();
    }

    @Override
    public void watchCaller(Worker worker) {
        watched.put(worker, new Vitals(pool));
    }

    @Override
    public void forgetCaller(Worker worker) {
        Vitals vitals = watched.get(worker);
        if (vitals != null && vitals.isOfCaller()) {
            watched.remove(worker, vitals);
        }
    }

    @Override
    public synchronized void wake() {
        if (thread != null) {
            unpark();
        } else if (!pool.registry.startHelper(this::newThread)) {
            thread = null;
            pool.idle.setUnwatched(true); // The next signal tries again.
        }
    }

    private Thread newThread() {
        Thread made = WorkerThread.plain(pool.registry.group(), this::run, pool.settings.name() + "-watcher", true);
        thread = made;
        return made;
    }

    @Override
    public void unpark() {
        LockSupport.unpark(thread);
    }

    private void run() {
        for (boolean alive = true; alive && !pool.lifecycle.isTerminated(); ) {
            try {
                Thread.interrupted();
                if (pool.idle.isUnwatched()) {
                    alive = sleep();
                } else {
                    watch();
                }
            } catch (OutOfMemoryError e) {
                LockSupport.parkNanos(this, TICK_NANOS);
            }
        }
    }

    private void watch() {
        LockSupport.parkNanos(this, pool.idle.isAtCap() ? TICK_AT_CAP_NANOS : TICK_NANOS);
        if (!pool.anyWaiting()) {
            watched.values().forEach(Vitals::forget);
            pool.idle.setUnwatched(true);
            return;
        }
        watched.forEach(this::judge);
        pool.signals.repeatAll();
        if (pool.idle.isAtCap() && pool.idle.hasVacancy()) {
            capReport.logOnce(pool);
        }
    }

    private void judge(Worker worker, Vitals vitals) {
        long now = System.nanoTime();
        if (worker.isStalled()) {
            if (vitals.hasResumed(now)) {
                pool.idle.unstall(worker);
            }
        } else if (!worker.isBusy()) {
            vitals.forget();
        } else if (vitals.isBlocked(now) && pool.idle.stall(worker)) {
            pool.signals.afterBlock(worker);
        }
    }

    /** Returns false if the thread should end. */
    private boolean sleep() {
        long start = System.nanoTime();
        while (pool.idle.isUnwatched() && !pool.lifecycle.isTerminated()) {
            long left = pool.settings.keepAliveNanos() - (System.nanoTime() - start);
            if (pool.anyWaiting()) {
                pool.idle.setUnwatched(false);
            } else if (left > 0) {
                Thread.interrupted();
                LockSupport.parkNanos(this, left);
            } else if (endIfUnwatched()) {
                return false;
            }
        }
        return true;
    }

    private synchronized boolean endIfUnwatched() {
        if (pool.idle.isUnwatched()) {
            thread = null;
        }
        return thread == null;
    }
}
