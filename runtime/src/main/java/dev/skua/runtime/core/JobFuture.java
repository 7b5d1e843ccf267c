package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import java.lang.invoke.VarHandle;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * The future of a submitted job. It behaves as a {@code FutureTask}, but is its own entry in the queue. A worker that
 * waits for one runs the job in place if it may, and otherwise counts as blocked.
 *
 * <p>A future is claimed as a task is. It ends by a compare-and-set, since a cancel may race the end. A cancel that
 * wins against a running job finds the runner in {@link #outcome}. The runner does not leave before that cancel has
 * finished, so the interrupt reaches no later job.
 *
 * @param <T> the type of the result
 */
public class JobFuture<T extends @Nullable Object> extends Awaitable implements RunnableFuture<T> {
    /** The runner of a future that is run outside any pool. */
    private record OutsideThread(Thread thread) {}

    /** The worker whose deque or injector the job was last put in. Null once the future has ended. */
    @Nullable
    Worker holder;
    /** Whether that worker submitted the job, which is then in its deque. */
    boolean fromHolder;
    /** The low bits of the entry's index in that deque. Only the holder uses it. */
    char indexHint;
    /** Whether its submitter runs it, because the pool is full. A cancel must not interrupt that thread. */
    private boolean isRunBySubmitter;
    /** Null once the future has ended. */
    @Nullable
    Callable<T> job;

    public JobFuture(Callable<T> job) {
        Objects.requireNonNull(job, "job"); // Its result would need a cast, which for an interface is not free.
        this.job = job;
    }

    /** For a subclass that sets the job itself. */
    JobFuture() {}

    /** Marks a future, whose state no other thread can change, as queued at this worker. Its entry must follow. */
    final void enter(Worker newHolder, boolean intoDeque) {
        holder = newHolder;
        fromHolder = intoDeque;
        indexHint = intoDeque ? (char) newHolder.jobs.bottomIndex() : 0;
        setStateRelease(QUEUED);
    }

    /** Decorates the job, unless the future is queued, running or done. */
    final void decorate(Decorator decorator) {
        Callable<T> call = job;
        if (call != null && state == NEW) {
            Callable<T> decorated = decorator.decorate(call);
            if (casState(NEW, ENTERING)) {
                job = decorated;
                state = NEW;
            }
        }
    }

    /** Runs the job as a plain call of its submitter, unless it is queued, running or done. */
    final void runInSubmitter() {
        isRunBySubmitter = true;
        tryRun(NEW, null, null);
    }

    /** Turns a queued future into one that is in no queue, and says whether this call did. Its entry is then spent. */
    final boolean leaveQueue() {
        if (!casState(QUEUED, ENTERING)) {
            return false;
        }
        try {
            stopObserving();
        } finally {
            state = NEW;
        }
        return true;
    }

    public final boolean isQueued() {
        return state == QUEUED;
    }

    /** The holder, if the job waits in this pool. */
    final @Nullable Worker holderIn(Pool pool) {
        Worker queuedAt = state == QUEUED ? holder : null;
        return queuedAt != null && queuedAt.pool == pool ? queuedAt : null;
    }

    @Override
    final boolean awaitsQueuedJob(Pool pool) {
        return holderIn(pool) != null;
    }

    /** Runs the job unless it is running or has ended. A job that is queued is taken out of its turn. */
    @Override
    public final void run() {
        Worker queuedAt = state == QUEUED ? holder : null;
        if (queuedAt != null && leaveQueue()) {
            queuedAt.pool.admission.withdrawn(this, queuedAt);
        }
        Worker worker = Worker.current();
        if (worker != null) {
            worker.runner.runInsideJob(this);
        } else {
            tryRun(NEW, null, null);
        }
    }

    /**
     * Runs the job if the caller is the first to claim it, and says whether it did. The claim and the end are in one
     * frame, so a stack overflow cannot leave the future running for ever.
     *
     * @param from {@link #QUEUED} if the job is to count as one that the worker has taken from a queue, and otherwise
     *     {@link #NEW}
     * @param host the calling worker's runner, or null outside a pool
     * @param scope the scope that this worker has opened for the job, which this closes
     */
    @SuppressWarnings("NullAway") // A future that has not ended has its job, and only a worker takes one from a queue.
    final boolean tryRun(byte from, @Nullable JobRunner host, @Nullable Scope scope) {
        Object runner = scope != null ? scope : new OutsideThread(Thread.currentThread());
        // Read before the claim, after which a cancel may clear them.
        Callable<T> call = job;
        Worker queuedAt = holder;
        if (!casState(from, RUNNING)) {
            return false;
        }
        byte ending;
        Object value;
        try {
            if (from == QUEUED) {
                host.afterClaim(this, queuedAt, scope);
            }
            outcome = runner;
            VarHandle.releaseFence();
            value = call(call);
            ending = SUCCEEDED;
            if (repeats()) {
                stopObserving();
                ending = NEW;
            }
        } catch (Throwable failure) {
            value = failure;
            ending = FAILED;
        }
        if (from == QUEUED) {
            host.counts[ending == FAILED ? Counters.FAILED : Counters.COMPLETED]++;
        }
        if (scope != null && scope.outer != null) {
            host.joiner.scope = scope.outer; // Interrupts needs a fence after this, and the end is one.
        }
        outcome = value;
        boolean won;
        try {
            won = casState(RUNNING, ending);
        } catch (StackOverflowError e) {
            // The claim's call fitted on this stack, so only a change of compiled code can lead here.
            won = state == RUNNING;
            state = won ? ending : state;
        }
        if (!won) {
            outcome = runner;
            while (state == CANCELLING) { // Model check: runner-awaits-cancel
                Thread.yield();
            }
            outcome = null;
        } else if (ending == NEW) {
            repeat();
        } else {
            done();
        }
        return true;
    }

    /** An observer's wrapper is for one submission only. */
    private void stopObserving() {
        Callable<T> call = job;
        if (call instanceof ObservedJob) {
            job = ObservedJob.unwrap(call);
        }
    }

    /** Whether an entry of this queued future that a worker has just taken may start it. */
    protected boolean isAtItsTurn() {
        return true;
    }

    /** Makes one run of the job. */
    protected T call(Callable<T> call) throws Exception {
        return call.call();
    }

    /** Whether a run that returns leaves the future open, so that {@link #repeat} follows. */
    protected boolean repeats() {
        return false;
    }

    protected void repeat() {}

    /** Ends a future that is neither queued nor running with this failure. */
    protected final void fail(Throwable failure) {
        if (casState(NEW, ENTERING)) {
            outcome = failure;
            state = FAILED;
            done();
        }
    }

    /** Is called once a pool has accepted the job. */
    void accepted() {}

    /** Is called once, by the thread that has ended the future. */
    protected void done() {
        job = null;
        holder = null;
        wakeWaiters();
    }

    /** Whether a cancel stops the forks that have not started. A job that may not be interrupted is left to finish. */
    boolean cancelStopsForks(boolean interrupt) {
        return interrupt;
    }

    @Override
    public final boolean cancel(boolean interrupt) {
        if (hasEnded()) {
            return false;
        }
        StackProbe.ensure(3);
        byte before = state;
        while (before == ENTERING || (before < SUCCEEDED && !casState(before, CANCELLING))) {
            Thread.yield();
            before = state;
        }
        if (before >= SUCCEEDED) {
            return false;
        }
        Worker queuedAt = before == QUEUED ? holder : null;
        List<? extends Future<?>> batch = List.of();
        try {
            if (queuedAt != null) {
                queuedAt.pool.admission.withdrawn(this, queuedAt);
            } else if (before == RUNNING) {
                batch = stopRunner(interrupt);
            }
        } finally {
            state = CANCELLED;
            done();
        }
        Batches.cancel(batch);
        return true;
    }

    /** Returns the jobs that must be cancelled in turn. */
    private List<? extends Future<?>> stopRunner(boolean interrupt) {
        while (cancelStopsForks(interrupt)) {
            Object runner = outcome;
            VarHandle.acquireFence();
            if (runner instanceof Scope scope) {
                scope.cancelled = true;
                scope.worker.runner.needsAttention = true;
                scope.pool().registry.recheckForking();
                return interrupt ? scope.worker.interrupts.interruptJob(scope) : List.of();
            } else if (runner instanceof OutsideThread outside) {
                if (interrupt && !isRunBySubmitter) {
                    outside.thread().interrupt();
                }
                break;
            }
            Thread.yield(); // The runner is about to write itself into outcome.
        }
        return List.of();
    }

    @Override
    public final boolean isDone() {
        return hasEnded();
    }

    @Override
    public final boolean isCancelled() {
        return state >= CANCELLING;
    }

    @Override
    public final T get() throws InterruptedException, ExecutionException {
        if (!hasEnded()) {
            Worker worker = Worker.current();
            if (worker == null
                    || Thread.currentThread().isInterrupted()
                    || !worker.runner.runInPlace(this, false, null)
                    || !hasEnded()) {
                await(Waiter.FOREVER);
            }
        }
        return result();
    }

    @Override
    public final T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        await(Waiter.timeout(unit.toNanos(timeout)));
        if (!hasEnded()) {
            throw new TimeoutException();
        }
        return result();
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The outcome of a job that succeeded is what it returned.
    private T result() throws ExecutionException {
        byte ending = state;
        if (ending == SUCCEEDED) {
            return (T) outcome;
        }
        if (ending == FAILED) {
            throw new ExecutionException((Throwable) outcome);
        }
        throw new CancellationException();
    }

    /** Returns when the future has ended or the time is up. */
    private void await(long nanos) throws InterruptedException {
        Worker worker = Worker.current();
        long start = nanos == Waiter.FOREVER ? 0 : System.nanoTime();
        boolean noSpareComes = false;
        for (long left = nanos; !hasEnded(); left = Waiter.remaining(nanos, start)) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (left <= 0) {
                return;
            }
            boolean ran =
                    nanos == Waiter.FOREVER && worker != null && worker.runner.runInPlace(this, noSpareComes, null);
            noSpareComes = !ran
                    && !endsInSpin(worker, left)
                    && Waiter.park(this, worker, Waiter.remaining(nanos, start), null);
        }
    }

    private boolean endsInSpin(@Nullable Worker worker, long nanos) {
        Worker queuedAt = holder;
        Spinner spinner = worker != null ? worker.waitSpinner : queuedAt != null ? queuedAt.pool.outsideSpinner : null;
        return spinner != null && spinner.seesEnd(this, nanos);
    }

    @Override
    public String toString() {
        int now = state;
        String word =
                now < SUCCEEDED ? "pending" : now == SUCCEEDED ? "succeeded" : now == FAILED ? "failed" : "cancelled";
        Callable<T> call = job;
        return super.toString() + "[" + word + (call == null ? "" : ", job=" + call) + "]";
    }
}
