package dev.skua.planner.traffic;

import dev.skua.planner.question.GrowthKind;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** More or less traffic, in one of the meanings of {@link GrowthKind}. */
public record Growth(GrowthKind kind, double factor) {
    /** Growth that adds jobs keeps them all in memory, at 20 bytes each and 12 more while they are sorted. */
    public static final int MOST_JOBS = 20_000_000;

    /** An added job takes the size of one of so many neighbours on each side, so that a stretch of slow jobs grows too. */
    private static final int NEIGHBOURS = 128;

    public Growth times(double multiple) {
        return new Growth(kind, factor * multiple);
    }

    /** The number of jobs into which so many grow. */
    public double jobsFrom(int jobs) {
        return kind == GrowthKind.SPEED ? jobs : jobs * factor;
    }

    public boolean fitsInMemory(int jobs) {
        return jobsFrom(jobs) <= Math.max(jobs, MOST_JOBS);
    }

    public Traffic of(Traffic traffic, RandomGenerator random) {
        if (kind == GrowthKind.SPEED || factor == 1) {
            return traffic.faster(factor);
        }
        int versions = Math.min(traffic.versions(), Versions.neededFor(jobsFrom(traffic.jobs())));
        return new Versions(IntStream.range(0, versions)
                .mapToObj(version -> grown(Jobs.of(traffic, version), random))
                .toList());
    }

    private Jobs grown(Jobs jobs, RandomGenerator random) {
        Jobs.Builder grown = new Jobs.Builder((int) jobsFrom(jobs.jobs()));
        for (int job = 0; job < jobs.jobs(); job++) {
            // The ends stay, and with them the span.
            if (job == 0 || job == jobs.jobs() - 1 || random.nextDouble() < factor) {
                grown.accept(jobs.arrival(job), jobs.size(job), jobs.id(job));
            }
        }
        if (factor > 1 && kind == GrowthKind.SIZE) {
            fillStretches(jobs, grown, random);
        } else if (factor > 1) {
            addCopies(jobs, grown, random);
        }
        return grown.build();
    }

    /**
     * Adds jobs at random times within each stretch of even rate. Duplicating each job at its own time would turn the
     * chance clusters of steady traffic into bursts.
     */
    private void fillStretches(Jobs jobs, Traffic.Sink grown, RandomGenerator random) {
        int[] borders = EvenStretches.bordersOf(jobs);
        for (int stretch = 1; stretch < borders.length; stretch++) {
            int first = borders[stretch - 1];
            int last = borders[stretch];
            double start = jobs.arrival(first);
            double length = jobs.arrival(last) - start;
            for (int left = (int) ((factor - 1) * (last - first) + random.nextDouble()); left > 0; left--) {
                double place = random.nextDouble();
                int near = first + (int) (place * (last - first));
                int from = Math.max(first, near - NEIGHBOURS);
                int model = from + random.nextInt(Math.min(last, near + NEIGHBOURS) - from + 1);
                grown.accept(start + place * length, jobs.size(model), jobs.id(model));
            }
        }
    }

    /**
     * Adds copies of the trace, each shifted cyclically by a random time. For a fractional factor, the last copy keeps
     * only that fraction of its jobs.
     */
    private void addCopies(Jobs jobs, Traffic.Sink grown, RandomGenerator random) {
        double period = new Blocks(jobs).period();
        for (int copy = 1; copy < factor; copy++) {
            double shift = period * random.nextDouble();
            for (int job = 0; job < jobs.jobs(); job++) {
                if (random.nextDouble() < factor - copy) {
                    grown.accept((jobs.arrival(job) + shift) % period, jobs.size(job), jobs.id(job));
                }
            }
        }
    }
}
