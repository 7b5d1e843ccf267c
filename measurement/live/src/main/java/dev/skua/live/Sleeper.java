package dev.skua.live;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** One thread's timed waits, corrected for the time by which a park overshoots. */
final class Sleeper {
    /** Linux's default timer slack of 50 us plus a typical wake-up; it is learned from there. */
    private static final double FIRST_OVERSHOOT_NANOS = 80_000;

    /** Later wake-ups are stalls of the host, which must be seen and not corrected for. */
    private static final long MOST_OVERSHOOT_NANOS = 1_000_000;

    private static final double LEARNING_RATE = 0.02;

    /** A worker that has a core of its own spins through this last part of a wait. Spinning all the time gets a small host throttled. */
    private static final long SPIN_NANOS = 150_000;

    private final boolean maySpin;
    private double overshootNanos = FIRST_OVERSHOOT_NANOS;

    private final Watch watch;

    Sleeper(boolean maySpin, Watch watch) {
        this.watch = watch;
        this.maySpin = maySpin;
    }

    /** Waits for something that must not happen early. It may return early all the same, so callers loop. */
    void awaitAtLeast(long nanos) {
        if (!maySpin) {
            // Most of the overshoot is the timer's slack, which is there every time.
            park(Math.max(1, nanos - (long) (overshootNanos / 2)));
        } else if (nanos > SPIN_NANOS) {
            park(nanos - SPIN_NANOS);
        } else {
            Thread.onSpinWait();
        }
    }

    /** Waits so as to be on time on average, and says whether the time has come; an unpark makes it return before. */
    boolean awaitAbout(long nanos) {
        if (nanos < overshootNanos / 2) {
            return true; // Nearer to the mark now than after the shortest park.
        }
        long asked = Math.max(1, nanos - (long) overshootNanos);
        return park(asked) >= asked;
    }

    private long park(long nanos) {
        long start = watch.read();
        long asked = Math.min(nanos, TimeUnit.DAYS.toNanos(1));
        LockSupport.parkNanos(asked);
        long slept = watch.readAfterWait(start + asked) - start;
        long overshoot = slept - nanos;
        if (overshoot >= 0 && overshoot < MOST_OVERSHOOT_NANOS) {
            overshootNanos += LEARNING_RATE * (overshoot - overshootNanos);
        }
        return slept;
    }
}
