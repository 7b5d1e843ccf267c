package dev.skua.live.run;

import dev.skua.workloads.ArrivalStream;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/**
 * A job of a live run. The lane that ends it keeps the object for its {@link Feeder} to reuse, so a job that forks no
 * children needs no allocation. A {@link Submitter} creates a new object for each job.
 */
final class Job implements Runnable {
    private final Supplier<Lane> currentLane;

    /** The worker at which the job arrived. */
    int home;

    long arrivalNanos;
    long startNanos;
    double size;
    long broodSeed;

    /** How many of the job's tasks, the parent and its children, have not ended. */
    final AtomicInteger parts = new AtomicInteger();

    Job(Supplier<Lane> currentLane) {
        this.currentLane = currentLane;
    }

    /** Fills this object with the stream's current job, and advances the stream. */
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
