package dev.skua.planner.traffic;

import dev.skua.experiment.events.EventTree;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Takes the waits out of durations that a pool with one queue has logged. The log gives each job's end, and a job that found
 * all workers busy started at the first end after the start of the job before it.
 */
final class LoggedWaits {
    /** As a share of the mean duration: what rounding and a dispatch can take. */
    private static final double TOLERANCE = 0.02;

    /** Only so large a share of the jobs may end before the pool could have started them. */
    private static final double MOST_MISFITS = 0.02;

    /** A correlation counts from this size on, and from so many standard errors. */
    private static final double LEAST_CORRELATION = 0.05;

    private static final double LEAST_ERRORS = 5;

    /** The jobs with their run times. */
    final Jobs jobs;

    private final Jobs logged;
    private final EventTree freeAt;
    private final double tolerance;
    private final SimpleRegression runTimeByWait = new SimpleRegression();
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
        double runTime = Math.max(0, end - start);
        runTimeByWait.addData(start - logged.arrival(job), runTime);
        return runTime;
    }

    /**
     * Whether the log must be that of a larger pool. Too small a pool makes up waits and takes them from the run times, so
     * that jobs end before they start, or seem the shorter the longer they have waited.
     */
    boolean needsMoreWorkers() {
        return misfits > MOST_MISFITS * logged.jobs()
                || -runTimeByWait.getR() > Math.max(LEAST_CORRELATION, LEAST_ERRORS / Math.sqrt(logged.jobs()));
    }
}
