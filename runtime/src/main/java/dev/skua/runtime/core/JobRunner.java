package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.queue.Injector;
import dev.skua.runtime.queue.JobDeque;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** One worker's ways to run a job: at its turn, in place on top of a wait for it, or as a part of another job. */
final class JobRunner {
    /**
     * How deep jobs may nest in place before a {@code get} leaves its job to another thread. This leaves each job 16 kB
     * of a usual stack, and lets a chain of 16,000 gets run on 256 spares.
     */
    private static final int MOST_DEPTH = 64;

    /**
     * Whether something unusual has happened since the worker was last between two jobs, such as a wait, a fork or a
     * cancel. While it is clear, the next job needs none of the checks in {@link WorkerLoop}. Any thread may set it.
     */
    volatile boolean needsAttention;

    final Joiner joiner;
    final long[] counts;

    private final Worker worker;
    private final Pool pool;
    private final JobDeque<Runnable> jobs;
    private final Interrupts interrupts;
    private final boolean isBounded;
    private final boolean runsInPlace;
    /**
     * A completion service submits a job that wraps a future, and that job should count as failed if the future does.
     * This is the count of failed jobs at the moment when such a future failed, or else -1.
     */
    private long failuresBeforeWrapped = -1;

    JobRunner(Worker worker) {
        this.worker = worker;
        pool = worker.pool;
        joiner = worker.joiner;
        counts = worker.counts;
        jobs = worker.jobs;
        interrupts = worker.interrupts;
        isBounded = pool.settings.maxWaiting() > 0;
        runsInPlace = pool.settings.runsInPlace();
    }

    /**
     * Runs up to {@code most} of the worker's own jobs, for as long as nothing needs attention. Returns the unused part
     * of {@code most}.
     */
    int runOwnJobs(int most) {
        JobDeque<Runnable> own = jobs;
        long[] ownCounts = counts;
        int left = most;
        for (; left > 0 && !needsAttention; left--) {
            Runnable entry = own.take();
            if (entry == null) {
                break;
            } else if (!needsOnlyRun(entry)) {
                run(entry);
                continue;
            }
            try {
                entry.run();
                ownCounts[Counters.COMPLETED]++;
            } catch (Throwable failure) {
                countFailure(failure);
            }
        }
        return left;
    }

    /**
     * As {@link #runOwnJobs}, for the jobs of the worker's injector. Also stops once the jobs that these submit have
     * filled the worker's deque up to {@code untilIndex}.
     */
    int runInjectedJobs(int most, long untilIndex) {
        Injector<Runnable> injector = worker.injector;
        int left = most;
        for (; left > 0 && !needsAttention && jobs.bottomIndex() - untilIndex < 0; left--) {
            Runnable entry = injector.poll();
            if (entry == null) {
                break;
            }
            jobs.setMark();
            run(entry);
        }
        return left;
    }

    /** Whether a job can do without {@link #run}. For a chain of empty jobs, that measured a quarter less time. */
    private boolean needsOnlyRun(Runnable entry) {
        return !isBounded
                && !(entry instanceof JobFuture<?>)
                && !Thread.currentThread().isInterrupted();
    }

    /** Runs the job of an entry that this worker has taken from a queue, unless the entry is spent. */
    void run(Runnable entry) {
        if (Thread.interrupted()) {
            worker.resetInterrupt();
        }
        if (entry instanceof JobFuture<?> future) {
            runEntryOf(future, false);
            return;
        }
        if (isBounded) {
            pool.capacity.releaseFor(worker);
        }
        try {
            entry.run();
            counts[Counters.COMPLETED]++;
        } catch (Throwable failure) {
            countFailure(failure);
        }
    }

    /** Runs a future's job, or drops its entry as spent. */
    void runEntryOf(JobFuture<?> future, boolean outOfTurn) {
        if (future.holderIn(pool) == null
                || !(outOfTurn || future.isAtItsTurn())
                || !future.tryRun(Awaitable.QUEUED, this, joiner.scope)) {
            counts[Counters.SPENT]--;
        }
    }

