package dev.skua.runtime.core;

import dev.skua.runtime.elastic.Vitals;
import dev.skua.runtime.elastic.Watcher;
import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.idle.Parker;
import dev.skua.runtime.join.Fork;
import dev.skua.runtime.join.FutureRunner;
import dev.skua.runtime.join.JobFuture;
import dev.skua.runtime.join.Joiner;
import dev.skua.runtime.join.Ticket;
import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.queue.ForkDeque;
import dev.skua.runtime.queue.JobDeque;
import org.jspecify.annotations.Nullable;

/** What one thread of a pool owns, for as long as it lives. Only that thread calls it; the others use its {@link Remote}. */
public final class Worker implements Runnable {
    private static final int FORK_CAPACITY = 64;
    private static final int JOB_CAPACITY = 2 * Remote.BATCH;

    /** Finds the workers on threads that a user's factory made. */
    private static final ThreadLocal<@Nullable Worker> ON_FOREIGN_THREAD = new ThreadLocal<>();

    /** Spares every other thread the thread-local, as long as no factory has been used. */
    private static volatile boolean foreignThreadsExist;

    public final Pool pool;
    public final Remote remote;
    public final JobDeque<Runnable> jobs;
    public final ForkDeque<Fork<?>> forks;
    public final Joiner joiner;
    public final FutureRunner futures;

    /** For the futures that this worker submits. */
    final Ticket ticket;

    private final IdleWorkers idle;

    /** Set by a job that has caught its own failure for a future, so that it counts as failed. */
    private boolean jobFailed;

    /** Whether this worker is among the {@link Holders} and has announced no wait. It may be false when that holds. */
    private boolean isListedAndBusy;

    /** The jobs that this worker has submitted and then run in place or cancelled, since it last cleared them out. */
    private int spentJobs;

    Worker(Pool pool, int index, Parker parker, Counters sharedCounters) {
        this.pool = pool;
        Settings.Tuning tuning = pool.settings.tuning();
        jobs = new JobDeque<>(tuning.capacity(JOB_CAPACITY), tuning.firstIndex());
        forks = new ForkDeque<>(tuning.capacity(FORK_CAPACITY), tuning.firstIndex());
        remote = new Remote(pool, index, parker, jobs, forks, sharedCounters);
        joiner = new Joiner(this);
        futures = new FutureRunner(this);
        ticket = new Ticket(pool, this, remote);
        idle = pool.idle;
    }

    public static @Nullable Worker current() {
        if (Thread.currentThread() instanceof WorkerThread own) {
            return own.worker;
        }
        return foreignThreadsExist ? ON_FOREIGN_THREAD.get() : null;
    }

    @Override
    public void run() {
        while (true) {
            WorkerLoop loop;
            try {
                loop = prepare(new Dispatch(this));
            } catch (OutOfMemoryError e) {
                Thread.yield(); // The thread is counted on already, so it must outlast a full heap.
                continue;
            }
            run(loop);
            return;
        }
    }

    /** Serves the pool with another routine than its own, until it has ended. */
    public void serve(Routine routine) {
        run(prepare(routine));
    }

    private WorkerLoop prepare(Routine routine) {
        Thread self = Thread.currentThread();
        WorkerLoop loop = new WorkerLoop(this, routine);
        if (!(self instanceof WorkerThread)) {
            foreignThreadsExist = true;
            ON_FOREIGN_THREAD.set(this);
        }
        remote.vitals = pool.watcher == null ? null : new Vitals();
        remote.parker.adopt(self);
        if (pool.pinning != null) {
            pool.pinning.pinCaller(remote.index, remote.parker.isSpare());
        }
        return loop;
    }

    private static void run(WorkerLoop loop) {
        try {
            loop.run();
        } finally {
            ON_FOREIGN_THREAD.remove();
        }
    }

    /** Runs what a {@link Routine} has found. */
    void run(Runnable task) {
        resetInterrupt();
        if (task instanceof JobFuture<?> future) {
            futures.runInTurn(future);
        } else if (joiner.isHeldFork(task)) {
            task.run();
        } else {
            runJob(task, false);
        }
        joiner.payOwedWakeups();
        futures.renewScope();
    }

