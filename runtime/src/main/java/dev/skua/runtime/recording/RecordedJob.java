package dev.skua.runtime.recording;

import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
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

    static Runnable of(Runnable job, JobRecord record) {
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
