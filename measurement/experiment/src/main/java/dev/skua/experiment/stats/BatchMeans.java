package dev.skua.experiment.stats;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.OutOfTime;
import dev.skua.experiment.doubt.SampleDoubt;
import dev.skua.experiment.result.Interval;
import java.util.Arrays;
import java.util.List;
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
    /**
     * The number of batches: few enough to be nearly independent, and enough to estimate their spread. Schmeiser
     * advises 10 to 30.
     */
    private static final int BATCHES = 20;

    private static final int SHORT_BATCHES = 4 * BATCHES;

    /**
     * The limit on {@link #correlation}. Below it, the dependence between full batches is small enough to correct for.
     */
    private static final double MOST_CORRELATION = 0.35;

    /** The limit on {@link #trend}. Noise alone exceeds it about once in a thousand runs. */
    private static final double MOST_TREND = 4;

    /** One series' bins, and the sign with which its mean counts. */
    @SuppressWarnings("ArrayRecordComponent") // A view of the arrays, which is never compared.
    record Term(double[] sums, long[] counts, int sign) {
        long count(int from, int to) {
            return Arrays.stream(counts, from, to).sum();
        }

        double mean(int from, int to) {
            return Arrays.stream(sums, from, to).sum() / count(from, to);
        }
    }

    static Optional<BatchMeans> of(double[] sums, long[] counts, int from, int to) {
        return of(List.of(new Term(sums, counts, 1)), from, to);
    }

    /**
     * The signed sum of the terms' means over the bins from {@code from} up to {@code to}, with the first term's count.
     * Batches hold unequal numbers of jobs, so each mean is a ratio, and its error is estimated from residuals. Noise
     * that the series share cancels in those residuals, batch by batch.
     */
    static Optional<BatchMeans> of(List<Term> terms, int from, int to) {
        return residuals(terms, from, to).map(shortBatches -> of(terms, shortBatches, from, to));
    }

    /**
     * The least-squares slope of the residuals of {@code explained} on those of {@code by}; 0 if {@code by} has no
     * error.
     */
    static double slope(List<Term> explained, List<Term> by, int from, int to) {
        Optional<double[]> ys = residuals(explained, from, to);
        Optional<double[]> xs = residuals(by, from, to).filter(errors -> dot(errors, 0) > 0);
        return ys.flatMap(y -> xs.map(x -> IntStream.range(0, SHORT_BATCHES)
                                .mapToDouble(i -> x[i] * y[i])
                                .sum()
                        / dot(x, 0)))
                .orElse(0.0);
    }

    /** What each short batch adds to the error of the sum. */
    private static Optional<double[]> residuals(List<Term> terms, int from, int to) {
        if (to - from < SHORT_BATCHES || terms.stream().anyMatch(term -> term.count(from, to) < 2)) {
            return Optional.empty();
        }
        double[] shortBatches = new double[SHORT_BATCHES];
        for (Term term : terms) {
            long count = term.count(from, to);
            double mean = term.mean(from, to);
            for (int bin = from; bin < to; bin++) {
                shortBatches[(bin - from) * SHORT_BATCHES / (to - from)] +=
                        term.sign * (term.sums[bin] - mean * term.counts[bin]) / count;
            }
        }
        return Optional.of(shortBatches);
    }

    private static BatchMeans of(List<Term> terms, double[] shortBatches, int from, int to) {
        double total = 0;
        for (Term term : terms) {
            total += term.sign * term.mean(from, to);
        }
        double[] batches = new double[BATCHES];
        IntStream.range(0, SHORT_BATCHES)
                .forEach(part -> batches[part * BATCHES / SHORT_BATCHES] += shortBatches[part]);
        double error = Math.sqrt(dot(batches, 0));
        double correlation = error == 0 ? 0 : dot(shortBatches, 1) / dot(shortBatches, 0);
        long[] counts = terms.get(0).counts;
        return new BatchMeans(
                terms.get(0).count(from, to),
                total,
                widening(filledBatches(counts, from, to), shortBatches) * dependence(correlation) * error,
                correlation,
                error == 0 ? 0 : trend(batches));
    }

    /** The mean with its interval, or empty if there is only one batch. */
    public Optional<Interval> interval() {
        return Double.isNaN(halfWidth) ? Optional.empty() : Optional.of(new Interval(mean, halfWidth));
    }

    /** These batches with a figure added whose error is independent of theirs. */
    public BatchMeans plus(Interval other) {
        Interval sum = new Interval(mean, halfWidth).plus(other);
        return new BatchMeans(count, sum.mean(), sum.halfWidth(), correlation, trend);
    }

    /** These batches with room for a systematic error of up to so much, which adds to the half-width in full. */
    public BatchMeans allowingFor(double bias) {
        return new BatchMeans(count, mean, halfWidth + bias, correlation, trend);
    }

    private static int filledBatches(long[] counts, int from, int to) {
        return (int) IntStream.range(from, to)
                .filter(bin -> counts[bin] > 0)
                .map(bin -> (bin - from) * BATCHES / (to - from))
                .distinct()
                .count();
    }

    /**
     * The factor that turns the root of the batches' summed squared residuals into a half-width; NaN for a single
     * batch. A skewed mean strays further to one side. Willink's correction of Student's t gives that side's width,
     * which is used for both sides.
     *
     * @param parts residuals that add up to the whole error, from which the skew is estimated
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
        // The skew is capped: the correction turns steep where its cube root passes 0, and is not valid for so large a
        // skew.
        double bend = Math.max(1e-9, Math.min(skew / 6, 0.1 / t));
        return (1 - Math.cbrt(1 - 6 * bend * (t + bend))) / (2 * bend) * Math.sqrt(batches / (batches - 1.0));
    }

    /**
     * The factor by which the batches understate the error, if the short batches follow a first-order autoregression.
     */
    private static double dependence(double correlation) {
        double r = Math.max(0, correlation);
        return Math.sqrt((1 + r) / (1 - r) / (1 + 1.5 * r + r * r + 0.5 * r * r * r));
    }

    /** The multiple of the standard error that gives a two-sided 95% interval. */
    public static double studentT(int degreesOfFreedom) {
        return new TDistribution(null, degreesOfFreedom).inverseCumulativeProbability(0.975);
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
    public Optional<Doubt> unsteadiness() {
        return unsteadiness(MOST_CORRELATION);
    }

    public Optional<Doubt> unsteadiness(double mostCorrelation) {
        if (Math.abs(trend) > MOST_TREND) {
            return Optional.of(new SampleDoubt.Trend(trend > 0));
        }
        if (correlation > mostCorrelation) {
            return Optional.of(SampleDoubt.Plain.DEPENDENT_BATCHES);
        }
        return Optional.empty();
    }

    /** Why the mean is not known to the relative precision, if it is not. */
    public Optional<Doubt> imprecision(double precision) {
        if (Double.isNaN(halfWidth)) {
            return Optional.of(SampleDoubt.Plain.ONE_PASS);
        }
        if (halfWidth > precision * Math.abs(mean)) {
            return Optional.of(new OutOfTime.WideInterval(precision));
        }
        return Optional.empty();
    }
}
