package dev.skua.planner.sizing;

import dev.skua.experiment.result.PlanFigures;
import dev.skua.planner.traffic.Blocks;
import dev.skua.planner.traffic.Growth;
import dev.skua.planner.traffic.Traffic;
import dev.skua.planner.traffic.Versions;
import dev.skua.workloads.Randomness;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sizes that a sample supports: those which other samples of the same service would need. Each is drawn from the sample's
 * {@link Blocks} and then grown, so that growth does not pass for more evidence.
 *
 * @param advised enough for nine resamples in ten, and for the sample itself
 * @param range what all but the twentieth at each end need
 * @param isOftenOutOfReach whether over a tenth of the resamples meet the goals at no size; the figures are of the rest
 */
public record Resampling(int advised, PlanFigures.Range range, boolean isOftenOutOfReach) {
    private static final double CONFIDENCE = 0.9;
    private static final double LEFT_OUT_AT_EACH_END = 0.05;

    /** The greatest of so many is above the next in ten cases of eleven. */
    private static final int FEWEST = 10;

    private static final int MOST = 100;
    private static final int JOBS_IN_ALL = 40_000_000;

    /** The forecast is of the sample with that growth, and needs {@code own} workers. */
    public static Resampling of(Forecast forecast, Versions sample, Growth growth, int own) {
        int count = Math.max(FEWEST, Math.min(MOST, JOBS_IN_ALL / forecast.traffic.jobs()));
        List<Blocks> blocks =
                sample.all().stream().limit(count).map(Blocks::shortest).toList();
        int[] needs = IntStream.range(0, count)
                .parallel()
                .flatMap(pass -> {
                    Randomness random = new Randomness(forecast.design.seed(), Integer.MAX_VALUE - pass);
                    Traffic drawn = blocks.get(pass % blocks.size()).resample(random);
                    // A draw of blocks with no work in them needs one worker, and has no unit to count in.
                    return drawn.meanSize() == 0
                            ? IntStream.of(1)
                            : Search.leastNear(forecast.ofPass(growth.of(drawn, random), pass), own).stream();
                })
                .sorted()
                .toArray();
        int rank = (int) Math.ceil(CONFIDENCE * (count + 1));
        if (needs.length == 0) {
            return new Resampling(own, new PlanFigures.Range(own, own), true);
        }
        int enough = Math.max(own, needs[Math.min(rank, needs.length) - 1]);
        // On shared cores, or by the luck of a deal, the sample can miss the goals at a larger size.
        int advised = enough == own || forecast.meets(enough) ? enough : own;
        int ends = (int) (LEFT_OUT_AT_EACH_END * needs.length);
        return new Resampling(
                advised,
                new PlanFigures.Range(Math.min(own, needs[ends]), Math.max(enough, needs[needs.length - 1 - ends])),
                needs.length < rank || advised != enough);
    }
}
