package dev.skua.live.run;

/**
 * One thread's readings of the clock. A long gap between two readings is recorded as a stall, and so is a wake-up that
 * is late by as much.
 */
final class Watch {
    /** Shorter gaps are interrupts and the like. They are always there, and count as overhead. */
    static final long LEAST_STALL_NANOS = 100_000;

    private static final double LEAST_STALL_UNITS = 0.3;

    private final RunClock clock;
    private final SampleRing samples;
    private final long stallNanos;
    private long last;

    Watch(RunClock clock, SampleRing samples) {
        this.clock = clock;
        this.samples = samples;
        stallNanos = Math.max(LEAST_STALL_NANOS, clock.nanos(LEAST_STALL_UNITS));
    }

    long read() {
        return readAfterWait(last);
    }

    /**
     * Reads the clock. Call this only if none of the pool's code has run since the last reading: a long gap is then the
     * host's doing, and is recorded as a proven stall.
     */
    long readAlone() {
        long before = last;
        long now = read();
        if (now - before >= LEAST_STALL_NANOS) {
            prove(before, before);
        }
        return now;
    }

    /** Reports the time from {@code from} to the last reading as a {@linkplain ProvenStalls proven stall}. */
    void prove(long asleepSince, long from) {
        if (last > Math.max(0, from)) {
            samples.addProvenStall(Math.max(0, asleepSince), Math.max(0, from), last);
        }
    }

    /** Reads the clock after a wait that should have ended by {@code planned}. */
    long readAfterWait(long planned) {
        long now = clock.now();
        if (now - Math.max(0, planned) >= stallNanos) {
            samples.addStall(Math.max(0, planned), now);
        }
        last = now;
        return now;
    }

    /** Reads the clock after a wait of unknown length, so the gap does not count as a stall. */
    long resume() {
        last = clock.now();
        return last;
    }
}
