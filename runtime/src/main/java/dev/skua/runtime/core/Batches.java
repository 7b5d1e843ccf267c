package dev.skua.runtime.core;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** An executor's {@code invokeAll} and {@code invokeAny}, for callers that may be workers. */
public final class Batches {
    private Batches() {}

    public static <T extends @Nullable Object> List<Future<T>> all(Pool pool, Collection<? extends Callable<T>> jobs)
            throws InterruptedException {
        List<JobFuture<T>> futures = new ArrayList<>(jobs.size());
        for (Callable<T> job : jobs) {
            futures.add(new JobFuture<>(job));
        }
        int accepted = 0;
        try {
            for (; accepted < futures.size(); accepted++) {
                pool.admission.submitNew(futures.get(accepted));
            }
            // Run in place every job that allows it before waiting for any, since a wait would cost a spare.
            Worker worker = pool.ownWorker();
            for (int i = 0; worker != null && i < futures.size(); i++) {
                worker.runner.runInPlace(futures.get(i), false, futures);
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
            for (JobFuture<T> future : futures) {
                awaitQuietly(future);
            }
        } catch (RejectedExecutionException e) {
            throw FullPool.unlessInterrupted(e);
        } finally {
            cancel(futures.subList(0, accepted));
        }
        return new ArrayList<>(futures);
    }

    private static void awaitQuietly(Future<?> future) throws InterruptedException {
        try {
            future.get();
        } catch (ExecutionException | CancellationException e) {
            // The future holds it for the caller.
        }
    }

    public static <T extends @Nullable Object> T any(Pool pool, Collection<? extends Callable<T>> jobs)
            throws InterruptedException, ExecutionException {
        return new FirstSuccess<T>(jobs).run(pool, Waiter.FOREVER).orElseThrow().get();
    }

    public static <T extends @Nullable Object> T any(Pool pool, Collection<? extends Callable<T>> jobs, long nanos)
            throws InterruptedException, ExecutionException, TimeoutException {
        return new FirstSuccess<T>(jobs)
                .run(pool, Waiter.timeout(nanos))
                .orElseThrow(() -> new TimeoutException("no job succeeded in time"))
                .get();
    }

    /** Cancels the newest job first, so that none starts in the place of one that has just been cancelled. */
    static void cancel(List<? extends Future<?>> futures) {
        for (int i = futures.size() - 1; i >= 0; i--) {
            futures.get(i).cancel(true);
        }
    }
}
