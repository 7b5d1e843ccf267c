package dev.skua.live.run;

import java.util.concurrent.atomic.AtomicLong;

/** Carries finished jobs and stalls from one worker to the harness's main thread, with no lock and no allocation. */
final class SampleRing {
    interface Reader {
        void job(int home, long arrivalNanos, long startNanos, long endNanos);

        void stall(long startNanos, long endNanos);

        /** See {@link ProvenStalls}. */
        void provenStall(long asleepSinceNanos, long startNanos, long endNanos);

        void part(int home, long startNanos, long endNanos);
    }

    /**
     * This tag and the next two mark samples that are not jobs. They go in the field that holds a job's home worker.
     */
    private static final int STALL = -1;

    private static final int PART = -2;
    private static final int PROVEN_STALL = -3;

    private static final int FIELDS = 4;

    private final long[] cells;
    private final int capacity;
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();

    private volatile boolean closed;

    SampleRing(int capacity) {
        this.capacity = capacity;
        cells = new long[FIELDS * capacity];
    }

    void addStall(long startNanos, long endNanos) {
        addJob(STALL, 0, startNanos, endNanos);
    }

    void addProvenStall(long asleepSinceNanos, long startNanos, long endNanos) {
        addJob(PROVEN_STALL, asleepSinceNanos, startNanos, endNanos);
    }

    /** Records, for the timeline, when one task of a job ran. */
    void addPart(int home, long startNanos, long endNanos) {
        addJob(PART, home, startNanos, endNanos);
    }

    /**
     * Records a finished job. If the ring is full, the worker waits, which shows in the response times. No sample is
     * dropped until the ring is closed.
     */
    void addJob(int home, long arrivalNanos, long startNanos, long endNanos) {
        long next = written.getPlain();
        while (next - read.getAcquire() == capacity) {
            if (closed) {
                return;
            }
            Thread.yield();
        }
        int at = FIELDS * (int) (next % capacity);
        cells[at] = arrivalNanos;
        cells[at + 1] = startNanos;
        cells[at + 2] = endNanos;
        cells[at + 3] = home;
        written.setRelease(next + 1);
    }

    /** Tells the writer that nobody will read any more, so that it does not wait on a full ring. */
    void close() {
        closed = true;
    }

    void drain(Reader reader) {
        long end = written.getAcquire();
        for (long next = read.getPlain(); next < end; next++) {
            int at = FIELDS * (int) (next % capacity);
            if (cells[at + 3] == STALL) {
                reader.stall(cells[at + 1], cells[at + 2]);
            } else if (cells[at + 3] == PROVEN_STALL) {
                reader.provenStall(cells[at], cells[at + 1], cells[at + 2]);
            } else if (cells[at + 3] == PART) {
                reader.part((int) cells[at], cells[at + 1], cells[at + 2]);
            } else {
                reader.job((int) cells[at + 3], cells[at], cells[at + 1], cells[at + 2]);
            }
        }
        read.setRelease(end);
    }
}
