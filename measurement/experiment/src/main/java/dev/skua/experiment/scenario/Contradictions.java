package dev.skua.experiment.scenario;

import dev.skua.experiment.BadInputException;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import dev.skua.workloads.Workload;
import java.util.List;

/** Refuses keys that make sense one by one but not together, and keys that would be ignored in silence. */
final class Contradictions {
    private Contradictions() {}

    static void check(Scenario scenario, QueueingSystem system) {
        StealRules rules = system.rules();
        Workload workload = system.workload();
        refuse(
                system.onlyDrains() && workload.initialLoad() == 0,
                "with a load of 0 and no initial-load there are no jobs");
        refuse(workload.initialLoad() > rules.capacity(), "initial-load is more than the capacity");
        refuse(
                rules.movesChildren() && workload.children().mean() == 0,
                "steal-unit child needs jobs with children, such as --children 5:4:3:2:1");
        refuse(
                scenario.isGiven(Keys.PROBE_BUDGET) && !scenario.isGiven(Keys.budgeted(scenario)),
                "probe-budget has not been turned into a rate");
        Trace trace = workload.trace();
        TraceKeys.ALL.forEach(key -> refuse(trace == null && scenario.isGiven(key), key + " needs a trace"));
        refuse(
                trace != null
                        && (workload.batch() > 1
                                || workload.initialLoad() > 0
                                || !workload.gaps().equals(GapLaw.POISSON)),
                "a trace has its own arrivals, so it takes no gaps, batch or initial-load");
        refuse(
                scenario.isGiven(Keys.SPAWN_BY_LOAD) && !scenario.isGiven(Keys.SPAWN_RATE),
                "spawn-by-load needs a spawn-rate");
        refuse(
                scenario.isGiven(Keys.REBALANCE_BY_LOAD)
                        && !scenario.isGiven(Keys.REBALANCE_RATE)
                        && rules.rebalanceRate() == 0,
                "rebalance-by-load needs a rebalance-rate, or policy rebalance");
        refuse(
                !(system.transferLaw() instanceof ServiceLaw.Exponential) && !scenario.isGiven(Keys.TRANSFER_DELAY),
                "transfer-law needs a transfer-delay");
        refuse(
                trace != null && trace.hasSizes() && !(workload.service() instanceof ServiceLaw.Exponential),
                "the trace has its own sizes; add --trace-size none to use the service law");
        List<Boolean> eager = rules.groups().stream()
                .flatMap(group -> group.probeRate().stream())
                .map(rate -> rate.isInfinite())
                .distinct()
                .toList();
        refuse(eager.size() > 1, "either every probe-rate is inf, or none is");
        scenario.find(Keys.CLUSTER).map(Clusters::all).ifPresent(clusters -> {
            refuse(scenario.isGiven(Keys.NODES), "nodes and cluster both divide the workers; give one of them");
            refuse(
                    scenario.isGiven(Keys.LOAD) && clusters.stream().allMatch(cluster -> cluster.load() != null),
                    "load would have no effect, since every cluster has its own");
            refuse(
                    scenario.isGiven(Keys.PROBE_RATE)
                            && clusters.stream().allMatch(cluster -> cluster.probeRate() != null),
                    "probe-rate or probe-budget would have no effect, since every cluster has its own rates");
        });
    }

    private static void refuse(boolean condition, String message) {
        if (condition) {
            throw new BadInputException(message);
        }
    }
}
