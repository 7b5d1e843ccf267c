package dev.skua.experiment.stats;

import dev.skua.experiment.Estimate;
import java.util.Optional;
import org.HdrHistogram.Histogram;

/** What a {@link TimeSeries} saw between two times. */
public record Summary(double start, double end, BatchMeans batches, Histogram histogram) {
    /** The reason given when there is no summary. */
    public static final String TOO_FEW = "too few jobs finished for an estimate; allow a longer duration";

    /** A run of fewer mean responses than this can look settled while its queues are still filling. */
    private static final int LEAST_SPAN = 100;

    public Estimate estimate() {
        return new Estimate(
                batches.count(), batches.mean(), batches.halfWidth(), quantile(0.5), quantile(0.99), quantile(0.999));
    }

    public double quantile(double share) {
        return histogram.getValueAtPercentile(100 * share) / TimeSeries.TICKS_PER_UNIT;
    }

    /** Why the mean is not known to the relative precision, if it is not. */
    public Optional<String> doubt(double precision) {
        if (end - start < LEAST_SPAN * batches.mean()) {
            return Optional.of(
                    "the run spans fewer than " + LEAST_SPAN + " mean responses, too few to show a steady state");
        }
        return batches.doubt(precision);
    }
}
