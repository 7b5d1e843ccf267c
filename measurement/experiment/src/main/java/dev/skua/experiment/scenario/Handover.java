package dev.skua.experiment.scenario;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.runtime.policy.StealRules;
import java.util.Optional;

/**
 * How jobs reach the workers of a real pool, and what the handover costs, in mean service times.
 *
 * @param isSkua whether the pool is Skua's, and so has a policy
 * @param sharedQueue whether all jobs wait in one queue, from which any worker takes the oldest
 * @param wakeCost how much later a job starts if its worker was idle
 * @param stealCost how much later it starts if it was stolen, or taken from the shared queue
 */
public record Handover(boolean isSkua, boolean sharedQueue, double wakeCost, double stealCost) {
    /** A handover at no cost and with a queue for each worker, as the papers on work stealing assume. */
    public static final Handover FREE = new Handover(true, false, 0, 0);

    /**
     * Reads the handover from a scenario. Under a sharing policy with eager probing, a submitter's jobs go to one
     * injector, which counts as a shared queue.
     */
    static Handover of(Scenario scenario, StealRules rules) {
        double unit = scenario.seconds(Keys.MEAN_SERVICE);
        return new Handover(
                scenario.get(Keys.EXECUTOR) == ExecutorKind.SKUA,
                scenario.get(Keys.ARRIVALS) == Arrivals.SUBMITTER
                        && sharesAll(rules)
                        && rules.pushRate() == 0
                        && !ownsJobs(scenario),
                scenario.seconds(Keys.WAKE_COST) / unit,
                scenario.seconds(Keys.STEAL_COST) / unit);
    }

    /** Whether no job waits while a worker is idle. */
    private static boolean sharesAll(StealRules rules) {
        return rules.isEager() && rules.toSteal(2) > 0 && !rules.hasEagerConflict();
    }

    /** Whether it matters which worker a job belongs to. */
    public static boolean ownsJobs(Scenario scenario) {
        return scenario.isGiven(Keys.CLUSTER) || scenario.isGiven(Keys.CAPACITY) || scenario.get(Keys.SPAWN_RATE) > 0;
    }

    /** Why no real pool fits the scenario, if none does: an executor other than Skua can only be one shared queue. */
    public Optional<Doubt> obstacle() {
        return isSkua || sharedQueue ? Optional.empty() : Optional.of(LoadDoubt.Plain.NO_POLICY_TO_SET);
    }

    public boolean hasCosts() {
        return wakeCost + stealCost > 0;
    }
}
