package dev.skua.live.run;

/** The counters of a thread that releases jobs. Only that thread writes them. */
@SuppressWarnings("NonAtomicVolatileUpdate")
final class Intake {
    volatile long offered;
    volatile long dropped;
    volatile boolean exhausted;

    /** This field and the next two cover only jobs from outside, not spawned ones. Read them after the thread ends. */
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