    private void countFailure(Throwable failure) {
        worker.report(failure);
        counts[Counters.FAILED]++;
    }

    /**
     * Clears up after the job that has just ended. Jobs run in the lowest scope, which is replaced only when a cancel
     * could otherwise reach the forks of another job.
     */
    void attend() {
        if (!needsAttention) {
            return;
        }
        if (joiner.hasForked || joiner.scope.cancelled) {
            joiner.scope = Scope.lowest(worker);
            joiner.hasForked = false;
        }
        if (failuresBeforeWrapped == counts[Counters.FAILED]) {
            counts[Counters.COMPLETED]--; // The job returned, but the future that it wraps has failed.
            counts[Counters.FAILED]++;
        }
        failuresBeforeWrapped = -1;
        needsAttention = false;
        if (pool.lifecycle.isStopping()) {
            needsAttention = true;
        }
    }

    /** Runs a future for a job that calls its {@code run}, as that of a completion service does. */
    void runInsideJob(JobFuture<?> future) {
        if (runIn(joiner.scope.openForJob(), future, Awaitable.NEW)
                && future.state == Awaitable.FAILED
                && !worker.holdsFork()) {
            failuresBeforeWrapped = counts[Counters.FAILED];
            needsAttention = true;
        }
    }

    private boolean runIn(Scope inner, JobFuture<?> future, byte from) {
        Scope outer = joiner.scope;
        joiner.scope = inner;
        try {
            return future.tryRun(from, this, inner);
        } finally {
            if (joiner.scope != outer) {
                joiner.scope = outer;
            }
            if (outer.job.cancelled) {
                joiner.forgetFindings(); // The inner job may have cleared what the cancel set.
            }
        }
    }

    /**
     * Runs a queued job in place for a caller that waits for it with no timeout, and says whether it did. A worker does
     * so with jobs that it submitted itself. Other jobs keep their place in the order, unless no spare could replace
     * this worker. With {@code runInPlace(false)}, no job runs in place.
     *
     * @param noSpareComes whether the wait has found that no other thread comes
     * @param batch the jobs that the caller cancels when it is interrupted; if it has been, the job fails without
     *     starting
     */
    boolean runInPlace(JobFuture<?> future, boolean noSpareComes, @Nullable List<? extends Future<?>> batch) {
        Worker holder = future.holderIn(pool);
        Scope outer = joiner.scope;
        boolean isOwn = holder == worker && future.fromHolder && outer.depth < MOST_DEPTH;
        if (holder == null || !runsInPlace || !(isOwn || noSpareComes || pool.idle.hasNoSpareLeft())) {
            return false;
        }
        boolean wasBlocked = worker.hasAnnouncedWait();
        Scope inner = outer.openForJobInPlace(batch, !joiner.hasForked);
        int mark = interrupts.mark();
        boolean ran = false;
        try {
            ran = runIn(inner, future, Awaitable.QUEUED);
        } finally {
            if (!ran) {
                VarHandle.fullFence(); // Interrupts needs the fence that the job's end would have made.
            }
            interrupts.restoreStatus(inner, mark);
        }
        if (wasBlocked) {
            worker.block();
        }
        return ran;
    }

    /** Comes between this worker's claim of a queued future and the run of its job. */
    void afterClaim(JobFuture<?> future, Worker holder, Scope scope) {
        if (isBounded) {
            pool.capacity.releaseFor(worker);
        }
        if (scope.isInPlace()) {
            interrupts.putStatusAside(scope);
            if (worker.hasAnnouncedWait()) {
                worker.unblock(); // Inside Scheduler.blocking, the thread must count as active while it computes.
            }
            if (holder != worker || !jobs.takeIf(future)) {
                counts[Counters.SPENT]++;
                holder.dropEntry(future, worker);
            }
            if (scope.batch != null && scope.callerWasInterrupted) {
                throw new CancellationException("the caller was interrupted before the job started");
            }
        }
    }
}
