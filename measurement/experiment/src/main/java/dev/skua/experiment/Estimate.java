package dev.skua.experiment;

import org.jspecify.annotations.Nullable;

/**
 * A distribution of times, in mean service times. A prediction has no count or interval, and may have no quantiles.
 *
 * @param halfWidth half the width of the mean's 95% interval
 */
public record Estimate(
        @Nullable Long count,
        double mean,
        @Nullable Double halfWidth,
        @Nullable Double p50,
        @Nullable Double p99,
        @Nullable Double p999) {

    public static Estimate ofMean(double mean) {
        return new Estimate(null, mean, null, null, null, null);
    }
}
