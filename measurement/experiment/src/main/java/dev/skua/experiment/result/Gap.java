package dev.skua.experiment.result;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The distance from the mean field up to the mean of a live run's jobs, and four parts that add up to it.
 *
 * @param halfWidths those of the 95% interval of each figure
 */
public record Gap(
        double total,
        double finiteSize,
        double sampling,
        double runtimeOverhead,
        double hostStalls,
        @Nullable Gap halfWidths) {
    /** The gap of a cell, if it has all that this takes. */
    public static Optional<Gap> of(Cell cell) {
        Interval field = cell.mean(EngineKind.MEAN_FIELD).orElse(null);
        Interval simulated = cell.mean(EngineKind.SIMULATION).orElse(null);
        Optional<Result> live = cell.find(EngineKind.LIVE);
        Interval measured =
                live.map(Result::response).flatMap(Estimate::interval).orElse(null);
        LiveFigures.Twinned.Means twin = live.flatMap(result -> result.find(LiveFigures.Twinned.class))
                .map(LiveFigures.Twinned::twin)
                .orElse(null);
        if (field == null
                || simulated == null
                || measured == null
                || twin == null
                || twin.mean() == null
                || twin.halfWidth() == null
                || twin.quietDifference() == null
                || twin.stallDifference() == null) {
            return Optional.empty();
        }
        Interval sampling = new Interval(twin.mean(), twin.halfWidth()).minus(simulated);
        Interval overhead = twin.quietDifference();
        return Optional.of(new Gap(
                measured.mean() - field.mean(),
                simulated.mean() - field.mean(),
                sampling.mean(),
                overhead.mean(),
                measured.mean() - twin.mean() - overhead.mean(),
                new Gap(
                        measured.halfWidth(),
                        simulated.halfWidth(),
                        sampling.halfWidth(),
                        overhead.halfWidth(),
                        twin.stallDifference().halfWidth(),
                        null)));
    }
}
