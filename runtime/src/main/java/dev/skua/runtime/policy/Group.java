package dev.skua.runtime.policy;

import java.util.ArrayList;
import java.util.List;

/**
 * Workers that steal alike: a NUMA node or a cluster. Each list has one entry per target group.
 *
 * @param share the group's part of all workers
 * @param pick the chance that a try goes to the target
 * @param probeRate the Poisson rate of an idle worker's tries at the target; infinite when probing is eager
 * @param distance the order in which an eager thief visits the targets, least first
 * @param cpus the CPUs of the group's node, if it is a real one
 */
public record Group(
        double share, List<Double> pick, List<Double> probeRate, List<Integer> distance, List<Integer> cpus) {
    public Group {
        pick = List.copyOf(pick);
        probeRate = List.copyOf(probeRate);
        distance = List.copyOf(distance);
        cpus = List.copyOf(cpus);
    }

    /** All workers as one group. */
    public static List<Group> single(double probeRate) {
        return List.of(node(0, 1, 1, 1, probeRate, 1));
    }

    /** One of several nodes, whose tries stay at home with chance {@code locality} and else take {@code remoteCost} times as long. */
    public static Group node(int node, int nodes, double share, double locality, double probeRate, double remoteCost) {
        List<Double> pick = new ArrayList<>();
        List<Double> rate = new ArrayList<>();
        List<Integer> distance = new ArrayList<>();
        for (int target = 0; target < nodes; target++) {
            boolean home = target == node;
            pick.add(nodes == 1 ? 1 : home ? locality : (1 - locality) / (nodes - 1));
            rate.add(home ? probeRate : probeRate / remoteCost);
            distance.add(home ? 0 : 1);
        }
        return new Group(share, pick, rate, distance, List.of());
    }
}
