package dev.skua.runtime.core;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of one {@code invokeAny}. It ends with the first of them to succeed, or else with the last to fail.
 *
 * <p>The wait can end before any given job does, so a worker that ran one in place could still be running the slowest
 * job when another has succeeded. So a worker runs a job in place only if it is the only one, or when no other thread
 * can come.
 */
final class FirstSuccess<T extends @Nullable Object> extends Awaitable {
    private final List<Candidate> candidates = new ArrayList<>();
    private final AtomicInteger unfinished;
    /** Written before the state becomes final. */
    private @Nullable Candidate decider;
    /** The candidates before this one are known not to be queued. Only the caller uses it. */
    private int firstQueued;

    private final class Candidate extends JobFuture<T> {
        Candidate(Callable<T> job) {
            super(job);
        }

        @Override
        protected void done() {
            super.done();
            decideIfLast(this);
        }
    }

    FirstSuccess(Collection<? extends Callable<T>> jobs) {
        for (Callable<T> job : jobs) {
            candidates.add(new Candidate(job));
        }
        if (candidates.isEmpty()) {
            throw new IllegalArgumentException("invokeAny needs at least one job");
        }
        unfinished = new AtomicInteger(candidates.size());
    }

    private void decideIfLast(Candidate ended) {
        boolean succeeded = ended.state == SUCCEEDED;
        if ((succeeded || unfinished.decrementAndGet() == 0) && casState(NEW, RUNNING)) {
            decider = ended;
            state = SUCCEEDED;
            wakeWaiters();
            if (succeeded) {
                Batches.cancel(candidates); // One of them may be running on top of the caller.
            }
        }
    }

    @Override
    boolean awaitsQueuedJob(Pool pool) {
        while (firstQueued < candidates.size() && candidates.get(firstQueued).state != QUEUED) {
            firstQueued++;
        }
        return firstQueued < candidates.size() && candidates.get(firstQueued).awaitsQueuedJob(pool);
    }

    /** Returns the future that decides the call, or nothing if the time is up. */
    Optional<Future<T>> run(Pool pool, long nanos) throws InterruptedException, ExecutionException {
        try {
            long start = System.nanoTime();
            for (int i = 0; i < candidates.size() && !hasEnded(); i++) {
                pool.admission.submit(candidates.get(i));
            }
            Worker worker = Worker.current();
            boolean noSpareComes = false;
            for (long left = nanos; !hasEnded() && left > 0; left = Waiter.remaining(nanos, start)) {
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
                boolean ran = worker != null && nanos == Waiter.FOREVER && runOneInPlace(worker, noSpareComes);
                noSpareComes = ran ? noSpareComes : Waiter.park(this, worker, left, null);
            }
            Candidate decided = hasEnded() ? decider : null;
            if (decided != null && decided.state != SUCCEEDED && Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (decided != null && decided.isCancelled()) {
                throw new ExecutionException(new CancellationException("the last job of invokeAny was cancelled"));
            }
            return Optional.ofNullable(decided);
        } catch (RejectedExecutionException e) {
            throw FullPool.unlessInterrupted(e);
        } finally {
            Batches.cancel(candidates);
        }
    }

    private boolean runOneInPlace(Worker worker, boolean noSpareComes) {
        IdleWorkers idle = worker.pool.idle;
        boolean nobodyElseWill = noSpareComes || (idle.hasNoSpareLeft() && idle.isAtCap() && idle.searching() == 0);
        return (candidates.size() == 1 || nobodyElseWill)
                && awaitsQueuedJob(worker.pool)
                && worker.runner.runInPlace(candidates.get(firstQueued), nobodyElseWill, candidates);
    }
}
