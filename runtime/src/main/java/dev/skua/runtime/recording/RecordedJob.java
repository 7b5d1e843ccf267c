package dev.skua.runtime.recording;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.Future;
import java.util.concurrent.RecursiveAction;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** A job that fills in its record as it runs. */
class RecordedJob implements Runnable {
    final Runnable job;
    private final JobRecord record;

    private RecordedJob(Runnable job, JobRecord record) {
        this.job = job;
        this.record = record;
    }

    /**
     * A ForkJoinPool lets a thread that waits run queued tasks, and finds them by their identity or their class. Wrapped,
     * they would not be found, and each wait would take a new thread. So a stage of a CompletableFuture gets a wrapper of
     * the class that the pool looks for, and any other ForkJoinTask gets none and has no event.
     */
    static Runnable of(Runnable job, JobRecord record, boolean isForForkJoinPool) {
        if (isForForkJoinPool && job instanceof ForkJoinTask) {
            return job instanceof CompletableFuture.AsynchronousCompletionTask
                    ? new OfStage(new RecordedJob(job, record))
                    : job;
        }
        return job instanceof Future<?> future ? new OfFuture(job, future, record) : new RecordedJob(job, record);
    }

    @Override
    public final void run() {
        record.started();
        try {
            job.run();
        } finally {
            record.ended();
        }
    }

    @Override
    public final String toString() {
        return job.toString();
    }

    private static final class OfStage extends RecursiveAction
            implements Runnable, CompletableFuture.AsynchronousCompletionTask {
        private final RecordedJob job;

        OfStage(RecordedJob job) {
            this.job = job;
        }

        @Override
        protected void compute() {
            job.run();
        }

        @Override
        public void run() {
            job.run();
        }
    }

    /** Pools and their handlers look for futures among their jobs, to purge or to cancel them. */
    private static final class OfFuture extends RecordedJob implements Future<@Nullable Object> {
        private final Future<?> future;

        OfFuture(Runnable job, Future<?> future, JobRecord record) {
            super(job, record);
            this.future = future;
        }

        @Override
        public boolean cancel(boolean interrupt) {
            return future.cancel(interrupt);
        }

        @Override
        public boolean isCancelled() {
            return future.isCancelled();
        }

        @Override
        public boolean isDone() {
            return future.isDone();
        }

        @Override
        public @Nullable Object get() throws InterruptedException, ExecutionException {
            return future.get();
        }

        @Override
        public @Nullable Object get(long timeout, TimeUnit unit)
                throws InterruptedException, ExecutionException, TimeoutException {
            return future.get(timeout, unit);
        }
    }
}
