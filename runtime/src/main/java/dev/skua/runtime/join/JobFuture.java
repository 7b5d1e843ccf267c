package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.Worker;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The future of a submitted job. A worker that waits for one runs the job in place if it may, and else counts as blocked.
 *
 * <p>It behaves as a {@code FutureTask}, but is its own entry in the queue, and one compare-and-set both takes it from
 * there and makes the taker its runner. The right to run the job is its <em>claim</em>, which passes from a {@link Ticket}
 * to a {@link Run}.
 *
 * <p>A cancel moves the state, and then reads the claim to find whom to interrupt. A runner takes the claim, and then reads
 * the state. So a job either does not start or is found. A runner that leaves without having ended the future gives up
 * the claim, and then waits for a cancel that is under way, so the interrupt reaches no later job.
 *
 * @param <T> the type of the result
 */
public class JobFuture<T extends @Nullable Object> implements RunnableFuture<T> {
    private static final int PENDING = 0;
    private static final int SUCCEEDED = 1;
    private static final int FAILED = 2;
    private static final int CANCELLING = 3;
    private static final int CANCELLED = 4;

    @SuppressWarnings("rawtypes") // A class literal has no type arguments.
    private static final AtomicIntegerFieldUpdater<JobFuture> STATE =
            AtomicIntegerFieldUpdater.newUpdater(JobFuture.class, "state");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<JobFuture, @Nullable Object> CLAIM =
            AtomicReferenceFieldUpdater.newUpdater(JobFuture.class, Object.class, "claim");

    @SuppressWarnings("rawtypes")
    private static final AtomicReferenceFieldUpdater<JobFuture, @Nullable WaitSet> WAITERS =
            AtomicReferenceFieldUpdater.newUpdater(JobFuture.class, WaitSet.class, "waiters");

    private static final Predicate<JobFuture<?>> IS_DONE = JobFuture::isDone;

    private volatile int state;

    /** A ticket while the job is queued; while it runs, its run, or its thread if that is no worker; or else null. */
    private volatile @Nullable Object claim;

    /** Null once the future has ended. */
    private @Nullable Callable<T> job;

    /** The result or the failure. The runner writes it before it moves the state. */
    private @Nullable Object outcome;

    private volatile @Nullable WaitSet waiters;

    public JobFuture(Callable<T> job) {
        this.job = Objects.requireNonNull(job, "job");
    }

    /**
     * Gives the claim to a ticket unless the job is queued or running already, and says whether it did.
     *
     * @param isNew whether no other thread has seen the future, so that the add to the queue can publish the claim
     */
    public final boolean bind(Ticket ticket, boolean isNew) {
        if (isNew) {
            CLAIM.lazySet(this, ticket);
        }
        return isNew || passClaim(null, ticket);
    }

    final boolean passClaim(@Nullable Object from, @Nullable Object to) {
        return CLAIM.compareAndSet(this, from, to);
    }

    final boolean isUnclaimed() {
        return claim == null;
    }

    /** The job's ticket, if it waits in this pool. */
    final @Nullable Ticket ticketOf(Pool pool) {
        return claim instanceof Ticket ticket && ticket.pool == pool ? ticket : null;
    }

    /** Passes the claim on from the job's ticket, and returns that; or null if the job does not wait in this pool. */
    final @Nullable Ticket takeFrom(Pool pool, @Nullable Run run) {
        Ticket ticket = ticketOf(pool);
        return ticket != null && passClaim(ticket, run) ? ticket : null;
    }

    /** Follows the job's acceptance by a pool. */
    public void accepted(Pool pool) {}

    /** Runs the job unless it is running or has ended. One that is queued is taken out of its turn. */
    @Override
    public final void run() {
        if (isDone()) {
            return;
        }
        StackRoom.ensure(2);
        Worker worker = Worker.current();
        if (worker != null) {
            worker.futures.runInside(this);
        } else if (claimOutOfTurn(Thread.currentThread())) {
            runClaimed();
        }
    }

    final boolean claimOutOfTurn(Object runner) {
        if (claim instanceof Ticket queued) {
            queued.withdraw(this);
        }
        return passClaim(null, runner);
    }

    /** For the thread that holds the claim, which this gives up. */
    public void runClaimed() {
        call(true);
    }

    /** As {@link #runClaimed}, but a call that returns leaves the future open. It says whether that is so. */
    protected final boolean runAndReset() {
        return call(false);
    }

    private boolean call(boolean resultEnds) {
        Callable<T> callable = job;
        boolean ended = false;
        if (state == PENDING && callable != null) {
            T result = null;
            Throwable failure = null;
            try {
                result = callable.call();
            } catch (Throwable thrown) {
                failure = thrown;
            }
            ended = failure != null ? fail(failure) : resultEnds && end(SUCCEEDED, result);
        }
        if (ended) {
            CLAIM.lazySet(this, null);
            return false;
        }
        awaitCancel(); // So that one which has begun finds the forks.
        claim = null;
        awaitCancel();
        return state == PENDING;
    }

    private void awaitCancel() {
        while (state == CANCELLING) {
            Thread.yield();
        }
    }

