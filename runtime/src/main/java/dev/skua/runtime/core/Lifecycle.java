package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.queue.Injector;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Takes a pool from running to terminated, so that every job is run, rejected or returned exactly once.
 *
 * <p>The pool ends when every worker is idle and no queue or timer holds a job. Each worker tests that after it has
 * gone idle, and the shutdown after it has written the state, so whichever comes last sees it. A job that a stop does
 * not find in the queues is run.
 *
 * <p>Only a job from outside can therefore come too late. Its submitter adds it and then reads the state, while a
 * shutdown writes the state and then reads the queues. So either the shutdown sees the job, or the submitter calls
 * {@link #settleLateSubmission}.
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

    /** Throws {@link RejectedExecutionException} if the pool has been shut down. */
    public void checkRunning() {
        if (state != RUNNING) {
            throw rejection();
        }
    }

    private RejectedExecutionException rejection() {
        return pool.admission.rejection("the scheduler has been shut down", null);
    }

    public boolean isRunning() {
        return state == RUNNING;
    }

    /**
     * Whether jobs must no longer move between queues, forks must not start, and jobs that start must see an interrupt.
     */
    boolean isStopping() {
        return state >= STOP;
    }

    public boolean isTerminated() {
        return state == TERMINATED;
    }

    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return ended.await(timeout, unit);
    }

    public void shutdown() {
        StackProbe.ensure(4);
        synchronized (this) {
            advanceTo(SHUTDOWN);
        }
        pool.capacity.wakeSubmitter();
        pool.timers.afterShutdown();
        pool.signals.repeatAll();
        tryTerminate();
    }

    private void advanceTo(int next) {
        pool.admission.beforeShutdown(); // First, so that a thread which has seen the new state cannot submit past it.
        state = Math.max(state, next);
    }

    /** Removes and returns the jobs that have not started, and interrupts those that have. */
    public List<Runnable> stop() {
        StackProbe.ensure(4);
        List<Runnable> timers = new ArrayList<>(pool.timers.size());
        List<Runnable> removed = removeEntries(timers);
        int kept = 0;
        for (int i = 0; i < removed.size(); i++) {
            Runnable job = takeBack(removed.get(i));
            if (job != null) {
                removed.set(kept++, job);
            }
        }
        removed.subList(kept, removed.size()).clear();
        removed.addAll(timers);
        pool.capacity.wakeSubmitter();
        pool.registry.recheckForking();
        pool.registry.interruptAll();
        pool.signals.repeatAll();
        tryTerminate();
        return removed;
    }

    private synchronized List<Runnable> removeEntries(List<Runnable> timers) {
        // Allocated first, so that a full heap fails the call while the jobs are still in their queues.
        long waiting = (long) pool.timers.size() + pool.displaced.size();
        for (Worker each : pool.registry.all()) {
            waiting += (long) each.waitingJobs() + Thief.MOST_AT_ONCE;
        }
        List<Runnable> removed = new ArrayList<>((int) Math.min(waiting, Integer.MAX_VALUE / 2));
        advanceTo(STOP);
        pool.timers.drainTo(timers);
        // A worker raises its flag and then reads the state. Once each flag has been seen down, every waiting job is in
        // a queue, and leaves it only to be started.
        Worker[] all = pool.registry.all();
        for (Worker each : all) {
            while (each.movesJobs) { // Model check: stop-awaits-moves
                Thread.yield();
            }
        }
        pool.displaced.drainTo(removed);
        for (Worker each : all) {
            each.jobs.drainTo(removed);
            if (each.countsInjector()) {
                each.injector.drainTo(removed);
            }
        }
        return removed;
    }

    /** The job that a stop returns for an entry that it has removed, if there is one. */
    private @Nullable Runnable takeBack(Runnable entry) {
        if (entry instanceof JobFuture<?> future && !(future.holderIn(pool) != null && future.leaveQueue())) {
            pool.registry.countForOutsider(Counters.SPENT, -1);
            return null;
        }
        pool.capacity.release();
        if (entry instanceof RootJob<?> tree && !tree.prepareReturn()) {
            pool.registry.countForOutsider(Counters.COMPLETED, 1);
            return null;
        }
        return Decorator.unwrap(ObservedJob.unwrap(entry));
    }

    /**
     * Decides the fate of a job that was added to an injector while a shutdown began.
     *
     * @throws RejectedExecutionException if it will be neither run nor returned
     */
    @SuppressWarnings("ReferenceEquality")
    synchronized void settleLateSubmission(Injector<Runnable> injector, Runnable job) {
        if (state == SHUTDOWN) {
            return; // The pool cannot end without this lock, and by then it will see the job.
        }
        injector.drainTo(orphans);
        tryTerminate();
        for (int i = 0; i < orphans.size(); i++) {
            if (orphans.get(i) == job) {
                orphans.remove(i);
                pool.registry.countForOutsider(Counters.SUBMITTED, -1); // The injector has counted it.
                throw rejection();
            }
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
                pool.registry.unparkAll();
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

    /** Whether no timer or queue holds a job. The timers are read first, since jobs pass from there to the queues. */
    private boolean isDrained() {
        return pool.timers.isEmpty() && !pool.anyWaiting();
    }
}
