package dev.skua.experiment.stats;

import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.SampleDoubt;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Quantile;
import dev.skua.experiment.result.Tail;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.HdrHistogram.Histogram;

/** What a {@link TimeSeries} saw between two times. It shares the series' histograms, so use it before recording more. */
public record Summary(double start, double end, BatchMeans batches, Supplier<List<Histogram>> epochs) {

    /**
     * The least length of a run, in mean response times. A shorter run can look settled while its queues are still
     * filling.
     */
    public static final int LEAST_SPAN = 100;

    public static final int LEAST_JOBS = 80;
    private static final int LEAST_TICKS = 100;

    /**
     * The least effective sample size for an interval of p999. Long responses come in runs, so the spread of p999 shows
     * only in a sample that is worth this many independent jobs.
     */
    private static final int LEAST_FOR_P999 = 30_000;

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
            for (Quantile quantile : Quantile.values()) {
                intervals.put(Words.of(quantile), interval(all, parts, 1 - quantile.tail));
            }
            intervals.computeIfPresent(Words.of(Quantile.P999), (name, interval) -> widenedIfThin(interval, all));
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

    /**
     * Widens the interval of p999 if there are too few jobs. Its upper end is then at least Cantelli's bound, which
     * needs only the jobs' mean and variance.
     */
    private List<Double> widenedIfThin(List<Double> interval, Histogram all) {
        double deviation = all.getStdDeviation() / TimeSeries.TICKS_PER_UNIT;
        boolean isThin =
                batches.count() < LEAST_FOR_P999 || 2 * deviation < Math.sqrt(LEAST_FOR_P999) * batches.halfWidth();
        double bound = batches.mean() + deviation * Math.sqrt(1 / Quantile.P999.tail - 1);
        return isThin ? List.of(interval.get(0), Math.max(interval.get(1), bound)) : interval;
    }

    public Tail tail() {
        Histogram all = histogram();
        return Tail.of(chance -> quantile(all, 1 - chance));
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
        double factor = Math.exp(BatchMeans.widening(residuals.length, residuals) * error / (1 - share));
        long low = all.lowestEquivalentValue(all.getValueAtPercentile(100 * Math.max(0, 1 - (1 - share) * factor)));
        // Values were rounded to whole ticks.
        return List.of(
                Math.max(0, low - 0.5) / TimeSeries.TICKS_PER_UNIT,
                quantile(all, 1 - (1 - share) / factor) + 0.5 / TimeSeries.TICKS_PER_UNIT);
    }

    /** Why the quantiles are too rough to quote, if the values are only a few of the histograms' ticks. */
    public Optional<Doubt> coarseness() {
        return batches.mean() * TimeSeries.TICKS_PER_UNIT < LEAST_TICKS
                ? Optional.of(SampleDoubt.Plain.COARSE_QUANTILES)
                : Optional.empty();
    }

    /** Why the mean, of a steady state or of replications, is not known to the relative precision, if it is not. */
    public Optional<Doubt> doubt(double precision, boolean replicated) {
        return replicated
                ? batches.imprecision(precision)
                : brevity().or(batches::unsteadiness).or(() -> batches.imprecision(precision));
    }

    /** Why the stretch is too short to show a steady state, if it is. */
    public Optional<Doubt> brevity() {
        return end - start < LEAST_SPAN * batches.mean() || batches.count() < LEAST_JOBS
                ? Optional.of(new SampleDoubt.ShortSpan(LEAST_SPAN))
                : Optional.empty();
    }
}
