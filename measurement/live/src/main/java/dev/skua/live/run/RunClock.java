package dev.skua.live.run;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;

/** The time of one run, in nanoseconds since its schedule began, and the signals that its threads share. */
final class RunClock {
    /** The longest that a thread goes without asking whether the run has been abandoned. */
    static final long NOTICE_NANOS = 200_000_000;

    final long unitNanos;

    private final int threads;
    private final CountDownLatch ready;
    private final CountDownLatch started = new CountDownLatch(1);
    private volatile long originNanos;
    private final long horizon;
    private volatile boolean abandoned;

    RunClock(Duration unit, Duration length, int threads) {
        this.threads = threads;
        unitNanos = unit.toNanos();
        horizon = length.toNanos();
        ready = new CountDownLatch(threads);
    }

    /** Called by each thread when it is ready. Blocks until the run starts or is abandoned. */
    void awaitStart() {
        ready.countDown();
        try {
            started.await();
        } catch (InterruptedException e) {
            abandon();
        }
    }

    /** Waits for the threads, and sets time 0 far enough ahead for all of them to wake. */
    void start() throws InterruptedException {
        ready.await();
        originNanos = System.nanoTime() + 10_000_000 + 200_000L * threads;
        started.countDown();
    }

    long now() {
        return System.nanoTime() - originNanos;
    }

    long nanos(double time) {
        return (long) (time * unitNanos);
    }

    double units(long nanos) {
        return (double) nanos / unitNanos;
    }

    /** The time from which no job arrives. */
    long horizon() {
        return horizon;
    }

    /** Makes every job return at once. */
    void abandon() {
        abandoned = true;
        started.countDown();
    }

    boolean isAbandoned() {
        return abandoned;
    }
}
