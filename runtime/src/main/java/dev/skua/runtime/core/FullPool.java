package dev.skua.runtime.core;

import dev.skua.runtime.core.Settings.Overflow;
import dev.skua.runtime.metrics.Counters;
import java.util.concurrent.RejectedExecutionException;

/** What a submission does when the pool's {@link Capacity} has no place for it. */
final class FullPool {
    private FullPool() {}

    /**
     * Gets a place for the job and returns true, or else runs the job and returns false.
     *
     * @param fromWorker whether the caller is one of the pool's own workers
     * @throws RejectedExecutionException if it does neither
     */
    static boolean acquiresPlace(Pool pool, Runnable job, boolean fromWorker) {
        Settings settings = pool.settings;
        if (settings.overflow() == Overflow.REJECT) {
            throw pool.admission.rejection(
                    "the scheduler is at its bound of " + settings.maxWaiting() + " waiting jobs (maxWaiting)", null);
        }
        Worker caller = Worker.current();
        boolean callerMayRun = !(job instanceof RootJob<?>) && (caller == null || caller.pool.settings.runsInPlace());
        if (settings.overflow() == Overflow.CALLER_RUNS && callerMayRun) {
            runHere(pool, job);
            return false;
        }
        if (fromWorker) {
            pool.capacity.acquireAnyway();
        } else {
            awaitPlace(pool);
        }
        return true;
    }

    private static void runHere(Pool pool, Runnable job) {
        pool.registry.countForOutsider(Counters.SUBMITTED, 1);
        boolean failed = true;
        try {
            Runnable call = job instanceof JobFuture<?> future ? future::runInSubmitter : job;
            ObservedJob.of(call, pool, false).run();
            failed = job instanceof JobFuture<?> future && future.state == Awaitable.FAILED;
        } finally {
            pool.registry.countForOutsider(failed ? Counters.FAILED : Counters.COMPLETED, 1);
        }
    }

    /** Waits for a place. If the caller is a worker of another pool, it counts as blocked in that pool meanwhile. */
    private static void awaitPlace(Pool pool) {
        StackProbe.ensure(2);
        Worker foreign = Worker.current();
        boolean blocks = foreign != null && foreign.block();
        try {
            pool.capacity.acquire();
        } finally {
            if (foreign != null && blocks) {
                foreign.unblock();
            }
        }
    }

    /** For a method that may throw {@code InterruptedException}: throws that if it was the cause of the rejection. */
    static RejectedExecutionException unlessInterrupted(RejectedExecutionException rejection)
            throws InterruptedException {
        if (rejection.getCause() instanceof InterruptedException cause && Thread.interrupted()) {
            throw cause;
        }
        return rejection;
    }
}
