package dev.skua.runtime.join;

import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.Worker;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The future of a submitted job. A worker that waits for one runs the job in place if it may, and else counts as
 * blocked. Any other thread waits as for a plain {@link FutureTask}.
 *
 * @param <T> the type of the result
 */
public class JobFuture<T extends @Nullable Object> extends FutureTask<T> {
    @SuppressWarnings("rawtypes") // A class literal has no type arguments.
    private static final AtomicReferenceFieldUpdater<JobFuture, @Nullable WaitSet> WORKERS =
            AtomicReferenceFieldUpdater.newUpdater(JobFuture.class, WaitSet.class, "waitingWorkers");

    /** That of the latest submission. */
    private volatile @Nullable Ticket ticket;

    private volatile @Nullable WaitSet waitingWorkers;

    public JobFuture(Callable<T> job) {
        super(job);
    }

    @Override
    public final void run() {
        Worker worker = ticket == null ? Worker.current() : null;
        if (worker == null) {
            runAsJob();
        } else {
            Ticket.runInside(worker, this);
        }
    }

    /** What {@link #run} comes to, and what a worker calls that has taken the job from its ticket. */
    public void runAsJob() {
        super.run();
    }

    /** Follows the job's acceptance by a pool. */
    public void accept(Ticket issued) {
        ticket = issued;
    }

    /** Whether a cancel stops the forks that have not started. A job that may not be interrupted is left to finish. */
    boolean cancelStopsForks(boolean interrupt) {
        return interrupt;
    }

    @Override
    public boolean cancel(boolean interrupt) {
        Ticket own = ticket;
        if (isDone()) {
            return false;
        }
        StackRoom.ensure(2);
        if (own == null) {
            return super.cancel(interrupt);
        }
        if (own.withdraw()) {
            boolean cancelled = super.cancel(interrupt);
            own.tidyUp();
            return cancelled;
        }
        List<? extends Future<?>> batch;
        synchronized (own) {
            if (!super.cancel(false)) {
                return false;
            }
            own.cancelled = cancelStopsForks(interrupt);
            batch = interrupt ? own.interruptJob() : List.of();
        }
        Batches.cancel(batch);
        return true;
    }

    @Override
    protected void setException(Throwable failure) {
        Worker worker = Worker.current();
        if (worker != null) {
            worker.markJobFailed();
        }
        super.setException(failure);
    }

    @Override
    protected void done() {
        WaitSet waiting = waitingWorkers;
        if (waiting != null) {
            waiting.close();
        }
    }

    /** Runs the job on the calling worker if it may, and says whether it did. See {@link Ticket#runInPlace}. */
    final boolean tryRunInPlace(Worker worker, @Nullable List<? extends Future<?>> batch) {
        Ticket own = ticket;
        return own != null && own.runInPlace(worker.joiner, true, batch);
    }

    @Override
    public T get() throws InterruptedException, ExecutionException {
        Worker worker = isDone() ? null : Worker.current();
        if (worker != null) {
            awaitOn(worker, Waiter.FOREVER, true);
        }
        return super.get();
    }

    @Override
    public T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        Worker worker = isDone() ? null : Worker.current();
        if (worker == null) {
            return super.get(timeout, unit);
        }
        awaitOn(worker, unit.toNanos(timeout), false);
        return super.get(0, unit);
    }

    /** Returns when the future is done, the thread is interrupted or the time is up. */
    private void awaitOn(Worker worker, long nanos, boolean mayRunInPlace) {
        long start = nanos == Waiter.FOREVER ? 0 : System.nanoTime();
        for (long left = nanos; left > 0 && !isDone() && !Thread.currentThread().isInterrupted(); ) {
            if (mayRunInPlace) {
                tryRunInPlace(worker, null);
            }
            if (!isDone() && !endsInSpin(worker.joiner)) {
                park(worker, left);
            }
            left = nanos == Waiter.FOREVER ? nanos : nanos - (System.nanoTime() - start);
        }
    }

    private boolean endsInSpin(Joiner joiner) {
        if (!joiner.spinner.begin()) {
            return false;
        }
        while (!isDone() && joiner.spinner.pause()) {
            // Each pause is followed by a look.
        }
        boolean ended = isDone();
        joiner.spinner.end(ended);
        return ended;
    }

    private void park(Worker worker, long nanos) {
        StackRoom.ensure(2);
        WORKERS.compareAndSet(this, null, new WaitSet());
        // The set is written before the state is read, and the reverse in done: one side sees the other.
        WaitSet waiting = waitingWorkers;
        if (waiting != null && !isDone()) {
            Waiter.park(worker, waiting, null, nanos);
        }
    }
}
