package dev.skua.planner.traffic;

import dev.skua.experiment.events.EventTree;
import java.util.stream.IntStream;

/**
 * Takes the waits out of durations that a pool with one queue has logged. The log gives each job's end, and a job that found
 * all workers busy started at the first end after the start of the job before it.
 */
final class LoggedWaits {
    /** As a share of the mean duration: what rounding and a dispatch can take. */
    private static final double TOLERANCE = 0.02;

    /** The jobs with their run times. */
    final Jobs jobs;

    private final Jobs logged;
    private final EventTree freeAt;
    private final double tolerance;
    private int misfits;

    LoggedWaits(Jobs logged, int workers, Clock clock) {
        this.logged = logged;
        freeAt = new EventTree(workers);
        IntStream.range(0, workers).forEach(worker -> freeAt.set(worker, 0));
        tolerance = 2 * clock.step() + TOLERANCE * logged.meanSize();
        jobs = logged.withSizes(this::serve);
    }

    private double serve(int job) {
        double start = Math.max(logged.arrival(job), freeAt.firstTime());
        double end = logged.arrival(job) + logged.size(job);
        misfits += end < start - tolerance ? 1 : 0;
        freeAt.set(freeAt.first(), Math.max(start, end));
        return Math.max(0, end - start);
    }

    /** The share of the jobs that ended before such a pool could have started them. */
    double misfitShare() {
        return (double) misfits / logged.jobs();
    }
}
