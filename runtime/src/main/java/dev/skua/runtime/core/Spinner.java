package dev.skua.runtime.core;

/**
 * Lets a thread spin before it parks, but only while spinning has lately paid. This is exponential back-off: each spin
 * that finds nothing doubles the number of waits that skip spinning, and a spin that succeeds resets that number to
 * zero. Nothing depends on a spin for its correctness, so threads may share a spinner and race on its record.
 */
final class Spinner {
    /**
     * About what a park and its wake-up cost, so that spinning first at most doubles the price. From a
     * submission to its start, a parked pool measured 10 to 40 us on 2-core virtual hosts.
     */
    static final long SPIN_NANOS = 20_000;

    /**
     * The most waits in a row that skip spinning. A thread that spinning never helps spins in under 1% of its waits.
     */
    private static final int MOST_SKIPS = 127;

    /**
     * For the first twentieth of a spin, the thread looks almost without a break, which halved a hot pool's time to
     * start a job. After that it yields, since the thread that it waits for may need its core. A yield measured 1.3 us.
     */
    private static final int YIELD_AFTER_ONE_IN = 20;

    private static final int PAUSES_PER_EARLY_LOOK = 2;

    /**
     * A pause measured 18 ns. Each look takes a cache line from the thread that is awaited, so the later ones are kept
     * apart.
     */
    private static final int PAUSES_PER_LOOK = 32;

    private final long spinNanos;
    private int skips;
    private int skipsLeft;

    Spinner(long spinNanos) {
        this.spinNanos = spinNanos;
    }

    /**
     * Whether to spin this time. If so, the caller alternates {@link #pause} and its look, and ends with {@link #end}.
     */
    boolean begin() {
        if (skipsLeft > 0) {
            skipsLeft--;
            return false;
        }
        return spinNanos > 0;
    }

    /** Waits a moment, or returns false if the time of a spin that began at this clock reading is up. */
    boolean pause(long startNanos) {
        return pause(startNanos, spinNanos);
    }

    private boolean pause(long startNanos, long mostNanos) {
        long spent = System.nanoTime() - startNanos;
        if (spent >= mostNanos) {
            return false;
        }
        if (spent < spinNanos / YIELD_AFTER_ONE_IN) {
            relax(PAUSES_PER_EARLY_LOOK);
        } else {
            Thread.yield();
            relax(PAUSES_PER_LOOK);
        }
        return true;
    }

    /** Makes so many of the processor's pauses. */
    private static void relax(int pauses) {
        for (int i = 0; i < pauses; i++) {
            Thread.onSpinWait();
        }
    }

    void end(boolean paid) {
        if (!paid || skips != 0) {
            skips = paid ? 0 : Math.min(2 * skips + 1, MOST_SKIPS);
            skipsLeft = skips;
        }
    }

    /**
     * Spins until a task or a future has ended, if that is worth a try and within the caller's time, and says whether
     * it has.
     */
    boolean seesEnd(Awaitable awaited, long mostNanos) {
        if (!begin()) {
            return false;
        }
        long start = System.nanoTime();
        boolean ended = awaited.hasEnded();
        while (!ended && pause(start, Math.min(spinNanos, mostNanos))) {
            ended = awaited.hasEnded();
        }
        end(ended);
        return ended;
    }

    /** False in tests that must not spin at all. */
    boolean isOn() {
        return spinNanos > 0;
    }

    /** Spins for the given time, and looks at nothing meanwhile. */
    void spin(long nanos) {
        for (long start = System.nanoTime(); System.nanoTime() - start < nanos; ) {
            relax(PAUSES_PER_LOOK / 4);
        }
    }

    /**
     * Keeps out of the way of another thread for the given time. That thread may need this core, so it yields first.
     */
    void backOff(long nanos) {
        if (isOn()) {
            Thread.yield();
            spin(nanos);
        }
    }
}
