package dev.skua.planner.replay;

import dev.skua.planner.question.Balancer;
import dev.skua.planner.traffic.Jobs;
import dev.skua.planner.traffic.Traffic;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** The instances of a service, each with a pool of its own, and the way in which jobs reach them. */
public final class Replicas {
    public static final Replicas ONE = behind(Balancer.ROUND_ROBIN, 1);

    /** A replica's load is taken over at least the time in which the service gets so many jobs. */
    private static final double LEAST_JOBS_FOR_LOAD = 1000;

    public final int count;

    /** The load of the busiest replica while it runs, over the mean load of the service. */
    public final double busiestShare;

    /** Whether a job's replica is drawn at random. */
    public final boolean isRandom;

    /** The replica of each job, by its id; null behind a balancer. */
    private final int @Nullable [] recorded;

    private Replicas(int count, double busiestShare, boolean isRandom, int @Nullable [] recorded) {
        this.count = count;
        this.busiestShare = busiestShare;
        this.isRandom = isRandom;
        this.recorded = recorded;
    }

    public static Replicas behind(Balancer balancer, int count) {
        return new Replicas(count, 1.0 / count, count > 1 && balancer == Balancer.RANDOM, null);
    }

    /** Each job stays with the replica that served it, which the array gives by its id. */
    public static Replicas asRecorded(int[] replicas, Jobs jobs) {
        double[] work = new double[1 + Arrays.stream(replicas).max().orElseThrow()];
        if (work.length == 1) {
            return ONE;
        }
        double[] firsts = new double[work.length];
        double[] lasts = new double[work.length];
        jobs.play(0, (arrival, size, id) -> {
            int replica = replicas[id];
            firsts[replica] = work[replica] == 0 ? arrival : firsts[replica];
            lasts[replica] = arrival;
            work[replica] += size;
        });
        // A replica may have run for a part of the time only, as in a rolling restart.
        double leastSpan = Math.min(jobs.span(), LEAST_JOBS_FOR_LOAD / jobs.rate());
        double busiest = IntStream.range(0, work.length)
                .mapToDouble(replica -> work[replica] / Math.max(leastSpan, lasts[replica] - firsts[replica]))
                .max()
                .orElseThrow();
        return new Replicas(work.length, busiest * jobs.span() / StatUtils.sum(work), false, replicas);
    }

    /** Whether a replica's arrivals are a Poisson stream if those of the service are. */
    public boolean keepsPoisson() {
        return count == 1 || isRandom;
    }

    /** Passes each job to the sink of its replica. */
    public Traffic.Sink dealingTo(List<? extends Traffic.Sink> sinks, RandomGenerator random) {
        int[] turn = {0};
        return (arrival, size, id) -> {
            turn[0] = recorded != null ? recorded[id] : isRandom ? random.nextInt(count) : (turn[0] + 1) % count;
            sinks.get(turn[0]).accept(arrival, size, id);
        };
    }
}
