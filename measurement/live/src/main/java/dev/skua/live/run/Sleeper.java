package dev.skua.live.run;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/** One thread's timed waits, corrected for the time by which a park overshoots. */
final class Sleeper {
    /** Linux's default timer slack of 50 us plus a typical wake-up; it is learned from there. */
    private static final double FIRST_OVERSHOOT_NANOS = 80_000;

    /** Later wake-ups are stalls of the host, which must be seen and not corrected for. */
    private static final long MOST_OVERSHOOT_NANOS = 1_000_000;

    private static final double LEARNING_RATE = 0.02;

    /** A worker that has a core of its own spins through this last part of a wait. Spinning all the time gets a small host throttled. */
    private static final long SPIN_NANOS = 150_000;

    /** It spins for so long at a time. The pool's code runs in between, and a stall that begins there is not proven. */
    private static final long SPIN_STEP_NANOS = 5000;

    private final boolean maySpin;
    private double overshootNanos = FIRST_OVERSHOOT_NANOS;

    private final Watch watch;
    private final LongConsumer parking;

    Sleeper(boolean maySpin, Watch watch) {
        this(maySpin, watch, LockSupport::parkNanos);
    }

    Sleeper(boolean maySpin, Watch watch, LongConsumer parking) {
        this.parking = parking;
        this.watch = watch;
        this.maySpin = maySpin;
    }

    /** Waits for something that must not happen early. It may return early all the same, so callers loop. */
    void awaitAtLeast(long nanos) {
        if (!maySpin) {
            // Most of the overshoot is the timer's slack, which is there every time.
            park(Math.max(1, nanos - (long) (overshootNanos / 2)), nanos);
        } else if (nanos > SPIN_NANOS) {
            park(nanos - SPIN_NANOS, nanos);
        } else {
            long end = watch.read() + Math.min(nanos, SPIN_STEP_NANOS);
            while (watch.readAlone() < end) {
                Thread.onSpinWait();
            }
        }
    }

    /** Waits so as to be on time on average, and says whether the time has come; an unpark makes it return before. */
    boolean awaitAbout(long nanos) {
        if (nanos < overshootNanos / 2) {
            return true; // Nearer to the mark now than after the shortest park.
        }
        long asked = Math.max(1, nanos - (long) overshootNanos);
        return park(asked, nanos) >= asked;
    }

    /** Parks for a time, so as to be awake after {@code dueIn}. */
    private long park(long nanos, long dueIn) {
        long start = watch.read();
        long asked = Math.min(nanos, TimeUnit.DAYS.toNanos(1));
        parking.accept(asked);
        long slept = watch.readAfterWait(start + asked) - start;
        // Threads that share cores delay one another's waking a little, which is no stall.
        if (slept - dueIn >= (maySpin ? Watch.LEAST_STALL_NANOS : MOST_OVERSHOOT_NANOS)) {
            // The caller read the clock a little earlier. A stall from start + dueIn would therefore
            // begin just after the arrival that it has delayed.
            watch.prove(start, start + asked);
        }
        long overshoot = slept - nanos;
        if (overshoot >= 0 && overshoot < MOST_OVERSHOOT_NANOS) {
            overshootNanos += LEARNING_RATE * (overshoot - overshootNanos);
        }
        return slept;
    }
}
