package dev.skua.experiment.result;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The response of the jobs that arrived outside the stalls' shadows. See {@link Estimate} for the fields.
 *
 * @param kept their share of all jobs
 */
public record Quiet(
        @Nullable Long count,
        double mean,
        @Nullable Double halfWidth,
        @Nullable Double p50,
        @Nullable Double p99,
        @Nullable Double p999,
        @Nullable Map<String, List<Double>> intervals,
        double kept) {
    public Quiet(Estimate jobs, double kept) {
        this(jobs.count(), jobs.mean(), jobs.halfWidth(), jobs.p50(), jobs.p99(), jobs.p999(), jobs.intervals(), kept);
    }
}
