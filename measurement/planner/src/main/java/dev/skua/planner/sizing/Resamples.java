package dev.skua.planner.sizing;

import dev.skua.planner.replay.Design;
import dev.skua.planner.traffic.Blocks;
import dev.skua.planner.traffic.Growth;
import dev.skua.planner.traffic.Traffic;
import dev.skua.planner.traffic.Versions;
import dev.skua.workloads.Randomness;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Bootstrap resamples of a trace: other traces that the same service might have produced. Each is drawn from the
 * trace's {@link Blocks} and only then grown, so that the jobs which growth adds do not count as evidence.
 */
public final class Resamples {
    private static final double CONFIDENCE = 0.9;

    /**
     * The fewest resamples. The greatest of ten draws exceeds a further draw in ten cases of eleven, which meets
     * {@link #CONFIDENCE}.
     */
    private static final int FEWEST = 10;

    private static final int MOST = 100;
    private static final int JOBS_IN_ALL = 40_000_000;

    private final List<Blocks> blocks;
    private final Growth growth;
    private final int count;

    /**
     * {@code grownJobs} is the number of jobs in the sample after growth. The larger it is, the fewer resamples are
     * drawn.
     */
    public Resamples(Versions sample, Growth growth, int grownJobs) {
        this.growth = growth;
        count = Math.max(FEWEST, Math.min(MOST, JOBS_IN_ALL / grownJobs));
        blocks = sample.all().stream().limit(count).map(Blocks::shortest).toList();
    }

    /** What the search finds for each resample, sorted. Those for which it finds nothing are left out. */
    int[] needs(Forecast forecast, Function<Forecast, OptionalInt> search) {
        Design design = forecast.design;
        return IntStream.range(0, count)
                .parallel()
                .flatMap(pass -> {
                    Randomness random = new Randomness(design.seed(), Integer.MAX_VALUE - pass);
                    Traffic drawn = blocks.get(pass % blocks.size()).resample(random);
                    // A draw of blocks with no work in them needs one worker, and has no unit to count in.
                    return drawn.meanSize() == 0
                            ? IntStream.of(1)
                            : search.apply(forecast.ofPass(growth.of(drawn, random), pass)).stream();
                })
                .sorted()
                .toArray();
    }

    /** How many of the resamples an advice must be enough for. */
    int rank() {
        return (int) Math.ceil(CONFIDENCE * (count + 1));
    }

    /**
     * The size that is enough for {@link #rank} of the resamples, or for all in the sorted {@code needs} if those are
     * fewer. It is at least {@code own}, the size that the sample itself needs.
     */
    int enough(int[] needs, int own) {
        return needs.length == 0 ? own : Math.max(own, needs[Math.min(rank(), needs.length) - 1]);
    }
}
