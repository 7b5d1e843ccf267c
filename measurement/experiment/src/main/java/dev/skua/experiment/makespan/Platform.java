package dev.skua.experiment.makespan;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.runtime.policy.Group;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;
import dev.skua.runtime.policy.Victims;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The workers, the latencies between them, and whom a thief asks. */
public final class Platform {
    private final int workers;
    private final double[][] latencies;
    private final Victims victims;
    private final MakespanKeys.Victim strategy;
    private final double remoteChance;
    private final int escalate;

    public Platform(Scenario scenario) {
        workers = scenario.get(Keys.WORKERS);
        int clusters = scenario.get(MakespanKeys.CLUSTERS);
        latencies = scenario.find(MakespanKeys.LATENCY_MATRIX)
                .map(Platform::matrix)
                .orElseGet(() -> latencies(scenario, clusters));
        strategy = scenario.get(MakespanKeys.VICTIMS);
        remoteChance = scenario.get(MakespanKeys.REMOTE_CHANCE);
        escalate = scenario.get(MakespanKeys.ESCALATE);
        if (latencies.length != clusters) {
            throw new BadInputException(
                    "latency-matrix has " + latencies.length + " rows, but clusters is " + clusters);
        } else if (scenario.isGiven(MakespanKeys.LATENCY_MATRIX)
                && (scenario.isGiven(MakespanKeys.LATENCY) || scenario.isGiven(MakespanKeys.TOPOLOGY))) {
            throw new BadInputException("latency-matrix replaces latency and topology; give one or the other");
        } else if (workers < clusters) {
            throw new BadInputException(
                    "workers is " + workers + ", too few to give each of the " + clusters + " clusters one");
        } else if (clusters == 1 && strategy != MakespanKeys.Victim.UNIFORM) {
            throw new BadInputException("victims " + Words.of(strategy) + " needs two or more clusters");
        }
        List<Group> groups = IntStream.range(0, clusters)
                .mapToObj(cluster -> Group.node(cluster, clusters, 1.0 / clusters, 0, 1, 1))
                .toList();
        victims = new Victims(StealRules.plain(Take.HALF, 2, groups), workers);
    }

    static double[][] matrix(String text) {
        String rule = "latency-matrix must be a square of numbers above 0, such as '1 50; 50 1', not '" + text + "'";
        try {
            double[][] rows = Arrays.stream(text.strip().split(";", -1))
                    .map(row -> Arrays.stream(row.strip().split("[\\s,]+", -1))
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .toArray(double[][]::new);
            if (rows.length > Keys.MAX_NODES
                    || Arrays.stream(rows)
                            .anyMatch(row -> row.length != rows.length
                                    || !Arrays.stream(row).allMatch(MakespanKeys.LATENCY::allows))) {
                throw new BadInputException(rule);
            }
            return rows;
        } catch (NumberFormatException e) {
            throw new BadInputException(rule, e);
        }
    }

    private static double[][] latencies(Scenario scenario, int clusters) {
        double latency = scenario.get(MakespanKeys.LATENCY);
        return IntStream.range(0, clusters)
                .mapToObj(from -> IntStream.range(0, clusters)
                        .mapToDouble(to -> clusters == 1
                                ? latency
                                : from == to
                                        ? 1
                                        : latency * hops(scenario.get(MakespanKeys.TOPOLOGY), clusters, from, to))
                        .toArray())
                .toArray(double[][]::new);
    }

    /** The centre of a star is cluster 0, and a grid is as near to square as it can be, filled row by row. */
    private static int hops(MakespanKeys.Network network, int clusters, int from, int to) {
        int width = (int) Math.ceil(Math.sqrt(clusters));
        return switch (network) {
            case MESH -> 1;
            case RING -> Math.min(Math.abs(from - to), clusters - Math.abs(from - to));
            case STAR -> from == 0 || to == 0 ? 1 : 2;
            case GRID -> Math.abs(from / width - to / width) + Math.abs(from % width - to % width);
        };
    }

    public int workers() {
        return workers;
    }

    public boolean isOneCluster() {
        return latencies.length == 1;
    }

    public boolean isRemote(int worker, int other) {
        return victims.groupOf(worker) != victims.groupOf(other);
    }

    public double latency(int from, int to) {
        return latencies[victims.groupOf(from)][victims.groupOf(to)];
    }

    /**
     * Draws a victim for the thief. A thief that is alone in its cluster always asks another cluster.
     *
     * @param misses the thief's failed probes in its own cluster since it last had work or asked another cluster
     */
    public int victim(int thief, int misses, RandomGenerator random) {
        int home = victims.groupOf(thief);
        double abroad = victims.sizeOf(home) == 1
                ? 1
                : switch (strategy) {
                    case UNIFORM -> (workers - victims.sizeOf(home)) / (workers - 1.0);
                    case FIXED -> remoteChance;
                    case ESCALATE -> misses >= escalate ? 1 : 0;
                    case RISING -> misses * remoteChance;
                };
        return abroad > 0 && random.nextDouble() < abroad
                ? victims.drawAbroad(thief, random)
                : victims.draw(thief, home, random);
    }
}
