package dev.skua.live;

/** One thread's readings of the clock. A gap between two of them, or a wake-up that late, is a stall. */
final class Watch {
    /** Shorter gaps are interrupts and the like. They are always there, and count as overhead. */
    private static final long LEAST_STALL_NANOS = 100_000;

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

    /** Reads the clock after a wait that should have ended by {@code planned}. */
    long readAfterWait(long planned) {
        long now = clock.now();
        if (now - Math.max(0, planned) >= stallNanos) {
            samples.addStall(Math.max(0, planned), now);
        }
        last = now;
        return now;
    }

    /** Reads the clock after a wait of unknown length. */
    long resume() {
        last = clock.now();
        return last;
    }
}