    /** Ends the future with this failure unless it has ended, and says whether it did. */
    protected final boolean fail(Throwable failure) {
        Worker worker = Worker.current();
        if (worker != null) {
            worker.markJobFailed();
        }
        return state == PENDING && end(FAILED, failure);
    }

    private boolean end(int ending, @Nullable Object value) {
        outcome = value;
        if (!STATE.compareAndSet(this, PENDING, ending)) {
            outcome = null;
            return false;
        }
        done();
        return true;
    }

    /** Is called once, by the thread that has ended the future. */
    protected void done() {
        job = null;
        WaitSet waiting = waiters;
        if (waiting != null) {
            waiting.close();
        }
    }

    /** Whether a cancel stops the forks that have not started. A job that may not be interrupted is left to finish. */
    boolean cancelStopsForks(boolean interrupt) {
        return interrupt;
    }

    @Override
    public boolean cancel(boolean interrupt) {
        if (isDone()) {
            return false;
        }
        StackRoom.ensure(2);
        Ticket own = claim instanceof Ticket ticket ? ticket : null;
        boolean withdrawn = own != null && own.withdraw(this);
        boolean cancelled = STATE.compareAndSet(this, PENDING, CANCELLING);
        List<? extends Future<?>> batch = List.of();
        if (cancelled) {
            try {
                batch = stopRunner(interrupt);
            } finally {
                state = CANCELLED;
                done();
            }
        }
        if (own != null && withdrawn) {
            own.tidyUp();
        }
        Batches.cancel(batch);
        return cancelled;
    }

    /** Returns the jobs that must be cancelled in turn. */
    private List<? extends Future<?>> stopRunner(boolean interrupt) {
        Object runner = claim;
        if (runner instanceof Run run && cancelStopsForks(interrupt)) {
            run.isUsed = true;
            run.cancelled = true;
        }
        if (interrupt && runner instanceof Thread thread) {
            thread.interrupt();
        }
        return interrupt && runner instanceof Run run ? run.interruptJob() : List.of();
    }

    @Override
    public final boolean isDone() {
        return state != PENDING;
    }

    @Override
    public final boolean isCancelled() {
        return state >= CANCELLING;
    }

    final boolean hasSucceeded() {
        return state == SUCCEEDED;
    }

    /** Runs the job on the calling worker if it may, and says whether it did. See {@link FutureRunner#runInPlace}. */
    final boolean tryRunInPlace(Worker worker, @Nullable List<? extends Future<?>> batch) {
        return worker.futures.runInPlace(this, true, batch);
    }

    @Override
    public final T get() throws InterruptedException, ExecutionException {
        if (!isDone()) {
            await(Waiter.FOREVER, true);
        }
        return result();
    }

    @Override
    public final T get(long timeout, TimeUnit unit) throws InterruptedException, ExecutionException, TimeoutException {
        await(unit.toNanos(timeout), false);
        if (!isDone()) {
            throw new TimeoutException();
        }
        return result();
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The outcome of a job that succeeded is what it returned.
    private T result() throws ExecutionException {
        int ending = state;
        if (ending == SUCCEEDED) {
            return (T) outcome;
        }
        if (ending == FAILED) {
            throw new ExecutionException((Throwable) outcome);
        }
        throw new CancellationException();
    }

    /** Returns when the future is done or the time is up. */
    private void await(long nanos, boolean mayRunInPlace) throws InterruptedException {
        Worker worker = Worker.current();
        long start = nanos == Waiter.FOREVER ? 0 : System.nanoTime();
        for (long left = nanos; !isDone(); left = leftOf(nanos, start)) {
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            if (left <= 0) {
                return;
            }
            if (!(mayRunInPlace && worker != null && tryRunInPlace(worker, null)) && !endsInSpin(worker, left)) {
                park(worker, leftOf(nanos, start));
            }
        }
    }

    private static long leftOf(long nanos, long startNanos) {
        return nanos == Waiter.FOREVER ? nanos : nanos - (System.nanoTime() - startNanos);
    }

    private boolean endsInSpin(@Nullable Worker worker, long nanos) {
        if (worker != null) {
            return worker.joiner.spinner.sees(this, IS_DONE, nanos);
        }
        Object holder = claim;
        Pool pool = holder instanceof Ticket ticket ? ticket.pool : holder instanceof Run run ? run.pool : null;
        return pool != null && pool.outsiders.sees(this, IS_DONE, nanos);
    }

    private void park(@Nullable Worker worker, long nanos) {
        if (nanos <= 0) {
            return;
        }
        StackRoom.ensure(2);
        WAITERS.compareAndSet(this, null, new WaitSet());
        // The set is written before the state is read, and the reverse in done: one side sees the other.
        WaitSet waiting = waiters;
        if (waiting != null && !isDone()) {
            Waiter.park(worker, waiting, null, nanos);
        }
    }

    @Override
    public String toString() {
        String word = List.of("pending", "succeeded", "failed", "cancelled", "cancelled")
                .get(state);
        Callable<T> callable = job;
        return super.toString() + "[" + word + (callable == null ? "" : ", job=" + callable) + "]";
    }
}
