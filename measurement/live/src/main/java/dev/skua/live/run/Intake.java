package dev.skua.live.run;

/** The counts of a thread that releases jobs. It alone writes them. */
@SuppressWarnings("NonAtomicVolatileUpdate")
final class Intake {
    volatile long offered;
    volatile long dropped;
    volatile boolean exhausted;

    /** Of the jobs that came from outside. These are read once the thread has ended. */
    long arrivals;

    long lagNanos;
    long lastNanos;

    void countArrival(long dueNanos, long nowNanos) {
        arrivals++;
        lagNanos += nowNanos - dueNanos;
        lastNanos = nowNanos;
    }

    void countOffer(boolean admitted) {
        offered++;
        if (!admitted) {
            dropped++;
        }
    }
}
