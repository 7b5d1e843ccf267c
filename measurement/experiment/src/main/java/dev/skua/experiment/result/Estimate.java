package dev.skua.experiment.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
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

    /**
     * A prediction. {@code exceededWith} maps a share of the jobs to the time that they exceed, or to null if unknown.
     */
    public static Estimate predicted(double mean, DoubleFunction<@Nullable Double> exceededWith) {
        return new Estimate(
                null,
                mean,
                null,
                exceededWith.apply(Quantile.P50.tail),
                exceededWith.apply(Quantile.P99.tail),
                exceededWith.apply(Quantile.P999.tail),
                null);
    }

    /** The mean with its interval. For a prediction the width is 0. Empty for a measurement that has no half-width. */
    public Optional<Interval> interval() {
        return count != null && halfWidth == null
                ? Optional.empty()
                : Optional.of(new Interval(mean, halfWidth == null ? 0 : halfWidth));
    }

    public static Estimate ofMean(double mean) {
        return new Estimate(null, mean, null, null, null, null, null);
    }
}
