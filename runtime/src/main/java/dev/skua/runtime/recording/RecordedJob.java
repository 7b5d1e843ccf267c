package dev.skua.runtime.recording;

import org.jspecify.annotations.Nullable;

/** A job that fills in its record as it runs. */
class RecordedJob implements Runnable {
    final Runnable job;
    private final @Nullable JobRecord record;

    RecordedJob(Runnable job, @Nullable JobRecord record) {
        this.job = job;
        this.record = record;
    }

    @Override
    public final void run() {
        if (record == null) {
            job.run();
            return;
        }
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

    /** For a priority queue, in which either all jobs are of this class or none. */
    static final class Ordered extends RecordedJob implements Comparable<Ordered> {
        Ordered(Runnable job, @Nullable JobRecord record) {
            super(job, record);
        }

        @Override
        @SuppressWarnings("unchecked") // The queue itself would make the same cast.
        public int compareTo(Ordered other) {
            return ((Comparable<Runnable>) job).compareTo(other.job);
        }
    }
}
