package dev.skua.experiment;

import dev.skua.runtime.policy.Group;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Victims;
import dev.skua.workloads.ArrivalStream;
import dev.skua.workloads.Workload;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * What a stream scenario's keys add up to: the one reading of them that every engine shares.
 *
 * @param loads the work offered to each worker of each group
 */
public record QueueingSystem(StealRules rules, Workload workload, List<Double> loads) {
    public static QueueingSystem of(Scenario scenario) {
        int nodes = scenario.get(Keys.NODES);
        List<Group> groups = Group.equalNodes(
                nodes, scenario.get(Keys.LOCALITY), scenario.get(Keys.PROBE_RATE), scenario.get(Keys.REMOTE_COST));
        StealRules rules = new StealRules(
                scenario.get(Keys.TAKE),
                scenario.get(Keys.THRESHOLD),
                scenario.get(Keys.INCLUDE_SELF),
                scenario.get(Keys.ON_EMPTY),
                groups);
        Workload workload = new Workload(scenario.get(Keys.SERVICE), scenario.get(Keys.SEED));
        return new QueueingSystem(rules, workload, Collections.nCopies(nodes, scenario.get(Keys.LOAD)));
    }

    /** Seats a number of workers in the groups. */
    public Victims seat(int workers) {
        Victims victims = new Victims(rules, workers);
        for (int group = 0; group < victims.groups(); group++) {
            if (victims.sizeOf(group) == 0) {
                throw new BadInputException(
                        "workers is " + workers + ", too few to give each of the " + victims.groups() + " groups one");
            }
        }
        return victims;
    }

    public ArrivalStream arrivals(Victims victims, int worker) {
        return workload.stream(worker, loads.get(victims.groupOf(worker)));
    }

    /** Why no policy can serve the load, if that is so. */
    public Optional<String> overload() {
        return loads.get(0) < 1
                ? Optional.empty()
                : Optional.of("the load is " + Words.of(loads.get(0))
                        + " of what the workers can serve, so the queues grow without bound");
    }
}
