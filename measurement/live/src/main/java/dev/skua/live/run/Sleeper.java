package dev.skua.live.run;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/** One thread's timed waits, corrected for the time by which a park overshoots. */
final class Sleeper {
    /**
     * The first estimate of the overshoot, which each park then refines: Linux's default timer slack of 50 us plus a
     * typical wake-up.
     */
    private static final double FIRST_OVERSHOOT_NANOS = 80_000;

    /** A wake-up later than this is a stall of the host, which must be reported and not learned as overshoot. */
    private static final long MOST_OVERSHOOT_NANOS = 1_000_000;

    private static final double LEARNING_RATE = 0.02;

    /**
     * A worker that has a core of its own spins through this last part of a wait. Spinning through all of it would get
     * a small host throttled.
     */
    private static final long SPIN_NANOS = 150_000;

    /**
     * The longest spin of one call. The pool's code runs between calls, and a stall that begins there is not a
     * {@linkplain ProvenStalls proven stall}.
     */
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

    /**
     * Waits {@code nanos} on average, so it may end a little early or late. Returns false if the park was cut short, as
     * by an unpark.
     */
    boolean awaitAbout(long nanos) {
        if (nanos < overshootNanos / 2) {
            return true; // Returning now is closer to the target than even the shortest park would be.
        }
        long asked = Math.max(1, nanos - (long) overshootNanos);
        return park(asked, nanos) >= asked;
    }

    /** Parks for {@code nanos}, in order to be awake after {@code dueIn}. Returns the time that it really slept. */
    private long park(long nanos, long dueIn) {
        long start = watch.read();
        long asked = Math.min(nanos, TimeUnit.DAYS.toNanos(1));
        parking.accept(asked);
        long slept = watch.readAfterWait(start + asked) - start;
        // Threads that share cores delay one another's waking a little, which is no stall.
        if (slept - dueIn >= (maySpin ? Watch.LEAST_STALL_NANOS : MOST_OVERSHOOT_NANOS)) {
            // The stall is dated from the planned end of the park. The caller read the clock a little before start, so
            // a stall from start + dueIn would begin just after the arrival that it has delayed.
            watch.prove(start, start + asked);
        }
        long overshoot = slept - nanos;
        if (overshoot >= 0 && overshoot < MOST_OVERSHOOT_NANOS) {
            overshootNanos += LEARNING_RATE * (overshoot - overshootNanos);
        }
        return slept;
    }
}
