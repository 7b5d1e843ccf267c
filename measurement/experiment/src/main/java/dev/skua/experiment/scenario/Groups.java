package dev.skua.experiment.scenario;

import dev.skua.runtime.Topology;
import dev.skua.runtime.policy.Group;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/** Turns the keys {@code nodes} and {@code cluster} into groups of workers. */
final class Groups {
    private Groups() {}

    static List<Group> of(Scenario scenario) {
        Optional<Clusters> clusters = scenario.find(Keys.CLUSTER);
        if (clusters.isPresent()) {
            return ofClusters(scenario, clusters.get());
        }
        Nodes nodes = scenario.get(Keys.NODES);
        if (nodes.isHost()) {
            return ofMachine(scenario, Topology.host());
        }
        return IntStream.range(0, nodes.count())
                .mapToObj(node -> node(scenario, node, nodes.count(), 1.0 / nodes.count()))
                .toList();
    }

    static List<Group> ofMachine(Scenario scenario, Topology machine) {
        double cpus = IntStream.range(0, machine.nodes())
                .map(node -> machine.cpus(node).size())
                .sum();
        return IntStream.range(0, machine.nodes())
                .mapToObj(node -> {
                    Group even = node(
                            scenario, node, machine.nodes(), machine.cpus(node).size() / cpus);
                    List<Integer> distances = IntStream.range(0, machine.nodes())
                            .mapToObj(to -> machine.distance(node, to))
                            .toList();
                    return new Group(even.share(), even.pick(), even.probeRate(), distances, machine.cpus(node));
                })
                .toList();
    }

    private static Group node(Scenario scenario, int node, int nodes, double share) {
        return Group.node(
                node,
                nodes,
                share,
                scenario.get(Keys.LOCALITY),
                scenario.get(Keys.PROBE_RATE),
                scenario.get(Keys.REMOTE_COST));
    }

    /** A cluster that does not say otherwise draws its victims from all workers alike, unless the scenario asks for locality. */
    private static List<Group> ofClusters(Scenario scenario, Clusters clusters) {
        boolean hierarchical = scenario.get(Keys.POLICY) == Preset.HIERARCHICAL;
        List<Double> shares = clusters.shares();
        List<Group> groups = new ArrayList<>();
        for (Cluster cluster : clusters.all()) {
            Group asNode = node(scenario, groups.size(), shares.size(), shares.get(groups.size()));
            List<Double> pick = hierarchical || scenario.isGiven(Keys.LOCALITY) ? asNode.pick() : shares;
            List<Double> rates = hierarchical || scenario.isGiven(Keys.REMOTE_COST)
                    ? asNode.probeRate()
                    : Collections.nCopies(shares.size(), scenario.get(Keys.PROBE_RATE));
            groups.add(new Group(
                    asNode.share(),
                    Clusters.normalized(Objects.requireNonNullElse(cluster.pick(), pick)),
                    Objects.requireNonNullElse(cluster.probeRate(), rates),
                    asNode.distance(),
                    List.of()));
        }
        return groups;
    }
}
