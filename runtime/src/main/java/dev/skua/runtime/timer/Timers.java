package dev.skua.runtime.timer;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.StackProbe;
import dev.skua.runtime.core.Worker;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that wait for their time, and the one thread that moves each to an injector when it is due. That thread runs
 * no job, and exists only while there are timers, or were within the keep-alive time. So workers never look at a timer.
 *
 * <p>A job passes from here to its injector under this lock, and the shutdown protocol reads this set, under the lock,
 * before it reads the queues. So it sees each job in one place or the other, and a pool does not end while a timer is
 * pending.
 */
public final class Timers implements Pool.TimerQueue {
    /** How soon the thread tries again after a full heap has kept it from handing a job over. Any short time does. */
    private static final long RETRY_NANOS = 10_000_000;

    private final Pool pool;

    /** A tree, since unlike a heap in an array it gives back all the memory of what is removed. Guarded by this. */
    private final TreeSet<ScheduledJob<?>> pending = new TreeSet<>();

    /** The periodic jobs that have not ended, be they pending, queued or running. Guarded by this. */
    private final TreeSet<ScheduledJob<?>> periodic = new TreeSet<>(Comparator.comparingLong(job -> job.sequence));

    private long sequence;
    private @Nullable Thread thread;

    /** When the thread will look again by itself. */
    private long wakeAtNanos;

    /** When the last timer went. */
    private long emptySinceNanos;

    public Timers(Pool pool) {
        this.pool = pool;
    }

    /**
     * Accepts a job for later.
     *
     * @param periodNanos 0 for a job that runs once
     * @param fixedRate whether the period runs from start to start, and not from end to start
     */
    public <T extends @Nullable Object> ScheduledFuture<T> schedule(
            Callable<T> job, long delayNanos, long periodNanos, boolean fixedRate) {
        StackProbe.ensure();
        synchronized (this) {
            pool.lifecycle.checkRunning();
            if (thread == null && !pool.registry.startHelper(this::newThread)) {
                thread = null;
                throw new RejectedExecutionException("the scheduler could not start the thread of its timers");
            }
            ScheduledJob<T> scheduled = new ScheduledJob<>(this, job, delayNanos, periodNanos, fixedRate, sequence++);
            try {
                if (scheduled.isPeriodic()) {
                    periodic.add(scheduled);
                }
                add(scheduled);
            } catch (OutOfMemoryError e) {
                periodic.remove(scheduled);
                throw e;
            }
            return scheduled;
        }
    }

    private Thread newThread() {
        thread = pool.registry.newHelperThread(this::run, "timer");
        wakeAtNanos = System.nanoTime();
        emptySinceNanos = wakeAtNanos;
        return thread;
    }

    private void add(ScheduledJob<?> job) {
        pending.add(job);
        if (job.dueNanos - wakeAtNanos < 0) {
            wakeAtNanos = job.dueNanos;
            LockSupport.unpark(thread);
        }
    }

    /** Sets a periodic job for its next run, and says whether it may have one. */
    synchronized boolean rearm(ScheduledJob<?> job) {
        if (job.isDone() || !pool.lifecycle.isRunning()) {
            return false;
        }
        pending.remove(job); // Its owner may have run it by hand.
        job.advance();
        add(job);
        return true;
    }

    /** Lets go of a job that has ended or been cancelled. */
    void forget(ScheduledJob<?> job) {
        boolean wasLast;
        synchronized (this) {
            boolean wasPending = pending.remove(job);
            wasLast = (periodic.remove(job) || wasPending) && isEmpty();
            if (wasLast) {
                emptySinceNanos = System.nanoTime();
                if (wakeAtNanos - emptySinceNanos > pool.settings.keepAliveNanos()) {
                    LockSupport.unpark(thread);
                }
            }
        }
        if (wasLast) {
            pool.lifecycle.tryTerminate();
        }
    }

    @Override
    public synchronized boolean isEmpty() {
        return pending.isEmpty() && periodic.isEmpty();
    }

    boolean isRunning() {
        return pool.lifecycle.isRunning();
    }

    @Override
    public synchronized int size() {
        return pending.size();
    }

    @Override
    public void cancelPeriodic() {
        for (ScheduledJob<?> job = firstPeriodic(); job != null; job = firstPeriodic()) {
            job.cancel(false);
            forget(job); // It may be ending on another thread just now.
        }
    }

    private synchronized @Nullable ScheduledJob<?> firstPeriodic() {
        return periodic.isEmpty() ? null : periodic.first();
    }

    @Override
    public synchronized void drainTo(List<Runnable> sink) {
        while (!pending.isEmpty()) {
            sink.add(pending.first());
            pending.remove(pending.first());
        }
        periodic.clear();
    }

    @Override
    public synchronized void unpark() {
        LockSupport.unpark(thread);
    }

    private void run() {
        for (long nanos = 0; nanos >= 0; ) {
            Thread.interrupted();
            LockSupport.parkNanos(this, nanos);
            try {
                nanos = step();
            } catch (OutOfMemoryError e) {
                nanos = RETRY_NANOS;
            }
        }
    }

    /** Hands one job over if it is due. Returns the nanoseconds until the next step, or -1 if the thread should end. */
    private long step() {
        Worker holder = pool.admission.workerForOutsider();
        synchronized (this) {
            long now = System.nanoTime();
            if (pending.isEmpty()) {
                long left = periodic.isEmpty()
                        ? pool.settings.keepAliveNanos() - (now - emptySinceNanos)
                        : ScheduledJob.LONGEST_NANOS;
                if (left <= 0 || pool.lifecycle.isTerminated()) {
                    thread = null;
                    return -1;
                }
                wakeAtNanos = now + left;
                return left;
            }
            ScheduledJob<?> first = pending.first();
            if (first.dueNanos - now > 0) {
                wakeAtNanos = first.dueNanos;
                return first.dueNanos - now;
            }
            pool.admission.enqueueDue(holder, first);
            pending.remove(first);
            wakeAtNanos = now;
            emptySinceNanos = now;
        }
        pool.signals.afterInject(holder);
        return 0;
    }
}
