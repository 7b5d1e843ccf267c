package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.queue.Injector;
import dev.skua.runtime.queue.PaddedLong;
import dev.skua.runtime.recording.PoolRecorder;
import java.util.Objects;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Puts jobs in a pool's queues, or rejects them. Any thread may call it. */
public final class Admission {
    private final Pool pool;
    private final Lifecycle lifecycle;
    private final PaddedLong idleCounts;
    private final @Nullable Injector<Runnable> sharedInjector;
    private volatile boolean isPlain;
    /** Guarded by this. */
    private boolean isShuttingDown;
    /** Whether a timer waits for its time. The timers write it. */
    public volatile boolean hasTimers;

    Admission(Pool pool) {
        this.pool = pool;
        lifecycle = pool.lifecycle;
        idleCounts = pool.idle.counts;
        sharedInjector = pool.sharedInjector;
        isPlain = hasPlainSettings();
    }

    /** A job from outside must not overtake a timer that was due before it, however late the timers' thread is. */
    private void releaseDueTimers() {
        if (hasTimers) {
            pool.timers.releaseDue();
        }
    }

    /** The worker whose injector gets the next job from outside. */
    public Worker workerForOutsider() {
        return pool.registry.fixed(
                sharedInjector != null ? 0 : ThreadLocalRandom.current().nextInt(pool.settings.workers()));
    }

    /** Puts a job in the caller's own deque if the caller is a worker, and otherwise in an injector. */
    public void submit(Runnable job) {
        Worker worker = pool.ownWorker();
        if (worker == null && sharedInjector != null && isPlain() && !(job instanceof JobFuture<?>)) {
            injectPlain(job, sharedInjector);
        } else {
            submit(job, worker != null ? worker : workerForOutsider(), worker != null);
        }
    }

    /**
     * The usual submission from outside. It reads no field of a worker, whose thread keeps writing that cache line: with
     * one such read, a stream of futures measured about 15% slower.
     */
    private void injectPlain(Runnable job, Injector<Runnable> shared) {
        releaseDueTimers();
        inject(job, shared);
        if (WorkerCounts.needsSignal(idleCounts.get())) {
            pool.signals.afterInject(pool.registry.fixed(0));
        }
    }

    /**
     * The usual case of {@link #submit} on a worker, small enough to be inlined. Returns false, having done nothing, if
     * the job needs {@link #submit}.
     */
    public boolean tryPushOwn(Runnable job) {
        Worker worker = pool.ownWorker();
        if (worker == null || !isPlain() || job instanceof JobFuture<?>) {
            return false;
        }
        worker.submit(job);
        return true;
    }

    /**
     * Whether a job needs nothing but to be queued: the pool runs, has no bound and no decorator, and nobody observes
     * its jobs.
     */
    private boolean isPlain() {
        return isPlain && !PoolRecorder.isOn();
    }

    private boolean hasPlainSettings() {
        return pool.settings.maxWaiting() == 0 && pool.settings.decorator() == null;
    }

    /** Makes every later submission take the general path, which looks at the pool's state. */
    synchronized void beforeShutdown() {
        isShuttingDown = true;
        isPlain = false;
    }

    /** Must be called after a listener that times jobs has been added or removed. */
    public synchronized void afterListenersChanged() {
        isPlain = !isShuttingDown && hasPlainSettings() && pool.jobTimers.listener() == null;
    }

    /** Counts a rejection, and returns what its submitter must throw. */
    public RejectedExecutionException rejection(String reason, @Nullable Throwable cause) {
        pool.registry.countForOutsider(Counters.REJECTED, 1);
        return new RejectedExecutionException(reason, cause);
    }

    /** Puts a job in the injector of the given worker. */
    public void submitTo(Worker holder, Runnable job) {
        submit(job, holder, false);
    }

    private void submit(Runnable submitted, Worker holder, boolean fromHolder) {
        lifecycle.checkRunning();
        Runnable job = decorate(submitted);
        if (!fromHolder) {
            releaseDueTimers();
        }
        if (!pool.capacity.tryAcquire() && !FullPool.acquiresPlace(pool, job, fromHolder)) {
            return;
        }
        if (!(job instanceof JobFuture<?> future && enqueueFuture(future, holder, fromHolder, false))) {
            try {
                // A future that is queued or running already gets a plain entry, which calls its run.
                enqueue(ObservedJob.of(job, pool, job instanceof JobFuture<?>), holder, fromHolder);
            } catch (RejectedExecutionException | OutOfMemoryError | StackOverflowError e) {
                pool.capacity.release();
                throw e;
            }
        }
        signal(holder, fromHolder);
    }

