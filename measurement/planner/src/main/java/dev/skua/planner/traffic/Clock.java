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
    private static final int STAMPS_LOOKED_AT = 200_000;
    private static final int LEAST_GAPS = 10;

    /** A gap is a multiple of a tick if it is within this share of a tick of one. A tick of 1/64 s is logged as 15 or 16 ms. */
    private static final double JITTER = 0.15;

    /** The share of the gaps that may be no such multiple. */
    private static final double IRREGULAR = 0.05;

    /** The stamps are the jobs' arrivals, or else their ends. */
    static Clock of(Jobs jobs, boolean stampsEnds) {
        IntToDoubleFunction stamp = job -> jobs.arrival(job) + (stampsEnds ? jobs.size(job) - jobs.size(0) : 0);
        double usual = Arrays.stream(USUAL_STEPS)
                .filter(tick -> IntStream.range(0, jobs.jobs())
                        .mapToDouble(stamp)
                        .allMatch(time -> Math.abs(time - tick * Math.rint(time / tick)) < ROUNDING))
                .findFirst()
                .orElse(0);
        double step = Math.max(
                usual,
                stepBetweenTies(IntStream.range(0, Math.min(STAMPS_LOOKED_AT, jobs.jobs()))
                        .mapToDouble(stamp)
                        .sorted()
                        .toArray()));
        // Jobs that end together are not neighbours, so their share is estimated.
        double ties = stampsEnds
                ? jobs.rate() * step
                : (double) IntStream.range(1, jobs.jobs())
                                .filter(job -> jobs.gapBefore(job) == 0)
                                .count()
                        / jobs.jobs();
        return new Clock(step, step > 0 && ties > MANY_TIES);
    }

    /** Where stamps are shared, the usual short gap between them, if nearly all gaps are multiples of it; or else 0. */
    private static double stepBetweenTies(double[] stamps) {
        double[] gaps = IntStream.range(1, stamps.length)
                .mapToDouble(place -> stamps[place] - stamps[place - 1])
                .filter(gap -> gap > ROUNDING)
                .sorted()
                .toArray();
        if (gaps.length < LEAST_GAPS || gaps.length >= (1 - MANY_TIES) * (stamps.length - 1)) {
            return 0;
        }
        double tick = gaps[(int) (IRREGULAR * gaps.length)];
        long irregular = Arrays.stream(gaps)
                .filter(gap -> Math.abs(gap / tick - Math.rint(gap / tick)) > JITTER)
                .count();
        return tick > USUAL_STEPS[USUAL_STEPS.length - 1] + ROUNDING && irregular <= IRREGULAR * gaps.length
                ? Math.rint(tick / ROUNDING) / (1 / ROUNDING)
                : 0;
    }
}
