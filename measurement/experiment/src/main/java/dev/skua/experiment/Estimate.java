package dev.skua.experiment;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A distribution of times, in mean service times. A prediction has no count or interval, and may have no quantiles.
 *
 * @param halfWidth half the width of the mean's 95% interval
 * @param intervals the 95% interval of each quantile
 */
public record Estimate(
        @Nullable Long count,
        double mean,
        @Nullable Double halfWidth,
        @Nullable Double p50,
        @Nullable Double p99,
        @Nullable Double p999,
        @Nullable Map<String, List<Double>> intervals) {

    public static Estimate predicted(double mean, DoubleUnaryOperator quantile) {
        return new Estimate(
                null,
                mean,
                null,
                quantile.applyAsDouble(0.5),
                quantile.applyAsDouble(0.99),
                quantile.applyAsDouble(0.999),
                null);
    }

    public static Estimate ofMean(double mean) {
        return new Estimate(null, mean, null, null, null, null, null);
    }
}
