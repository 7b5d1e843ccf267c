package dev.skua.simulator.plan;

import dev.skua.experiment.plan.PlanKeys;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.Randomness;

/**
 * A kind of pool, at any size. The costs are in seconds.
 *
 * @param threshold the least load of a worker that others relieve
 */
record Design(int threshold, double wakeCost, double stealCost, long seed) {
    static Design of(Scenario scenario) {
        return new Design(
                PlanKeys.threshold(scenario),
                scenario.seconds(Keys.WAKE_COST),
                scenario.seconds(Keys.STEAL_COST),
                scenario.get(Keys.SEED));
    }

    boolean sharesAll() {
        return threshold == 2;
    }

    Design sharing() {
        return new Design(2, wakeCost, stealCost, seed);
    }

    /** What every job waits. */
    double leastWait() {
        return sharesAll() ? stealCost : 0;
    }

    /** Whether, given enough workers, a response is just the run time. */
    boolean isIdeal() {
        return sharesAll() && wakeCost + stealCost == 0;
    }

    Pool pool(int workers, int pass, Pool.Sink sink) {
        return sharesAll()
                ? new SharedQueue(this, workers, sink)
                : new Inboxes(this, workers, new Randomness(seed, -1 - pass), sink);
    }
}
