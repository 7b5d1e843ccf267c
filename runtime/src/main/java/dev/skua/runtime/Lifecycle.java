package dev.skua.runtime;

import dev.skua.runtime.queue.JobDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;

/**
 * Takes a pool from running to terminated, so that every job is run, rejected or returned exactly once.
 *
 * <p>A submitter adds its job and then reads the state; a shutdown writes the state and then reads the queues. So either
 * the shutdown sees the job, or the submitter sees the shutdown and calls {@link #settleLateSubmission}. Submitting
 * thus costs no lock and no atomic operation beyond the inbox's own.
 */
final class Lifecycle {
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

    static RejectedExecutionException rejection() {
        return new RejectedExecutionException("the scheduler has been shut down");
    }

    boolean isRunning() {
        return state == RUNNING;
    }

    /** Whether tasks must no longer move between queues, and those that start must see an interrupt. */
    boolean isStopping() {
        return state >= STOP;
    }

    boolean isTerminated() {
        return state == TERMINATED;
    }

    boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return ended.await(timeout, unit);
    }

    synchronized void shutdown() {
        state = Math.max(state, SHUTDOWN);
        // A submitter whose stack overflowed may have added its job and woken nobody.
        pool.idle.settle();
        for (Station station : pool.stations) {
            if (station.hasJobs()) {
                pool.idle.wake(station.seat);
            }
        }
        tryTerminate();
    }

    /** Removes and returns what has not started, and interrupts what has. */
    synchronized List<Runnable> stop() {
        // Allocated first, so that a full heap fails the call while the jobs are still in their queues.
        long waiting = Arrays.stream(pool.stations)
                .mapToLong(station -> station.waiting() + (long) Station.BATCH)
                .sum();
        List<Runnable> removed = new ArrayList<>((int) Math.min(waiting, Integer.MAX_VALUE / 2));
        JobDeque<Runnable> loot = new JobDeque<>(Station.BATCH);
        if (state < STOP) {
            state = STOP;
            // A worker raises its flag and then reads the state. Once each flag has been seen down, every waiting job
            // is in a queue, and stays there unless its owner starts it.
            for (Station station : pool.stations) {
                while (station.isMoving()) {
                    Thread.yield();
                }
            }
            for (Station station : pool.stations) {
                while (station.jobs.stealInto(loot, Station.BATCH) != 0) {
                    for (Runnable job = loot.take(); job != null; job = loot.take()) {
                        removed.add(job);
                    }
                }
                station.inbox.drainTo(removed);
            }
        }
        pool.idle.settle();
        pool.crew.interruptAll();
        tryTerminate();
        return removed;
    }

    /**
     * Decides the fate of a job that was added to an inbox while a shutdown began.
     *
     * @throws RejectedExecutionException if it will be neither run nor returned
     */
    @SuppressWarnings("ReferenceEquality")
    synchronized void settleLateSubmission(Runnable job) {
        if (state == SHUTDOWN) {
            return; // The pool cannot end without this lock, and by then it will see the job.
        }
        for (Station station : pool.stations) {
            station.inbox.drainTo(orphans);
        }
        tryTerminate();
        for (int i = 0; i < orphans.size(); i++) {
            if (orphans.get(i) == job) {
                orphans.remove(i);
                throw rejection();
            }
        }
    }

    /**
     * Decides the fate of a job that a worker has just pushed on its own deque while a stop began. There may be no fence before
     * the worker reads the state; if it then misses the stop, it runs the job itself.
     *
     * @throws RejectedExecutionException if the stop did not return it
     */
    synchronized void settleLateSubmission(JobDeque<Runnable> own) {
        for (int earlier = own.size() - 1; earlier > 0; earlier--) {
            own.push(Objects.requireNonNull(own.take()));
        }
        if (own.take() != null) {
            throw rejection();
        }
    }

    /** Ends a pool that is shut down and has nothing left to do. Whoever may have made that true calls this. */
    void tryTerminate() {
        if (state == RUNNING) {
            return;
        }
        synchronized (this) {
            if (state != TERMINATED && pool.idle.allRestAnd(drained)) {
                state = TERMINATED;
                ended.countDown();
                pool.crew.dismiss();
            }
        }
    }

    private boolean isDrained() {
        for (Station station : pool.stations) {
            if (station.hasJobs()) {
                return false;
            }
        }
        return !pool.crew.hasStrays();
    }
}
