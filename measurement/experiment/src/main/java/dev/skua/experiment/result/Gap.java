package dev.skua.experiment.result;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The live mean response less the mean field's, and four parts that add up to that difference.
 *
 * @param finiteSize the simulation's mean less the mean field's
 * @param sampling the twin's mean less the simulation's
 * @param runtimeOverhead the live quiet mean less the twin's
 * @param hostStalls the rest of the difference between the live run and its twin
 * @param halfWidths the half-width of each figure's 95% interval
 */
public record Gap(
        double total,
        double finiteSize,
        double sampling,
        double runtimeOverhead,
        double hostStalls,
        @Nullable Gap halfWidths) {
    /**
     * The gap of a cell, or empty unless the cell has a mean field, a simulation, and a live run with its twin's
     * figures.
     */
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
