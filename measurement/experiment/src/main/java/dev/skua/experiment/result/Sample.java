package dev.skua.experiment.result;

import dev.skua.experiment.stats.BatchMeans;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;

/**
 * A figure over independent runs.
 *
 * @param halfWidth half the width of the mean's 95% interval; none for a single run
 */
public record Sample(
        long count,
        double mean,
        @Nullable Double halfWidth,
        double min,
        double q1,
        double median,
        double q3,
        double max) {
    public static Sample of(double[] values) {
        DescriptiveStatistics all = new DescriptiveStatistics(values);
        all.setPercentileImpl(new Percentile().withEstimationType(Percentile.EstimationType.R_7));
        Double halfWidth = values.length < 2
                ? null
                : BatchMeans.studentT(values.length - 1) * all.getStandardDeviation() / Math.sqrt(values.length);
        return new Sample(
                values.length,
                all.getMean(),
                halfWidth,
                all.getMin(),
                all.getPercentile(25),
                all.getPercentile(50),
                all.getPercentile(75),
                all.getMax());
    }
}
