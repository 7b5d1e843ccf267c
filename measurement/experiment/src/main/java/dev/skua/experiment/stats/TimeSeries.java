package dev.skua.experiment.stats;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Observations filed by time, in a fixed number of bins that double in width as the run grows. Histograms are kept per
 * <em>epoch</em> of bins, so that the warm-up can be chosen afterwards and left out of the quantiles too.
 */
public final class TimeSeries {
    private static final int EPOCHS = 32;
    private static final int BINS_PER_EPOCH = 80;
    private static final int BINS = EPOCHS * BINS_PER_EPOCH;

    /** Histograms count ten-thousandths of a mean service time, to a given number of significant digits. */
    public static final double TICKS_PER_UNIT = 1e4;

    private final double[] sums = new double[BINS];
    private final long[] counts = new long[BINS];
    private final Buckets[] histograms = new Buckets[EPOCHS];
    private final int digits;
    private double binsPerUnit = 1024;

    public TimeSeries() {
        this(3);
    }

    /** {@code digits} is the number of significant digits of the histograms. With 0, no histograms are kept. */
    TimeSeries(int digits) {
        this.digits = digits;
        Arrays.setAll(histograms, epoch -> new Buckets(digits));
    }

    /** Files a value under a time of at least 0. Times may come in any order. */
    public void record(double time, double value) {
        if (time * binsPerUnit >= BINS) {
            cover(time);
        }
        int bin = (int) (time * binsPerUnit);
        sums[bin] += value;
        counts[bin]++;
        if (digits > 0) {
            histograms[bin / BINS_PER_EPOCH].record((long) (value * TICKS_PER_UNIT + 0.5));
        }
    }

    private void cover(double time) {
        double resolution = binsPerUnit;
        while (time * resolution >= BINS) {
            resolution /= 2;
        }
        coarsenTo(resolution);
    }

    /** Merges neighbouring bins and epochs, a power of two of them into each. */
    private void coarsenTo(double resolution) {
        int merged = (int) Math.min(BINS, binsPerUnit / resolution);
        if (merged <= 1) {
            return;
        }
        for (int bin = 1; bin < BINS; bin++) {
            sums[bin / merged] += sums[bin];
            counts[bin / merged] += counts[bin];
            sums[bin] = 0;
            counts[bin] = 0;
        }
        for (int epoch = 1; epoch < EPOCHS; epoch++) {
            histograms[epoch / merged].add(histograms[epoch]);
            histograms[epoch].clear();
        }
        binsPerUnit = resolution;
    }

    /**
     * The end of the warm-up by MSER-5: before it, observations still depend on how the run began. At least one epoch.
     */
    public double warmUp(double end) {
        cover(end);
        return epochAfter(Mser.cut(sums, counts, binsUpTo(end)) / binsPerUnit);
    }

    /** The first boundary between epochs that is after 0 and not before {@code time}. */
    private double epochAfter(double time) {
        return Math.max(1, Math.ceil(time * binsPerUnit / BINS_PER_EPOCH)) * BINS_PER_EPOCH / binsPerUnit;
    }

    private int binsUpTo(double end) {
        return (int) Math.min(BINS, end * binsPerUnit + 1);
    }

    /** Merges several series into one. Without histograms that is much cheaper, and the summaries have no quantiles. */
    static TimeSeries pool(List<TimeSeries> parts, double end, boolean withHistograms) {
        TimeSeries pooled = new TimeSeries(parts.get(0).digits);
        pooled.cover(end);
        parts.forEach(part -> part.alignWith(pooled));
        for (TimeSeries part : parts) {
            part.alignWith(pooled);
            for (int bin = 0; bin < BINS; bin++) {
                pooled.sums[bin] += part.sums[bin];
                pooled.counts[bin] += part.counts[bin];
            }
            for (int epoch = 0; withHistograms && epoch < EPOCHS; epoch++) {
                pooled.histograms[epoch].add(part.histograms[epoch]);
            }
        }
        return pooled;
    }

    private void alignWith(TimeSeries other) {
        coarsenTo(other.binsPerUnit);
        other.coarsenTo(binsPerUnit);
    }

    /** What was observed from the end of the warm-up, rounded up to an epoch, to {@code end}; empty if too little was. */
    public Optional<Summary> summarize(double warmUp, double end) {
        cover(end);
        int from = firstBin(warmUp);
        List<Buckets> epochs = Arrays.asList(histograms).subList(Math.min(EPOCHS, from / BINS_PER_EPOCH), EPOCHS);
        return BatchMeans.of(sums, counts, from, binsUpTo(end))
                .map(batches -> new Summary(
                        from / binsPerUnit,
                        end,
                        batches,
                        () -> epochs.stream().map(Buckets::histogram).toList()));
    }

    /** The observations per unit of time. */
    Optional<BatchMeans> rate(double warmUp, double end) {
        cover(end);
        long[] ones = new long[BINS];
        Arrays.fill(ones, 1);
        double[] rates =
                Arrays.stream(counts).mapToDouble(count -> count * binsPerUnit).toArray();
        return BatchMeans.of(rates, ones, firstBin(warmUp), binsUpTo(end) - 1);
    }

    private int firstBin(double warmUp) {
        return warmUp == 0 ? 0 : (int) (epochAfter(warmUp) * binsPerUnit);
    }

    /**
     * The sum of the means of {@code added} less that of {@code taken}, two lists of equal length. Where the series saw
     * the same jobs, their noise cancels.
     */
    public static Optional<BatchMeans> contrast(
            List<TimeSeries> added, List<TimeSeries> taken, double warmUp, double end) {
        TimeSeries first = added.get(0);
        List<TimeSeries> all = Stream.concat(added.stream(), taken.stream()).toList();
        align(all, end);
        return BatchMeans.of(
                all.stream()
                        .map(each -> each.term(added.contains(each) ? 1 : -1))
                        .toList(),
                first.firstBin(warmUp),
                first.binsUpTo(end));
    }

    /** The weight w, from 0 to 1, for which {@code w * first + (1 - w) * second} follows this series most closely. */
    public double likeness(TimeSeries first, TimeSeries second, double warmUp, double end) {
        align(List.of(this, first, second), end);
        double slope = BatchMeans.slope(
                List.of(term(1), second.term(-1)),
                List.of(first.term(1), second.term(-1)),
                firstBin(warmUp),
                binsUpTo(end));
        return Math.max(0, Math.min(1, slope));
    }

    /**
     * A series without quantiles that counts each observation of this one {@code times} times, and each of the other
     * {@code otherTimes} times.
     */
    public TimeSeries mixed(int times, TimeSeries other, int otherTimes) {
        TimeSeries mixture = new TimeSeries(0);
        align(List.of(this, other, mixture), 0);
        Arrays.setAll(mixture.sums, bin -> times * sums[bin] + otherTimes * other.sums[bin]);
        Arrays.setAll(mixture.counts, bin -> times * counts[bin] + otherTimes * other.counts[bin]);
        return mixture;
    }

    private static void align(List<TimeSeries> all, double end) {
        TimeSeries first = all.get(0);
        first.cover(end);
        all.forEach(first::alignWith);
        all.forEach(first::alignWith); // The coarsest may have come last.
    }

    private BatchMeans.Term term(int sign) {
        return new BatchMeans.Term(sums, counts, sign);
    }

    public Optional<BatchMeans> minus(TimeSeries other, double warmUp, double end) {
        return contrast(List.of(this), List.of(other), warmUp, end);
    }
}
