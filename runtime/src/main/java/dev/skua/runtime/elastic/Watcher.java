package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Remote;
import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.WorkerThread;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The thread that watches an elastic pool's workers while tasks wait. One that it finds blocked it counts as
 * <em>stalled</em>, which to the rest of the pool is the same as blocked: its queues are open, and it leaves a vacancy.
 * The worker need not consent, since its queues stay its own.
 *
 * <h2>It is awake whenever a task waits that nobody is bound to see</h2>
 *
 * This is the argument of {@code IdleWorkers} once more. Whoever performs one of its two duties, and leaves a task behind
 * with no searcher to inherit the duty, then reads {@link #isAsleep} and calls {@link #alert}. The watcher writes its
 * state and then looks at every queue before it sleeps. While it is awake it keeps its own time, so a busy pool's jobs pay
 * one read for it, and those of a pool with a worker to spare never wake it.
 */
public final class Watcher {
    /** Two looks make a verdict, and a stand-in measured 6 ms. A tick of one worker measured 20 us, or 1% of a core. */
    private static final long TICK_NANOS = 2_000_000;

    /** With no spare left there is no hurry, and there may be hundreds of threads to look at, so a tenth as often. */
    private static final long TICK_AT_CAP_NANOS = 20_000_000;

    private static final int ABSENT = 0;
    private static final int ASLEEP = 1;
    private static final int AWAKE = 2;

    private final Pool pool;
    private final AtomicInteger state = new AtomicInteger(ABSENT);
    private final CapReport capReport = new CapReport();
    private volatile @Nullable Thread thread;

    public Watcher(Pool pool) {
        this.pool = pool;
        ThreadFacts.load();
    }

    public boolean isAsleep() {
        return state.get() != AWAKE;
    }

    /** Wakes the watcher, or starts it. */
    public void alert() {
        StackRoom.ensure();
        int before = state.getAndSet(AWAKE);
        if (before == ASLEEP) {
            unpark();
        } else if (before == ABSENT && !pool.roster.startHelper(this::newThread)) {
            state.set(ABSENT); // The next alert tries again.
        }
    }

    private Thread newThread() {
        Thread made = WorkerThread.plain(pool.roster.group(), this::run, pool.settings.name() + "-watcher", true);
        thread = made;
        return made;
    }

    /** Lets it see that the pool has ended. */
    public void unpark() {
        LockSupport.unpark(thread);
    }

    private void run() {
        for (boolean alive = true; alive && !pool.lifecycle.isTerminated(); ) {
            try {
                Thread.interrupted();
                if (state.get() == AWAKE) {
                    watch();
                } else {
                    alive = sleep();
                }
            } catch (OutOfMemoryError e) {
                LockSupport.parkNanos(this, TICK_NANOS);
            }
        }
    }

    private void watch() {
        LockSupport.parkNanos(this, pool.idle.isAtCap() ? TICK_AT_CAP_NANOS : TICK_NANOS);
        if (!pool.roster.anyWaiting()) {
            for (Remote each : pool.roster.all()) {
                Optional.ofNullable(each.vitals).ifPresent(Vitals::forget);
            }
            state.set(ASLEEP);
            return;
        }
        for (Remote each : pool.roster.all()) {
            Vitals vitals = each.vitals;
            if (vitals != null) {
                judge(each, vitals, System.nanoTime());
            }
            if (each.parker.isIdle() && each.waiting() > 0) {
                pool.wakeups.offerFromOutside(each); // Its thread may have failed to start.
            }
        }
        pool.wakeups.lookAround(pool.roster.fixed(0));
        if (pool.idle.isAtCap()) {
            capReport.logOnce(pool);
        }
    }

    private void judge(Remote worker, Vitals vitals, long now) {
        if (worker.parker.isStalled()) {
            if (vitals.hasResumed(now)) {
                pool.idle.unstall(worker.parker);
            }
        } else if (!worker.parker.isBusy()) {
            vitals.forget();
        } else if (vitals.isBlocked(now) && pool.idle.stall(worker.parker)) {
            pool.noteBlocked(worker);
        }
    }

    /** Returns false if the thread should end. */
    private boolean sleep() {
        long start = System.nanoTime();
        while (state.get() == ASLEEP && !pool.lifecycle.isTerminated()) {
            long left = pool.settings.keepAliveNanos() - (System.nanoTime() - start);
            if (pool.roster.anyWaiting()) {
                state.set(AWAKE);
            } else if (left > 0) {
                Thread.interrupted();
                LockSupport.parkNanos(this, left);
            } else if (state.compareAndSet(ASLEEP, ABSENT)) {
                return false;
            }
        }
        return true;
    }
}
