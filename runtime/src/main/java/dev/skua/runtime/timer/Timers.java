package dev.skua.runtime.timer;

import dev.skua.runtime.core.Decorator;
import dev.skua.runtime.core.JobFuture;
import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.StackProbe;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.metrics.Log;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that wait for their time, and the one thread that moves each to an injector when it is due. That thread runs
 * no job, and exists only while there are timers, or were within the keep-alive time. A thread that submits a
 * job from outside also moves the due ones first, so that jobs start in the order of their times.
 *
 * <p>A job passes from here to its injector under this lock, and the shutdown protocol reads this set, under the lock,
 * before it reads the queues. So a shutdown sees each job in one place or the other, and a pool does not end while a
 * timer is pending.
 */
public final class Timers implements Pool.TimerQueue {
    /** How soon the thread tries again after a full heap has kept it from handing a job over. Any short time does. */
    private static final long RETRY_NANOS = 10_000_000;

    private static final int MOST_OVERTAKERS = 8;

    private final Pool pool;

    /** A tree, since unlike a heap in an array it gives back all the memory of what is removed. Guarded by this. */
    private final TreeSet<ScheduledJob<?>> pending = new TreeSet<>();

    /** The periodic jobs that have not ended, be they pending, queued or running. Guarded by this. */
    private final TreeSet<ScheduledJob<?>> periodic = new TreeSet<>(Comparator.comparingLong(job -> job.sequence));

    /** The jobs that have been put in an injector, in that order, until they are seen to have left. Guarded by this. */
    private final Set<ScheduledJob<?>> due = new LinkedHashSet<>();

    private volatile int dueCount;
    /** The due jobs that workers run out of their turn. */
    private final AtomicInteger overtakers = new AtomicInteger();
    /** No pending job is due before this time. */
    private volatile long firstDueNanos;

    private long sequence;
    private @Nullable Thread thread;

    /** When the thread will look again by itself. */
    private long wakeAtNanos;

