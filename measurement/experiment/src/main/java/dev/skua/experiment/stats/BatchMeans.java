package dev.skua.experiment.stats;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * The mean of correlated observations with its 95% interval, from the means of equal stretches of time.
 *
 * @param correlation the lag-1 correlation of stretches a quarter as long as those of the interval
 * @param trend the slope of the batch means, in standard errors
 */
public record BatchMeans(long count, double mean, double halfWidth, double correlation, double trend) {
    /** Few enough to be nearly independent, and enough to know their spread; Schmeiser advises 10 to 30. */
    private static final int BATCHES = 20;

    private static final int SHORT_BATCHES = 4 * BATCHES;

    /** Below this, the dependence between full batches is small enough to be allowed for. */
    private static final double MOST_CORRELATION = 0.35;

    /** Noise alone exceeds this about once in a thousand runs. */
    private static final double MOST_TREND = 4;

    static Optional<BatchMeans> of(double[] sums, long[] counts, int from, int to) {
        long count = from < to ? Arrays.stream(counts, from, to).sum() : 0;
        if (to - from < SHORT_BATCHES || count < 2) {
            return Optional.empty();
        }
        double mean = Arrays.stream(sums, from, to).sum() / count;
        double[] batches = residuals(sums, counts, from, to, mean, BATCHES);
        double error = Math.sqrt(dot(batches, 0)) / count;
        double[] shortBatches = residuals(sums, counts, from, to, mean, SHORT_BATCHES);
        double correlation = error == 0 ? 0 : dot(shortBatches, 1) / dot(shortBatches, 0);
        int filled = filledBatches(counts, from, to);
        return Optional.of(new BatchMeans(
                count,
                mean,
                widening(filled, shortBatches) * dependence(correlation) * error,
                correlation,
                error == 0 ? 0 : trend(batches)));
    }

    static Optional<Difference> difference(
            double[] sums, long[] counts, double[] otherSums, long[] otherCounts, int from, int to) {
        Optional<BatchMeans> one = of(sums, counts, from, to);
        Optional<BatchMeans> other = of(otherSums, otherCounts, from, to);
        if (one.isEmpty() || other.isEmpty() || Double.isNaN(one.get().halfWidth)) {
            return Optional.empty();
        }
        double[] residuals = residuals(sums, counts, from, to, one.get().mean, BATCHES);
        double[] others = residuals(otherSums, otherCounts, from, to, other.get().mean, BATCHES);
        Arrays.setAll(residuals, batch -> residuals[batch] / one.get().count - others[batch] / other.get().count);
        return Optional.of(new Difference(
                one.get().mean - other.get().mean,
                widening(filledBatches(counts, from, to), residuals) * Math.sqrt(dot(residuals, 0))));
    }

    private static int filledBatches(long[] counts, int from, int to) {
        return (int) IntStream.range(from, to)
                .filter(bin -> counts[bin] > 0)
                .map(bin -> (bin - from) * BATCHES / (to - from))
                .distinct()
                .count();
    }

    /**
     * From the root of the summed squared residuals of so many batches to a half-width; not a number for a single batch.
     * A skewed mean strays further to one side, by Willink's correction of Student's t, and that side is taken for both.
     *
     * @param parts residuals that add up to the whole, and show its skew
     */
    static double widening(int batches, double[] parts) {
        if (batches < 2) {
            return Double.NaN;
        }
        double squares = dot(parts, 0);
        double skew = squares == 0
                ? 0
                : Math.abs(Arrays.stream(parts).map(part -> part * part * part).sum()) / Math.pow(squares, 1.5);
        double t = studentT(batches - 1);
        // The correction turns steep where its cube root passes 0, which is beyond the skew that it is good for.
        double bend = Math.max(1e-9, Math.min(skew / 6, 0.1 / t));
        return (1 - Math.cbrt(1 - 6 * bend * (t + bend))) / (2 * bend) * Math.sqrt(batches / (batches - 1.0));
    }

    /** Neighbouring batches are correlated a quarter as much as short ones, and hide twice that share of the variance. */
    private static double dependence(double correlation) {
        return Math.sqrt(1 + Math.max(0, correlation) / 2);
    }

    /** The multiple of the standard error that gives a two-sided 95% interval. */
    public static double studentT(int degreesOfFreedom) {
        return new TDistribution(null, degreesOfFreedom).inverseCumulativeProbability(0.975);
    }

    /** Batches hold unequal numbers of jobs, so the mean is a ratio, and its error comes from these residuals. */
    private static double[] residuals(double[] sums, long[] counts, int from, int to, double mean, int batches) {
        double[] residuals = new double[batches];
        for (int bin = from; bin < to; bin++) {
            residuals[(bin - from) * batches / (to - from)] += sums[bin] - mean * counts[bin];
        }
        return residuals;
    }

    private static double dot(double[] values, int lag) {
        double sum = 0;
        for (int i = lag; i < values.length; i++) {
            sum += values[i] * values[i - lag];
        }
        return sum;
    }

    private static double trend(double[] residuals) {
        double product = 0;
        double spread = 0;
        for (int i = 0; i < residuals.length; i++) {
            double offset = i - (residuals.length - 1) / 2.0;
            product += offset * residuals[i];
            spread += offset * offset;
        }
        double explained = product * product / spread;
        double rest = Math.max(dot(residuals, 0) - explained, 1e-12 * explained);
        return Math.signum(product) * Math.sqrt(explained * (residuals.length - 2) / rest);
    }

    /** Why the batches do not look like those of a steady state, if they do not. */
    Optional<String> unsteadiness() {
        if (Math.abs(trend) > MOST_TREND) {
            return Optional.of("the mean was still " + (trend > 0 ? "rising" : "falling") + " when time ran out");
        }
        if (correlation > MOST_CORRELATION) {
            return Optional.of("the run is too short for independent batches, so the interval may be too narrow");
        }
        return Optional.empty();
    }

    /** Why the mean is not known to the relative precision, if it is not. */
    Optional<String> imprecision(double precision) {
        if (Double.isNaN(halfWidth)) {
            return Optional.of("there was time for one pass only, which gives no interval");
        }
        if (halfWidth > precision * Math.abs(mean)) {
            return Optional.of("time ran out before the interval was within the "
                    + BigDecimal.valueOf(precision)
                            .movePointRight(2)
                            .stripTrailingZeros()
                            .toPlainString() + "% asked for");
        }
        return Optional.empty();
    }
}
