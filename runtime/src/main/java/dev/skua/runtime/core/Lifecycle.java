package dev.skua.runtime.core;

import dev.skua.runtime.join.Ticket;
import dev.skua.runtime.metrics.Counters;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Takes a pool from running to terminated, so that every job is run, rejected or returned exactly once.
 *
 * <p>A submitter adds its job and then reads the state; a shutdown writes the state and then reads the queues. So either
 * the shutdown sees the job, or the submitter sees the shutdown and calls {@code settleLateSubmission}. Submitting thus
 * costs no lock and no atomic operation beyond the queue's own.
 *
 * <p>The pool ends when every thread is idle and no queue or timer holds a job. Each thread tests that after it has gone idle,
 * and the shutdown after it has written the state, so whichever comes last sees it.
 */
public final class Lifecycle {
    private static final int RUNNING = 0;
    private static final int SHUTDOWN = 1;
    private static final int STOP = 2;
    private static final int TERMINATED = 3;

    private final Pool pool;
    private final BooleanSupplier drained = this::isDrained;
    private final CountDownLatch ended = new CountDownLatch(1);

    /** Jobs that came too late to be run or returned. Each one's submitter is on its way here. Guarded by this. */
    private final List<Runnable> orphans = new ArrayList<>();

    /** Written under the lock. */
    private volatile int state = RUNNING;

    Lifecycle(Pool pool) {
        this.pool = pool;
    }

    public static RejectedExecutionException rejection() {
        return new RejectedExecutionException("the scheduler has been shut down");
    }

    public boolean isRunning() {
        return state == RUNNING;
    }

    /** Whether jobs must no longer move between queues, forks must not start, and jobs that do must see an interrupt. */
    public boolean isStopping() {
        return state >= STOP;
    }

    public boolean isTerminated() {
        return state == TERMINATED;
    }

    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return ended.await(timeout, unit);
    }

    public void shutdown() {
        StackRoom.ensure(3);
        synchronized (this) {
            state = Math.max(state, SHUTDOWN);
        }
        pool.timers.cancelPeriodic();
        callThreadsAndTryTerminate();
    }

    /** A task may wait with no thread called: its submitter's stack overflowed, or a spare could not be started. */
    private void callThreadsAndTryTerminate() {
        for (Remote each : pool.roster.all()) {
            if (each.waiting() > 0) {
                pool.wakeups.offerFromOutside(each);
            }
        }
        tryTerminate();
    }

    /** Removes and returns the jobs that have not started, and interrupts those that have. */
    public List<Runnable> stop() {
        StackRoom.ensure(3);
        List<Runnable> timers = new ArrayList<>(pool.timers.size());
        List<Runnable> removed = removeJobs(timers);
        int kept = 0;
        for (int i = 0; i < removed.size(); i++) {
            Runnable job = Ticket.takeBack(pool, removed.get(i));
            if (job != null) {
                removed.set(kept++, job);
            }
        }
        removed.subList(kept, removed.size()).clear();
        removed.addAll(timers);
        pool.roster.interruptAll();
        callThreadsAndTryTerminate();
        return removed;
    }

    private synchronized List<Runnable> removeJobs(List<Runnable> timers) {
        // Allocated first, so that a full heap fails the call while the jobs are still in their queues.
        long waiting = pool.timers.size();
        for (Remote each : pool.roster.all()) {
            waiting += (long) each.waitingJobs() + Remote.BATCH;
        }
        List<Runnable> removed = new ArrayList<>((int) Math.min(waiting, Integer.MAX_VALUE / 2));
        state = Math.max(state, STOP);
        pool.timers.drainTo(timers);
        // A worker raises its flag and then reads the state. Once each flag has been seen down, every waiting job is
        // in a queue, and leaves it only to be started.
        Remote[] all = pool.roster.all();
        for (Remote each : all) {
            while (each.moving) {
                Thread.yield();
            }
        }
        for (Remote each : all) {
            each.drainJobsTo(removed);
        }
        return removed;
    }

    /**
     * Decides the fate of a job that was added to an inbox while a shutdown began.
     *
     * @throws RejectedExecutionException if it will be neither run nor returned
     */
    @SuppressWarnings("ReferenceEquality")
    synchronized void settleLateSubmission(Remote holder, Runnable job) {
        if (state == SHUTDOWN) {
            return; // The pool cannot end without this lock, and by then it will see the job.
        }
        holder.inbox.drainTo(orphans);
        tryTerminate();
        for (int i = 0; i < orphans.size(); i++) {
            if (orphans.get(i) == job) {
                orphans.remove(i);
                holder.sharedCounters.addShared(Counters.SUBMITTED, -1); // The inbox has counted it.
                throw rejection();
            }
        }
    }

    /**
     * Decides the fate of a job that a worker has just pushed on its own deque while a stop began. The stop has taken
     * every earlier one by the time that this has the lock.
     *
     * @throws RejectedExecutionException if the stop did not return it
     */
    synchronized void settleLateSubmission(Worker worker) {
        if (worker.jobs.take() != null) {
            worker.remote.counters.add(Counters.SUBMITTED, -1);
            throw rejection();
        }
    }

    /** Ends a pool that is shut down and has nothing left to do. Whoever may have made that true calls this. */
    public void tryTerminate() {
        if (state == RUNNING) {
            return;
        }
        synchronized (this) {
            if (state != TERMINATED && pool.idle.allIdleAnd(drained)) {
                state = TERMINATED;
                ended.countDown();
                pool.roster.dismiss();
                pool.timers.unpark();
                if (pool.watcher != null) {
                    pool.watcher.unpark();
                }
            }
        }
    }

    /** The word for the state, for people. */
    public String describe() {
        return List.of("running", "shutting down", "stopping", "terminated").get(state);
    }

    /** The timers first, since jobs pass from there to the queues. */
    private boolean isDrained() {
        return pool.timers.isEmpty() && !pool.roster.anyWaiting();
    }
}
