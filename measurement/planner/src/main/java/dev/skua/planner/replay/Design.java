package dev.skua.planner.replay;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.traffic.Traffic;
import dev.skua.workloads.Randomness;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A service with one kind of pool, at any size.
 *
 * @param threshold the least load of a worker that others relieve
 * @param cores null if the run times do not depend on how many jobs run
 */
public record Design(
        int threshold,
        double wakeCost,
        double stealCost,
        long seed,
        Replicas replicas,
        @Nullable Cores cores) {
    /** As many as a scheduler takes. */
    private static final int MOST_WORKERS = 32_767;

    /** Bounds the memory of a replay. */
    private static final int MOST_WORKERS_IN_ALL = 1 << 19;

    public static Design of(Scenario scenario, Replicas replicas, @Nullable Cores cores) {
        return new Design(
                PlanKeys.threshold(scenario),
                scenario.seconds(Keys.WAKE_COST),
                scenario.seconds(Keys.STEAL_COST),
                scenario.get(Keys.SEED),
                replicas,
                cores);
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

    /** What every job waits. */
    public double leastWait() {
        return sharesAll() ? stealCost : 0;
    }

    /** Whether, given enough workers, a response is just the run time. */
    public boolean isIdeal() {
        return sharesAll() && wakeCost + stealCost == 0 && cores == null;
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
        if (sharesAll() && cores == null) {
            return new SharedQueue(this, count, sink);
        }
        Workers workers = cores == null
                ? new Workers.Independent(count, sink)
                : new StagedWorkers(count, cores.stages(), cores.count(), sink);
        return sharesAll() ? new OneQueue(this, count, workers) : new Inboxes(this, count, workers, random);
    }
}
