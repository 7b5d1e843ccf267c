package dev.skua.planner.traffic;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The clock that stamped a trace.
 *
 * @param step the length of its tick, or 0 if that is under a millisecond
 * @param hasTies whether enough jobs share a tick to matter to a p99
 */
public record Clock(double step, boolean hasTies) {
    private static final double[] USUAL_STEPS = {60, 1, 0.1, 0.01, 0.001};
    private static final double ROUNDING = 1e-6;
    private static final double MANY_TIES = 0.005;

    /** The stamps are the jobs' arrivals, or else their ends. */
    static Clock of(Jobs jobs, boolean stampsEnds) {
        IntToDoubleFunction stamp = job -> jobs.arrival(job) + (stampsEnds ? jobs.size(job) - jobs.size(0) : 0);
        double step = Arrays.stream(USUAL_STEPS)
                .filter(tick -> IntStream.range(0, jobs.jobs())
                        .mapToDouble(stamp)
                        .allMatch(time -> Math.abs(time - tick * Math.rint(time / tick)) < ROUNDING))
                .findFirst()
                .orElse(0);
        // Jobs that end together are not neighbours, so their share is estimated.
        double ties = stampsEnds
                ? jobs.rate() * step
                : (double) IntStream.range(1, jobs.jobs())
                                .filter(job -> jobs.gapBefore(job) == 0)
                                .count()
                        / jobs.jobs();
        return new Clock(step, step > 0 && ties > MANY_TIES);
    }
}
