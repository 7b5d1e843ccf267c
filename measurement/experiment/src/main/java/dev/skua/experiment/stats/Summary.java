package dev.skua.experiment.stats;

import dev.skua.experiment.Estimate;
import dev.skua.experiment.Tail;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;

/** What a {@link TimeSeries} saw between two times. It shares the series' histograms, so use it before recording more. */
public record Summary(double start, double end, BatchMeans batches, Supplier<List<Histogram>> epochs) {
    /** A run of fewer mean responses than this can look settled while its queues are still filling. */
    private static final int LEAST_SPAN = 100;

    private static final int LEAST_JOBS = 80;

    public Histogram histogram() {
        return sum(epochs.get());
    }

    private static Histogram sum(List<Histogram> parts) {
        Histogram all = new Histogram(parts.get(0).getNumberOfSignificantValueDigits());
        parts.forEach(all::add);
        return all;
    }

    public Estimate estimate() {
        List<Histogram> parts = epochs.get();
        Histogram all = sum(parts);
        boolean hasInterval = !Double.isNaN(batches.halfWidth());
        Map<String, List<Double>> intervals = new TreeMap<>();
        if (hasInterval
                && parts.stream().filter(epoch -> epoch.getTotalCount() > 0).count() > 1) {
            intervals.putAll(Map.of(
                    "p50",
                    interval(all, parts, 0.5),
                    "p99",
                    interval(all, parts, 0.99),
                    "p999",
                    interval(all, parts, 0.999)));
        }
        return new Estimate(
                batches.count(),
                batches.mean(),
                hasInterval ? batches.halfWidth() : null,
                quantile(all, 0.5),
                quantile(all, 0.99),
                quantile(all, 0.999),
                intervals.isEmpty() ? null : intervals);
    }

    public Tail tail() {
        Histogram all = histogram();
        return Tail.of(share -> quantile(all, share));
    }

    private static double quantile(Histogram histogram, double share) {
        return histogram.getValueAtPercentile(100 * share) / TimeSeries.TICKS_PER_UNIT;
    }

    /**
     * Woodruff's interval: the share of jobs above the quantile is a mean, whose interval comes from the epochs as batches,
     * and is read back through the distribution. That share is small and skewed, so its interval is taken in logarithms.
     */
    private static List<Double> interval(Histogram all, List<Histogram> epochs, double share) {
        long quantile = all.getValueAtPercentile(100 * share);
        double below = (double) all.getCountBetweenValues(0, quantile) / all.getTotalCount();
        double[] residuals = epochs.stream()
                .filter(epoch -> epoch.getTotalCount() > 0)
                .mapToDouble(epoch -> epoch.getCountBetweenValues(0, quantile) - below * epoch.getTotalCount())
                .toArray();
        double error = Math.sqrt(Arrays.stream(residuals)
                        .map(residual -> residual * residual)
                        .sum())
                / all.getTotalCount();
        double factor = Math.exp(BatchMeans.widening(residuals.length) * error / (1 - share));
        return List.of(quantile(all, Math.max(0, 1 - (1 - share) * factor)), quantile(all, 1 - (1 - share) / factor));
    }

    /** Why the mean of a steady state is not known to the relative precision, if it is not. */
    public Optional<String> doubt(double precision) {
        if (end - start < LEAST_SPAN * batches.mean() || batches.count() < LEAST_JOBS) {
            return Optional.of("the run spans fewer than " + LEAST_SPAN
                    + " mean responses, or too few jobs, to show a steady state");
        }
        return batches.doubt(precision);
    }

    /** The same for a summary that may be missing, of a steady state or of replications. */
    public static Optional<String> doubt(Optional<Summary> summary, double precision, boolean replicated) {
        if (summary.isEmpty()) {
            return Optional.of("too few jobs finished for an estimate; allow a longer duration");
        }
        return replicated
                ? summary.get().batches().doubt(precision)
                : summary.get().doubt(precision);
    }
}