    /** When the last timer was released or ended. The thread's keep-alive time runs from then. */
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
            Callable<T> submitted, long delayNanos, long periodNanos, boolean fixedRate) {
        Decorator decorator = pool.settings.decorator();
        Callable<T> job = decorator == null ? submitted : decorator.decorate(submitted);
        StackProbe.ensure(2);
        Worker own = pool.ownWorker();
        Worker holder = own != null ? own : pool.admission.workerForOutsider();
        boolean isDue = delayNanos <= 0;
        if (isDue) {
            releaseDue();
        }
        ScheduledJob<T> scheduled;
        synchronized (this) {
            pool.lifecycle.checkRunning();
            if (!isDue || periodNanos != 0) {
                startThread();
            }
            scheduled = new ScheduledJob<>(this, job, delayNanos, periodNanos, fixedRate, sequence++);
            try {
                if (scheduled.isPeriodic()) {
                    periodic.add(scheduled);
                }
                if (isDue) {
                    enqueue(scheduled, holder, own != null);
                } else {
                    add(scheduled);
                }
            } catch (OutOfMemoryError e) {
                periodic.remove(scheduled);
                throw e;
            }
        }
        if (isDue) {
            pool.admission.signal(holder, own != null);
        }
        return scheduled;
    }

    private void startThread() {
        if (thread == null && !pool.registry.startHelper(this::newThread)) {
            thread = null;
            throw pool.admission.rejection("the scheduler could not start the thread of its timers", null);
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
        publish();
        if (job.dueNanos - wakeAtNanos < 0) {
            wakeAtNanos = job.dueNanos;
            LockSupport.unpark(thread);
        }
    }

    /**
     * Copies what other threads need into volatile fields, which they read without the lock. Is called after a change
     * of the sets.
     */
    private void publish() {
        dueCount = due.size();
        if (!pending.isEmpty()) {
            firstDueNanos = pending.first().dueNanos;
        }
        if (pool.admission.hasTimers == pending.isEmpty()) {
            pool.admission.hasTimers = !pending.isEmpty();
        }
    }

    private void enqueue(ScheduledJob<?> job, Worker holder, boolean fromHolder) {
        if (!fromHolder && !job.isQueued()) {
            job.noteInjector(holder.injector);
            due.add(job);
        }
        pool.admission.enqueueDue(job, holder, fromHolder);
        pending.remove(job);
        publish();
    }

    @Override
    public void releaseDue() {
        long now = System.nanoTime();
        while (pool.admission.hasTimers && firstDueNanos - now <= 0) {
            StackProbe.ensure(2);
            Worker holder = pool.admission.workerForOutsider();
            synchronized (this) {
                if (pending.isEmpty() || pending.first().dueNanos - now > 0) {
                    return;
                }
                enqueue(pending.first(), holder, false);
                emptySinceNanos = now;
            }
            pool.admission.signal(holder, false);
        }
    }

    @Override
    public int due() {
        return dueCount;
    }

    @Override
    public boolean mayOvertake() {
        return dueCount > 0 && allowsOvertaker() && firstDue() != null;
    }

    /**
     * Whether one more due job may run out of its turn. Several may at once, since one may wait for long, but only a
     * few, since all may wait for the jobs that they have passed.
     */
    private boolean allowsOvertaker() {
        return overtakers.get() < Math.max(2, Math.min(MOST_OVERTAKERS, pool.idle.maxSpares() / MOST_OVERTAKERS));
    }

    private synchronized @Nullable ScheduledJob<?> firstDue() {
        for (Iterator<ScheduledJob<?>> jobs = due.iterator(); jobs.hasNext(); ) {
            ScheduledJob<?> job = jobs.next();
            if (job.isQueued()) {
                return job;
            }
            jobs.remove();
            publish();
        }
        return null;
    }

    /** A job at the head of its injector need not overtake, except for a thread beyond the cap. */
    @Override
    public synchronized @Nullable JobFuture<?> beginOvertaking() {
        ScheduledJob<?> job = allowsOvertaker() ? firstDue() : null;
        if (job == null || !(job.waitsBehindOthers() || pool.idle.beyondCap() > 0)) {
            return null;
        }
        overtakers.incrementAndGet();
        due.remove(job); // No second worker may be given it.
        publish();
        return job;
    }

    @Override
    public void endOvertaking() {
        overtakers.decrementAndGet();
    }

    /** Sets a periodic job for its next run, and says whether it may have one. */
    synchronized boolean rearm(ScheduledJob<?> job) {
        if (job.isDone() || !pool.lifecycle.isRunning()) {
            return false;
        }
        pending.remove(job); // Its owner may have run it by hand.
        due.remove(job);
        job.advance();
        add(job);
        return true;
    }

    /** Lets go of a job that has ended or been cancelled. */
    void forget(ScheduledJob<?> job) {
        boolean wasLast;
        synchronized (this) {
            boolean wasPending = pending.remove(job);
            due.remove(job);
            publish();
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
    public void afterShutdown() {
        for (ScheduledJob<?> job = nextToCancel(); job != null; job = nextToCancel()) {
            job.cancel(false);
            forget(job); // It may be ending on another thread just now.
        }
    }

    private synchronized @Nullable ScheduledJob<?> nextToCancel() {
        if (!periodic.isEmpty()) {
            return periodic.first();
        }
        boolean cancelsLast = !pool.settings.runsDelayedAfterShutdown()
                && !pending.isEmpty()
                && pending.last().dueNanos - System.nanoTime() > 0;
        return cancelsLast ? pending.last() : null;
    }

    /** Says that a periodic job has failed, since few programs look at the future of one. */
    void logEnd(Throwable failure) {
        Log.warn(
                "A periodic job of scheduler " + pool.settings.name()
                        + " has failed and will not run again. Catch the exception in the job to keep it running.",
                failure);
    }

    @Override
    public synchronized void drainTo(List<Runnable> sink) {
        while (!pending.isEmpty()) {
            sink.add(pending.first());
            pending.remove(pending.first());
        }
        periodic.clear();
        due.clear();
        publish();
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
                releaseDue();
                nanos = timeToSleep();
            } catch (OutOfMemoryError e) {
                nanos = RETRY_NANOS;
            }
        }
    }

    /** The nanoseconds until the thread must look again, or -1 if it should end. */
    private synchronized long timeToSleep() {
        long now = System.nanoTime();
        long left;
        if (pending.isEmpty()) {
            left = periodic.isEmpty()
                    ? pool.settings.keepAliveNanos() - (now - emptySinceNanos)
                    : ScheduledJob.LONGEST_NANOS;
            if (left <= 0 || pool.lifecycle.isTerminated()) {
                thread = null;
                return -1;
            }
        } else {
            left = Math.max(0, pending.first().dueNanos - now);
        }
        wakeAtNanos = now + left;
        return left;
    }
}
