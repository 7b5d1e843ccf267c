package dev.skua.live;

import java.util.concurrent.atomic.AtomicLong;

/** Carries finished jobs from one worker to the harness's main thread, with no lock and no allocation. */
final class SampleRing {
    interface Reader {
        void accept(long arrivalNanos, long startNanos, long endNanos, long askedNanos);
    }

    private static final int FIELDS = 4;

    private final long[] cells;
    private final int capacity;
    private final AtomicLong written = new AtomicLong();
    private final AtomicLong read = new AtomicLong();

    SampleRing(int capacity) {
        this.capacity = capacity;
        cells = new long[FIELDS * capacity];
    }

    /** A full ring makes the worker wait, which shows in the responses; a sample is never dropped. */
    void add(long arrivalNanos, long startNanos, long endNanos, long askedNanos) {
        long next = written.getPlain();
        while (next - read.getAcquire() == capacity) {
            Thread.yield();
        }
        int at = FIELDS * (int) (next % capacity);
        cells[at] = arrivalNanos;
        cells[at + 1] = startNanos;
        cells[at + 2] = endNanos;
        cells[at + 3] = askedNanos;
        written.setRelease(next + 1);
    }

    void drain(Reader reader) {
        long end = written.getAcquire();
        for (long next = read.getPlain(); next < end; next++) {
            int at = FIELDS * (int) (next % capacity);
            reader.accept(cells[at], cells[at + 1], cells[at + 2], cells[at + 3]);
        }
        read.setRelease(end);
    }
}
