package dev.skua.planner.replay;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.traffic.Traffic;
import dev.skua.workloads.Randomness;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A service with one kind of pool, at any size.
 *
 * @param threshold the least load at which a worker can be stolen from
 * @param resources null if the run times do not depend on how many jobs run
 * @param jetty null unless the pool is Jetty's, whose sizes count threads that run no jobs
 */
public record Design(
        int threshold,
        double wakeCost,
        double stealCost,
        long seed,
        Replicas replicas,
        @Nullable Resources resources,
        @Nullable JettyThreads jetty) {
    /** As many as a scheduler takes. */
    private static final int MOST_WORKERS = 32_767;

    /** Bounds the memory of a replay. */
    private static final int MOST_WORKERS_IN_ALL = 1 << 19;

    public static Design of(
            Scenario scenario, Replicas replicas, @Nullable Resources resources, @Nullable JettyThreads jetty) {
        return new Design(
                PlanKeys.threshold(scenario),
                scenario.seconds(Keys.WAKE_COST),
                scenario.seconds(Keys.STEAL_COST),
                scenario.get(Keys.SEED),
                replicas,
                resources,
                jetty);
    }

    /** A pool whose jobs have fixed run times. */
    public static Design of(Scenario scenario, Replicas replicas) {
        return of(scenario, replicas, null, null);
    }

    public @Nullable Cores cores() {
        return resources == null ? null : resources.cores();
    }

    public List<Limit> limits() {
        return resources == null ? List.of() : resources.limits();
    }

    public Design withLimit(int limit, int size) {
        return new Design(
                threshold,
                wakeCost,
                stealCost,
                seed,
                replicas,
                Objects.requireNonNull(resources).withSize(limit, size),
                jetty);
    }

    public int ownThreads() {
        return jetty == null ? 0 : jetty.server().ownThreads();
    }

    /** How many of so many workers run jobs. */
    public int forJobs(int workers) {
        return workers - ownThreads();
    }

    /** The least size with which the pool starts. */
    public int leastWorkers() {
        int workers = 1;
        while (jetty != null && !jetty.startsWith(workers)) {
            workers++;
        }
        return workers;
    }

    public boolean sharesAll() {
        return threshold == 2;
    }

    /** Whether two passes over the same jobs can differ. */
    public boolean isRandom() {
        return !sharesAll() || replicas.isRandom;
    }

    /** For each replica. */
    public int mostWorkers() {
        return Math.min(MOST_WORKERS, MOST_WORKERS_IN_ALL / replicas.count);
    }

    /** The wait that every job has, even in an idle pool: the cost of taking it from a shared queue. */
    public double leastWait() {
        return sharesAll() ? stealCost : 0;
    }

    /** Whether, given enough workers, a response is just the run time. */
    public boolean isIdeal() {
        return sharesAll() && wakeCost + stealCost == 0 && resources == null;
    }

    /** Serves the traffic with so many workers in each replica. The pass chooses its version and the random numbers. */
    public void replay(Traffic traffic, int pass, int workers, Pool.Sink sink) {
        Randomness random = new Randomness(seed, -1 - pass);
        List<Pool> pools = Stream.generate(() -> pool(workers, random, sink))
                .limit(replicas.count)
                .toList();
        traffic.play(pass % traffic.versions(), pools.size() == 1 ? pools.get(0) : replicas.dealingTo(pools, random));
        pools.forEach(Pool::drain);
    }

    private Pool pool(int count, Randomness random, Pool.Sink sink) {
        if (sharesAll() && resources == null && jetty == null) {
            return new SharedQueue(this, count, sink);
        }
        Workers workers = resources == null ? new Workers.Independent(count, sink) : new StagedWorkers(resources, sink);
        if (jetty != null) {
            return new JettyQueue(this, jetty, count, workers);
        }
        return sharesAll() ? new OneQueue(this, count, workers) : new Inboxes(this, count, workers, random);
    }
}
