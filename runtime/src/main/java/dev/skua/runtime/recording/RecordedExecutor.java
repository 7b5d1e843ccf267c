package dev.skua.runtime.recording;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.PriorityBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Passes every call on to a pool, so that its futures and its waits stay its own. While a recording runs, it wraps the jobs. */
public final class RecordedExecutor implements ExecutorService {
    private final ExecutorService pool;
    private final PoolRecorder recorder;

    public RecordedExecutor(ExecutorService pool, String name) {
        this.pool = pool;
        recorder = new PoolRecorder(name, sizeOf(pool));
        if (pool instanceof ThreadPoolExecutor threads && threads.getQueue() instanceof PriorityBlockingQueue) {
            throw new IllegalArgumentException(
                    "a priority queue could not order recorded jobs, so this pool cannot be recorded");
        }
    }

    public void rename(String name) {
        recorder.rename(name);
    }

    private static IntSupplier sizeOf(ExecutorService pool) {
        if (pool instanceof ThreadPoolExecutor threads) {
            // Threads beyond the core start only when the queue is full.
            boolean neverFull = threads.getQueue().remainingCapacity() > Integer.MAX_VALUE / 2;
            return () -> neverFull || threads.getCorePoolSize() == threads.getMaximumPoolSize()
                    ? Math.max(1, threads.getCorePoolSize())
                    : PoolRecorder.NO_SIZE;
        }
        return pool instanceof ForkJoinPool forkJoin ? forkJoin::getParallelism : () -> PoolRecorder.NO_SIZE;
    }

    private Runnable recorded(Runnable job) {
        Objects.requireNonNull(job, "job");
        JobRecord record = recorder.flightRecord();
        return record == null ? job : RecordedJob.of(job, record, pool instanceof ForkJoinPool);
    }

    private <T extends @Nullable Object> Callable<T> recorded(Callable<T> job) {
        JobRecord record = recorder.flightRecord();
        Objects.requireNonNull(job, "job");
        return record == null
                ? job
                : () -> {
                    record.started();
                    try {
                        return job.call();
                    } finally {
                        record.ended();
                    }
                };
    }

    private <T extends @Nullable Object> Collection<? extends Callable<T>> recorded(
            Collection<? extends Callable<T>> jobs) {
        return PoolRecorder.hasFlightRecording()
                ? jobs.stream().<Callable<T>>map(this::recorded).toList()
                : jobs;
    }

    @Override
    public void execute(Runnable job) {
        pool.execute(recorded(job));
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Callable<T> job) {
        return pool.submit(recorded(job));
    }

    @Override
    public <T extends @Nullable Object> Future<T> submit(Runnable job, T result) {
        return pool.submit(recorded(job), result);
    }

    @Override
    public Future<?> submit(Runnable job) {
        return pool.submit(recorded(job));
    }

    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(Collection<? extends Callable<T>> jobs)
            throws InterruptedException {
        return pool.invokeAll(recorded(jobs));
    }

    @Override
    public <T extends @Nullable Object> List<Future<T>> invokeAll(
            Collection<? extends Callable<T>> jobs, long timeout, TimeUnit unit) throws InterruptedException {
        return pool.invokeAll(recorded(jobs), timeout, unit);
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> jobs)
            throws InterruptedException, ExecutionException {
        return pool.invokeAny(recorded(jobs));
    }

    @Override
    public <T extends @Nullable Object> T invokeAny(Collection<? extends Callable<T>> jobs, long timeout, TimeUnit unit)
            throws InterruptedException, ExecutionException, TimeoutException {
        return pool.invokeAny(recorded(jobs), timeout, unit);
    }

    @Override
    public void shutdown() {
        pool.shutdown();
    }

    @Override
    public List<Runnable> shutdownNow() {
        return pool.shutdownNow().stream()
                .map(job -> job instanceof RecordedJob wrapped ? wrapped.job : job)
                .collect(Collectors.toCollection(ArrayList::new));
    }

    @Override
    public boolean isShutdown() {
        return pool.isShutdown();
    }

    @Override
    public boolean isTerminated() {
        return pool.isTerminated();
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) throws InterruptedException {
        return pool.awaitTermination(timeout, unit);
    }

    /**
     * Closes the wrapped pool. From Java 19 on, this overrides the default {@code ExecutorService.close}, which would
     * wait for ever for the common pool. Containers such as Spring also find this method on Java 17, where most pools
     * have no such method and are shut down instead.
     */
    public void close() {
        if (!(pool instanceof AutoCloseable closeable)) {
            pool.shutdown();
            return;
        }
        try {
            closeable.close();
        } catch (RuntimeException e) {
            throw e;
        } catch (Exception e) {
            throw new IllegalStateException("the pool could not be closed", e);
        }
    }

    @Override
    public String toString() {
        return "Recorded[" + pool + "]";
    }
}
