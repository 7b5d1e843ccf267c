package dev.skua.runtime.core;

import dev.skua.runtime.metrics.JobTimers;
import dev.skua.runtime.recording.JobRecord;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** One submission of a job that Micrometer's timers or a recording observe. Other jobs have no such wrapper. */
abstract class ObservedJob {
    private final JobTimers.@Nullable Listener listener;
    private final @Nullable JobRecord record;
    private final long submittedNanos;

    private ObservedJob(JobTimers.@Nullable Listener listener, @Nullable JobRecord record) {
        this.listener = listener;
        this.record = record;
        submittedNanos = listener == null ? 0 : System.nanoTime();
    }

    /** The entry for a job that is submitted now: the job itself, unless it is observed or must be wrapped anyway. */
    static Runnable of(Runnable job, Pool pool, boolean mustWrap) {
        JobTimers.Listener listener = pool.jobTimers.listener();
        JobRecord record = pool.recorder.submitted();
        return listener == null && record == null && !mustWrap ? job : new Plain(job, listener, record);
    }

    /** Wraps the job of a future that is submitted now if it is observed, and otherwise returns the job itself. */
    static <T extends @Nullable Object> Callable<T> of(Callable<T> job, Pool pool) {
        JobTimers.Listener listener = pool.jobTimers.listener();
        JobRecord record = pool.recorder.submitted();
        return listener == null && record == null ? job : new OfFuture<>(job, listener, record);
    }

    /** The job as it was submitted. */
    static Runnable unwrap(Runnable entry) {
        return entry instanceof Plain plain ? plain.job : entry;
    }

    static <T extends @Nullable Object> Callable<T> unwrap(Callable<T> job) {
        return job instanceof OfFuture<T> observed ? observed.job : job;
    }

    private static final class Plain extends ObservedJob implements Runnable {
        final Runnable job;

        Plain(Runnable job, JobTimers.@Nullable Listener listener, @Nullable JobRecord record) {
            super(listener, record);
            this.job = job;
        }

        @Override
        public void run() {
            long start = started();
            try {
                job.run();
            } finally {
                ended(start);
            }
        }
    }

    private static final class OfFuture<T extends @Nullable Object> extends ObservedJob implements Callable<T> {
        final Callable<T> job;

        OfFuture(Callable<T> job, JobTimers.@Nullable Listener listener, @Nullable JobRecord record) {
            super(listener, record);
            this.job = job;
        }

        @Override
        public T call() throws Exception {
            long start = started();
            try {
                return job.call();
            } finally {
                ended(start);
            }
        }

        @Override
        public String toString() {
            return job.toString();
        }
    }

    /** Notes that the job starts, and returns the time for {@link #ended}. */
    final long started() {
        try {
            if (record != null) {
                record.started();
            }
        } catch (Throwable failure) {
            report(failure);
        }
        return listener == null ? 0 : System.nanoTime();
    }

    /** Tells of a job that started at this time and has just ended. */
    final void ended(long startNanos) {
        try {
            if (record != null) {
                record.ended();
            }
            if (listener != null) {
                listener.record(startNanos - submittedNanos, System.nanoTime() - startNanos);
            }
        } catch (Throwable failure) {
            report(failure);
        }
    }

    /** A failure of an observer does not fail the job. */
    private static void report(Throwable failure) {
        Worker worker = Worker.current();
        if (worker != null) {
            worker.report(failure);
        }
    }
}
