package dev.skua.planner.sizing;

import dev.skua.experiment.result.PlanFigures;

/**
 * The sizes that a sample supports: those which its {@link Resamples} need.
 *
 * @param advised enough for nine resamples in ten, and for the sample itself
 * @param range the sizes that the resamples need, without the lowest 5% and the highest 5%
 * @param isOftenOutOfReach whether over a tenth of the resamples meet the goals at no size, in which case the
 *     figures are of the rest; or whether the sample itself misses the goals at the size that the resamples need
 */
public record Resampling(int advised, PlanFigures.Range range, boolean isOftenOutOfReach) {
    private static final double LEFT_OUT_AT_EACH_END = 0.05;

    /** The forecast is of the sample with its growth, and needs {@code own} workers. */
    public static Resampling of(Forecast forecast, Resamples resamples, int own) {
        int[] needs = resamples.needs(forecast, other -> Search.leastNear(other, own));
        if (needs.length == 0) {
            return new Resampling(own, new PlanFigures.Range(own, own), true);
        }
        int enough = resamples.enough(needs, own);
        // On shared cores, or by chance in the random assignment of jobs, the sample can miss the goals at a larger
        // size.
        int advised = enough == own || forecast.meets(enough) ? enough : own;
        int ends = (int) (LEFT_OUT_AT_EACH_END * needs.length);
        return new Resampling(
                advised,
                new PlanFigures.Range(Math.min(own, needs[ends]), Math.max(enough, needs[needs.length - 1 - ends])),
                needs.length < resamples.rank() || advised != enough);
    }
}
