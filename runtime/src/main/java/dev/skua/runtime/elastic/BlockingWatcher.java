package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import dev.skua.runtime.metrics.Counters;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that watches an elastic pool's workers while tasks wait. A worker that it finds blocked counts as
 * <em>found blocked</em>, which to the rest of the pool is the same as an announced wait: its tasks are stealable, and
 * it leaves a vacancy. The worker need not consent, since its queues stay its own. The mark ends with the job, so the
 * pool also keeps vacancies for as many blocked workers as {@link Demand} expects.
 *
 * <h2>The watcher is awake whenever a task waits that no searcher will see</h2>
 *
 * This is the argument of {@code IdleWorkers} once more. A thread that performs one of the two duties there, and leaves
 * a task behind with no searcher, wakes the watcher if the pool is marked as unwatched. The watcher sets that mark and
 * then looks at every queue before it sleeps. While it is awake it keeps its own time, so it costs a busy pool's jobs
 * nothing.
 */
public final class BlockingWatcher implements Pool.Watcher {
    /**
     * The usual time between two looks. It takes two looks to find a worker blocked. A look at one worker measured 20
     * us, or 1% of a core.
     */
    private static final long TICK_NANOS = 2_000_000;
    /**
     * The tick after a job was found waiting for its children, since children often wait for children of their own. The
     * tick then doubles at each look, up to {@link #TICK_NANOS}.
     */
    private static final long SHORTEST_TICK_NANOS = TICK_NANOS / 32;
    /**
     * Added to the tick for each thread that had to be examined, which keeps the watcher to about a fifth of a core.
     */
    private static final long NANOS_PER_EXAMINED = 80_000;
    /**
     * Replaces {@link #NANOS_PER_EXAMINED} while the cores are in use, when the watcher would take its time from jobs.
     */
    private static final long NANOS_PER_EXAMINED_IF_BUSY = 400_000;
    /** Added to the tick for each watched thread, examined or not. */
    private static final long NANOS_PER_THREAD = 2_000;
    /** The tick at the cap, where finding a blocked worker sooner would start no spare. */
    private static final long TICK_AT_CAP_NANOS = 10 * TICK_NANOS;
    /** While blocked workers are expected and no task lacks a thread, the watcher recounts them this often. */
    private static final long QUIET_TICK_NANOS = 100_000_000;
    /** When no task has waited and no job has ended for this long, no more blocked workers are expected. */
    private static final long FORGET_NANOS = 2_000_000_000;

    private final Pool pool;
    /** The vitals of each worker that has a thread. */
    private final Map<Worker, Vitals> watched = new ConcurrentHashMap<>();
    /** Written under the lock. */
    private volatile @Nullable Thread thread;

    // Only the watcher's thread uses the rest.
    private final Demand demand = new Demand();
    private final LockWaits lockWaits = new LockWaits();
    private boolean hasReportedCap;
    private long tickNanos = TICK_NANOS;
    private long costNanos;
    private long lastLookNanos;
    private long turnsEnded;
    private long lastEndNanos;
    /** Whether tasks have waited ever since the last look. */
    private boolean tasksHaveWaited;

    public BlockingWatcher(Pool pool) {
        this.pool = pool;
        ThreadFacts.load();
    }

    @Override
    public void watchCaller(Worker worker) {
        watched.put(worker, new Vitals(worker));
    }

    @Override
    public void forgetCaller(Worker worker) {
        Vitals vitals = watched.get(worker);
        if (vitals != null && vitals.thread == Thread.currentThread()) {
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
        LockSupport.parkNanos(this, costNanos + (pool.idle.isAtCap() ? TICK_AT_CAP_NANOS : tickNanos));
        tickNanos = Math.min(2 * tickNanos, TICK_NANOS);
        costNanos = 0;
        if (!pool.anyWaiting()) {
            tasksHaveWaited = false;
            pool.idle.setUnwatched(true);
            return;
        }
        // Under a sharing policy, a vacancy means that a thread is on its way to the waiting tasks.
        if (!(pool.settings.sharesAll() && pool.idle.hasVacancy()) || nanosUntilQuietLook() <= 0) {
            look(true);
        }
        pool.signals.repeatAll();
        if (!hasReportedCap && pool.idle.isHeldByCap()) {
            hasReportedCap = true;
            CapReport.logCap(pool);
        }
    }

    private long nanosUntilQuietLook() {
        return QUIET_TICK_NANOS - (System.nanoTime() - lastLookNanos);
    }

    private void look(boolean tasksWait) {
        long now = System.nanoTime();
        long ended = pool.registry.sumOf(Counters.TURNS_ENDED);
        if (ended != turnsEnded || demand.expected() == 0) {
            lastEndNanos = now;
        }
        long standstillNanos = tasksHaveWaited && ended == turnsEnded ? now - lastLookNanos : 0;
        lastLookNanos = now;
        turnsEnded = ended;
        tasksHaveWaited = tasksWait;
        Survey survey = new Survey(pool, watched.values(), lockWaits, now, standstillNanos);
        demand.update(now, survey, tasksWait);
        if (!tasksWait && now - lastEndNanos >= Math.min(FORGET_NANOS, pool.settings.keepAliveNanos())) {
            demand.forget();
        }
        pool.idle.expectBlocked(demand.expected());
        tickNanos = survey.foundParent ? SHORTEST_TICK_NANOS : tickNanos;
        costNanos = survey.examined * (survey.hasIdleCores() ? NANOS_PER_EXAMINED : NANOS_PER_EXAMINED_IF_BUSY)
                + watched.size() * NANOS_PER_THREAD;
        costNanos = Math.min(costNanos, QUIET_TICK_NANOS);
    }

    /** Returns false if the thread should end. */
    private boolean sleep() {
        long start = System.nanoTime();
        while (pool.idle.isUnwatched() && !pool.lifecycle.isTerminated()) {
            long left = pool.settings.keepAliveNanos() - (System.nanoTime() - start);
            Thread.interrupted();
            if (pool.anyWaiting()) {
                pool.idle.setUnwatched(false);
            } else if (pool.idle.expectsBlocked() && nanosUntilQuietLook() > 0) {
                LockSupport.parkNanos(this, nanosUntilQuietLook());
            } else if (pool.idle.expectsBlocked()) {
                look(false);
                pool.signals.repeatAll();
            } else {
                for (Vitals vitals : watched.values()) {
                    vitals.forget();
                }
                if (left <= 0 && endIfUnwatched()) {
                    return false;
                }
                LockSupport.parkNanos(this, left);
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
