package dev.skua.workloads;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The jobs of one replication, dealt to workers. It is a function of the seed and the replication alone. */
public final class Schedule {
    /** Each replication has its own block of random streams, and each worker two of them. */
    private static final int REPLICATION_SHIFT = 32;

    private final Workload workload;
    private final double[] loads;
    private final long firstStream;
    private final boolean wholeJobs;
    private final int[][] dealt;
    private final double timeScale;

    /**
     * Deals the jobs.
     *
     * @param loads the work offered to each worker per unit of time
     * @param wholeJobs whether a job's size is to include its children, as it may where they never leave its worker
     */
    public Schedule(Workload workload, double[] loads, int replication, boolean wholeJobs) {
        this.workload = workload;
        this.loads = loads.clone();
        this.wholeJobs = wholeJobs;
        firstStream = (long) replication << REPLICATION_SHIFT;
        Trace trace = workload.trace();
        dealt = trace == null ? new int[0][] : deal(trace.jobs());
        timeScale = 1 / workload.arrivalRate(Arrays.stream(loads).sum());
    }

    /** Gives each job of a trace to a random worker, in proportion to the loads. */
    private int[][] deal(int jobs) {
        double[] upTo = loads.clone();
        for (int worker = 1; worker < upTo.length; worker++) {
            upTo[worker] += upTo[worker - 1];
        }
        Randomness random = new Randomness(workload.seed(), firstStream + Integer.MAX_VALUE);
        IntStream.Builder[] hands =
                Stream.generate(IntStream::builder).limit(loads.length).toArray(IntStream.Builder[]::new);
        for (int job = 0; job < jobs; job++) {
            int found = Arrays.binarySearch(upTo, random.nextDouble() * upTo[upTo.length - 1]);
            hands[found >= 0 ? found : -found - 1].add(job);
        }
        return Arrays.stream(hands).map(hand -> hand.build().toArray()).toArray(int[][]::new);
    }

    /** The worker's initial jobs, and then those that come from outside. */
    public ArrivalStream arrivals(int worker) {
        Randomness random = new Randomness(workload.seed(), firstStream + worker);
        Trace trace = workload.trace();
        return trace == null
                ? new ArrivalStream.Drawn(workload, wholeJobs, random, worker, workload.arrivalRate(loads[worker]))
                : new ArrivalStream.Replayed(workload, wholeJobs, random, trace, dealt[worker], timeScale);
    }

    /** The jobs that the worker may make for itself. Their times are on a clock that runs only while it is busy. */
    public ArrivalStream spawns(int worker) {
        return new ArrivalStream.Spawned(
                workload, wholeJobs, new Randomness(workload.seed(), firstStream + (1 << 30) + worker));
    }
}