    /** Clears what an earlier task left behind. The state is read afterwards, so that the interrupt of a stop survives. */
    public void resetInterrupt() {
        Thread.interrupted();
        if (pool.lifecycle.isStopping()) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     * Runs and counts a job that has left its queue. It throws nothing.
     *
     * @param claimed whether it is a future whose claim the caller holds
     */
    public void runJob(Runnable job, boolean claimed) {
        pool.room.free();
        boolean outerFailed = swapJobFailed(false);
        try {
            if (claimed) {
                ((JobFuture<?>) job).runClaimed();
            } else {
                job.run();
            }
        } catch (Throwable failure) {
            jobFailed = true;
            report(failure);
        }
        remote.counters.add(swapJobFailed(outerFailed) ? Counters.FAILED : Counters.COMPLETED, 1);
    }

    /** Writes only a change, since submitters read this object's cache line. */
    private boolean swapJobFailed(boolean next) {
        boolean before = jobFailed;
        if (before != next) {
            jobFailed = next;
        }
        return before;
    }

    public void markJobFailed() {
        jobFailed = true;
    }

    /** Tells the handler for uncaught exceptions. */
    public void report(Throwable failure) {
        try {
            Thread self = Thread.currentThread();
            Thread.UncaughtExceptionHandler handler = pool.settings.handler();
            (handler != null ? handler : self.getUncaughtExceptionHandler()).uncaughtException(self, failure);
        } catch (Throwable ignored) {
            // The JVM, too, ignores what a handler throws. The worker must live on.
        }
    }

    /** Adds a job to this worker's deque, and counts it. If it throws, it has done neither. {@link #offer} must follow. */
    public void push(Runnable job) {
        // Counted first, since the call that takes it back is then sure to fit on the stack.
        remote.counters.add(Counters.SUBMITTED, 1);
        try {
            jobs.push(job);
        } catch (StackOverflowError | OutOfMemoryError e) {
            remote.counters.add(Counters.SUBMITTED, -1);
            throw e;
        }
    }

    /** Calls a thief, if one is needed, for what this worker has just put in one of its deques. */
    public void offer() {
        if (!needsNoOffer()) {
            offerNow();
        }
    }

    /** As {@link #offer}, without the shortcut. */
    public void offerNow() {
        pool.holders.add(remote.parker.worker);
        if (remote.parker.isBlocked()) {
            pool.leftovers.note();
        } else if (!isListedAndBusy) {
            isListedAndBusy = true;
        }
        pool.wakeups.offer(remote);
    }

    /** A shortcut for the usual case, in which there is no thread to wake and no watcher to alert. */
    public boolean needsNoOffer() {
        Watcher watcher = pool.watcher;
        return isListedAndBusy
                && !idle.hasVacancy()
                && (watcher == null || !(watcher.isAsleep() || remote.parker.isStalled()));
    }

    /** Leaves the {@link Holders} unless a task waits here. The worker has gone idle, and looks around next. */
    void unlist() {
        isListedAndBusy = false;
        pool.holders.remove(remote.parker.worker);
        if (remote.hasJobs() || remote.hasForks()) {
            pool.holders.add(remote.parker.worker);
        }
    }

    /**
     * Counts this worker as blocked, which opens its queues to every thief, and calls one if work waits.
     *
     * @return false if it was blocked already; otherwise {@link #unblock} must follow
     */
    public boolean block() {
        if (remote.parker.hasAnnouncedWait()) {
            return false;
        }
        StackRoom.ensure();
        joiner.payOwedWakeups();
        isListedAndBusy = false;
        pool.holders.add(remote.parker.worker); // An overflow may have cut an offer short.
        pool.idle.block(remote.parker);
        try {
            pool.noteBlocked(remote);
            pool.wakeups.lookAround(remote);
        } catch (StackOverflowError | OutOfMemoryError e) {
            unblock();
            throw e;
        }
        return true;
    }

    /** Counts this worker as active again. Whoever wakes it may call this too. */
    public void unblock() {
        pool.idle.unblock(remote.parker);
    }

    /**
     * Notes that a job in this worker's deque will not need its turn. Once half may be such, they are cleared out, so
     * that a job which submits and gets for ever needs no more memory than what really waits.
     */
    public void noteSpentJob() {
        if (++spentJobs < jobs.size() / 2) {
            return;
        }
        spentJobs = 0;
        remote.moving = true;
        try {
            for (int left = pool.lifecycle.isStopping() ? 0 : jobs.size(); left > 0; left--) {
                jobs.reserve(1);
                Runnable job = jobs.take();
                if (job != null && !ticket.discardIfSpent(job)) {
                    jobs.push(job);
                }
            }
        } catch (OutOfMemoryError e) {
            // Only the reserving can fail, which loses nothing.
        } finally {
            remote.moving = false;
        }
        offer();
    }

    /** Gives back rings that have become far too large. */
    void shrinkQueues() {
        try {
            jobs.shrink();
            forks.shrink();
        } catch (OutOfMemoryError e) {
            // The large ring serves as well.
        }
    }
}
