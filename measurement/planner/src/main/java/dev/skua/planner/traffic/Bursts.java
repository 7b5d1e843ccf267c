package dev.skua.planner.traffic;

import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;

/** Counts the stretches of a trace that have far more work than the rest. A plan rests on those, so it needs several. */
public final class Bursts {
    /** A stretch that can decide a p99 fills at least two of these parts of the trace. */
    private static final int MOST_PARTS = 200;

    private static final int LEAST_JOBS_PER_PART = 20;
    private static final int SIZES_LOOKED_AT = 10_000;

    /** A burst lies so many standard deviations of independent arrivals above the mean, and by so large a share. */
    private static final double DEVIATIONS = 5;

    private static final double LEAST_RISE = 0.2;

    /** A stretch counts as a burst if its rise above the mean exceeds this share of the highest rise. */
    private static final double LIKE_HIGHEST = 1 / 3.0;

    private Bursts() {}

    /** Empty if the traffic is steady. */
    public static OptionalInt countIn(Jobs jobs) {
        double[] work = new double[Math.max(1, Math.min(MOST_PARTS, jobs.jobs() / LEAST_JOBS_PER_PART))];
        double longest = usualLongest(jobs);
        double partsPerSecond = work.length / jobs.span();
        double squares = 0;
        for (int job = 0; job < jobs.jobs(); job++) {
            double size = Math.min(jobs.size(job), longest);
            work[Math.min(work.length - 1, (int) (jobs.arrival(job) * partsPerSecond))] += size;
            squares += size * size;
        }
        double mean = StatUtils.mean(work);
        double highestRise = StatUtils.max(work) - mean;
        if (highestRise <= Math.max(DEVIATIONS * Math.sqrt(squares / work.length), LEAST_RISE * mean)) {
            return OptionalInt.empty();
        }
        int bursts = 0;
        boolean isInBurst = false;
        for (double part : work) {
            boolean begins = !isInBurst && part > mean + LIKE_HIGHEST * highestRise;
            bursts += begins ? 1 : 0;
            isInBurst = begins || (isInBurst && part > mean);
        }
        return OptionalInt.of(bursts);
    }

    /** About the p99 of the sizes. One long job is no burst. */
    private static double usualLongest(Jobs jobs) {
        int stride = 1 + jobs.jobs() / SIZES_LOOKED_AT;
        return StatUtils.percentile(
                IntStream.range(0, jobs.jobs() / stride)
                        .mapToDouble(place -> jobs.size(place * stride))
                        .toArray(),
                99);
    }
}