    private Runnable decorate(Runnable job) {
        Decorator decorator = pool.settings.decorator();
        if (decorator != null && job instanceof JobFuture<?> future) {
            future.decorate(decorator);
        } else if (decorator != null) {
            return decorator.decorate(job);
        }
        return job;
    }

    /** As {@link #submit}, for a plain future that no other thread has seen, and that is dropped if this throws. */
    public void submitNew(JobFuture<?> future) {
        Worker worker = pool.ownWorker();
        if (worker != null && isPlain()) {
            future.enter(worker, true);
            worker.submit(future);
        } else if (worker == null && sharedInjector != null && isPlain()) {
            future.enter(pool.registry.fixed(0), false);
            injectPlain(future, sharedInjector);
        } else {
            submit(future, worker != null ? worker : workerForOutsider(), worker != null);
        }
    }

    /**
     * Queues a timer's job that is due, whatever the pool's state and bound, unless it is running or has ended. If this
     * throws, nothing has changed. {@link #signal} must follow.
     *
     * @param fromHolder whether the job goes in the caller's own deque, and not in the holder's injector
     */
    public void enqueueDue(JobFuture<?> future, Worker holder, boolean fromHolder) {
        pool.capacity.acquireAnyway();
        if (!enqueueFuture(future, holder, fromHolder, true)) {
            pool.capacity.release();
        }
    }

    /**
     * Queues a future for which the caller has acquired a place, unless it is queued, running or done, and says whether
     * it did. If this throws, the place is free again.
     */
    private <T extends @Nullable Object> boolean enqueueFuture(
            JobFuture<T> future, Worker holder, boolean fromHolder, boolean isDue) {
        if (!future.casState(Awaitable.NEW, Awaitable.ENTERING)) {
            return false;
        }
        boolean isQueued = false;
        try {
            future.job = ObservedJob.of(Objects.requireNonNull(future.job), pool);
            future.enter(holder, fromHolder);
            isQueued = true;
            if (isDue && !fromHolder) {
                holder.injector.add(future);
            } else {
                enqueue(future, holder, fromHolder);
            }
        } catch (RejectedExecutionException | OutOfMemoryError | StackOverflowError e) {
            if (!isQueued) {
                future.state = Awaitable.NEW;
            }
            if (!isQueued || future.leaveQueue()) {
                pool.capacity.release();
                throw e;
            }
            // Another thread has claimed the future, so it counts as accepted.
            pool.registry.countForOutsider(Counters.SUBMITTED, 1);
            pool.registry.countForOutsider(Counters.SPENT, -1);
        }
        future.accepted();
        return true;
    }

    /**
     * Each add ends with a full fence. It pairs with the changes of the idle counts and of the pool's state: without it
     * the job could wait behind a sleeping worker, or in a pool that has ended. See ParkAgainstSubmit and
     * SubmitAgainstShutdown.
     */
    private void enqueue(Runnable entry, Worker holder, boolean fromHolder) {
        if (fromHolder) {
            holder.jobs.push(entry);
        } else {
            inject(entry, holder.injector);
        }
    }

    private void inject(Runnable entry, Injector<Runnable> injector) {
        injector.add(entry);
        if (!lifecycle.isRunning()) { // Model check: submitter-sees-shutdown
            lifecycle.settleLateSubmission(injector, entry);
        }
    }

    /** Calls a worker, if one is needed, for a job that has just been queued. */
    public void signal(Worker holder, boolean fromHolder) {
        if (fromHolder) {
            holder.signal();
        } else {
            pool.signals.afterInject(holder);
        }
    }

    /** Counts a queued future that the caller has taken out of its turn as completed, and frees its place. */
    void withdrawn(JobFuture<?> future, Worker holder) {
        pool.capacity.release();
        pool.registry.countForOutsider(Counters.SPENT, 1);
        pool.registry.countForOutsider(Counters.COMPLETED, 1);
        holder.dropEntry(future, Worker.current());
        lifecycle.tryTerminate(); // That may have been the last entry, before any worker was called for it.
    }
}
