package dev.skua.planner.traffic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A trace cut into blocks, from which other traces of the same service are drawn: the block bootstrap of Carlstein's "The
 * Use of Subseries Values for Estimating the Variance of a General Statistic from a Stationary Sequence".
 *
 * <p>A congested stretch decides a p99 only if it holds about a hundredth of the jobs. Long blocks are a few times that long,
 * so they keep such stretches whole and still combine into new ones. Each cut is made at the widest gap nearby, and the
 * block keeps that gap. So no short burst is split, and bursts that come at intervals are never laid on top of one another.
 */
public final class Blocks {
    static final int LONG_BLOCKS = 40;

    /** Each finer cut has so many times the blocks of the one before, up to the limits below. */
    private static final int FINER = 4;

    private static final int MOST_BLOCKS = 2560;
    private static final int LEAST_JOBS_PER_BLOCK = 10;

    private record Block(Jobs jobs, double length) {}

    private final List<Block> blocks = new ArrayList<>();

    /** Cuts long blocks. */
    public Blocks(Jobs jobs) {
        this(jobs, LONG_BLOCKS);
    }

    /**
     * Cuts the shortest blocks whose neighbours seem independent. Long blocks of a sample that was calm by chance stay calm in
     * any order, whereas short ones mix into the congested stretches that the sample has missed.
     */
    public static Blocks shortest(Jobs jobs) {
        int count = LONG_BLOCKS;
        while (FINER * count <= Math.min(MOST_BLOCKS, jobs.jobs() / LEAST_JOBS_PER_BLOCK)
                && Profile.seemsIndependent(jobs, FINER * count, FINER - 1)) {
            count *= FINER;
        }
        return new Blocks(jobs, count);
    }

    private Blocks(Jobs jobs, int wanted) {
        double length = jobs.span() / wanted;
        int[] cuts = IntStream.range(1, wanted)
                .map(cut -> afterWidestGap(jobs, (cut - 0.5) * length, (cut + 0.5) * length))
                .distinct()
                .sorted()
                .toArray();
        int from = 0;
        for (int cut : cuts) {
            blocks.add(new Block(jobs.slice(from, cut), jobs.arrival(cut) - jobs.arrival(from)));
            from = cut;
        }
        Jobs last = jobs.slice(from, jobs.jobs());
        double[] gaps =
                Arrays.stream(cuts).mapToDouble(jobs::gapBefore).sorted().toArray();
        blocks.add(new Block(last, last.span() + gaps[(gaps.length - 1) / 2]));
    }

    /** The job after the widest of the gaps that reach into a stretch, which begins after the first job. */
    private static int afterWidestGap(Jobs jobs, double from, double to) {
        int widest = jobs.firstFrom(from);
        for (int job = widest + 1, last = jobs.firstFrom(to); job <= last; job++) {
            widest = jobs.gapBefore(job) > jobs.gapBefore(widest) ? job : widest;
        }
        return widest;
    }

    /** Fewer than were wanted if the jobs come in few bursts with nothing between them. */
    public int count() {
        return blocks.size();
    }

    /** The trace's span and a usual gap, after which the trace could start again. */
    double period() {
        return blocks.stream().mapToDouble(Block::length).sum();
    }

    /** As many blocks as there are, drawn with replacement. */
    public Traffic resample(RandomGenerator random) {
        return new Resample(Stream.generate(() -> blocks.get(random.nextInt(count())))
                .limit(count())
                .toList());
    }

    private record Resample(List<Block> blocks) implements Traffic {
        @Override
        public int jobs() {
            return blocks.stream().mapToInt(block -> block.jobs.jobs()).sum();
        }

        @Override
        public double span() {
            return blocks.stream().mapToDouble(Block::length).sum();
        }

        @Override
        public double meanSize() {
            return blocks.stream()
                            .mapToDouble(block -> block.jobs.jobs() * block.jobs.meanSize())
                            .sum()
                    / jobs();
        }

        @Override
        public void play(int version, Sink sink) {
            double start = 0;
            for (Block block : blocks) {
                block.jobs.playFrom(start, sink);
                start += block.length;
            }
        }
    }
}
