package dev.skua.live.run;

import dev.skua.workloads.ArrivalStream;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** A live job. The lane that ends it keeps it for a later arrival, so a run of whole jobs allocates nothing per job. */
final class Job implements Runnable {
    private final Supplier<Lane> currentLane;

    /** The worker at which it arrived. */
    int home;

    long arrivalNanos;
    long startNanos;
    double size;
    long broodSeed;

    /** The parent and the children that have not ended. */
    final AtomicInteger parts = new AtomicInteger();

    Job(Supplier<Lane> currentLane) {
        this.currentLane = currentLane;
    }

    /** Becomes the job that the stream is on, and moves the stream past it. */
    Job take(ArrivalStream stream, int worker, long dueNanos) {
        home = worker;
        arrivalNanos = dueNanos;
        size = stream.size();
        broodSeed = stream.broodSeed();
        stream.advance();
        return this;
    }

    @Override
    public void run() {
        currentLane.get().serve(this);
    }
}
