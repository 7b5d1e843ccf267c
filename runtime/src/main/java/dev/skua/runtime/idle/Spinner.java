package dev.skua.runtime.idle;

/**
 * Lets one thread spin before it parks, but only while spinning has lately paid. Each spin that ends empty doubles the
 * number of chances that are passed over before the next, and one that pays forgets them. Nothing depends on a spin for
 * its correctness.
 */
public final class Spinner {
    /**
     * About what a park and its wake-up cost, so that spinning first at most doubles the price. From a
     * submission to its start, a parked pool measured 10 to 30 us on a 2-core virtual host.
     */
    public static final long SPIN_NANOS = 20_000;

    /** A pool that spinning never helps then pays under 0.2 us a job for finding that out. */
    private static final int MOST_SKIPS = 127;

    /** After this part of a spin it yields, since the thread that it waits for may need its core. */
    private static final int YIELD_AFTER_ONE_IN = 10;

    private static final int PAUSES_PER_LOOK = 16;

    private final long spinNanos;
    private int skips;
    private int skipsLeft;
    private long startNanos;

    public Spinner(long spinNanos) {
        this.spinNanos = spinNanos;
    }

    /** Whether to spin this time. If so, the caller alternates {@link #pause} and its look, and ends with {@link #end}. */
    public boolean begin() {
        if (skipsLeft > 0) {
            skipsLeft--;
            return false;
        }
        startNanos = System.nanoTime();
        return spinNanos > 0;
    }

    /** Waits a moment, or returns false if the time is up. */
    public boolean pause() {
        long spent = System.nanoTime() - startNanos;
        if (spent >= spinNanos) {
            return false;
        }
        if (spent >= spinNanos / YIELD_AFTER_ONE_IN) {
            Thread.yield();
        }
        for (int i = 0; i < PAUSES_PER_LOOK; i++) {
            Thread.onSpinWait();
        }
        return true;
    }

    public void end(boolean paid) {
        skips = paid ? 0 : Math.min(2 * skips + 1, MOST_SKIPS);
        skipsLeft = skips;
    }
}
