package dev.skua.runtime;

/** A job that reports how long it waited and ran. Jobs are wrapped only while someone listens. */
record TimedJob(Runnable job, Listener listener, long submittedNanos) implements Runnable {
    interface Listener {
        void record(long waitNanos, long runNanos);
    }

    static Runnable unwrap(Runnable queued) {
        return queued instanceof TimedJob timed ? timed.job : queued;
    }

    @Override
    public void run() {
        long start = System.nanoTime();
        try {
            job.run();
        } finally {
            listener.record(start - submittedNanos, System.nanoTime() - start);
        }
    }
}
