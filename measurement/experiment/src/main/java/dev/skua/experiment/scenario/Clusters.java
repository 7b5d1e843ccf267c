package dev.skua.experiment.scenario;

import dev.skua.experiment.BadInputException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/** The value of the key {@code cluster}. Creating one checks it. */
public record Clusters(List<Cluster> all) {
    /** How far a sum of shares or chances may be from 1, so that thirds can be written as 0.33. */
    private static final double SUM_SLACK = 0.011;

    public Clusters {
        all = List.copyOf(all);
        if (all.isEmpty() || all.size() > Keys.MAX_NODES) {
            throw new BadInputException("there must be from 1 to " + Keys.MAX_NODES + " clusters, not " + all.size());
        }
        Set<String> names = new HashSet<>();
        for (Cluster cluster : all) {
            require(cluster, names.add(cluster.name()), "its name is used twice");
            require(cluster, cluster.share() == null || cluster.share() > 0, "share must be above 0");
            require(
                    cluster,
                    cluster.load() == null || Keys.LOAD.allows(cluster.load()),
                    "load must be from 0 to a million");
            require(
                    cluster,
                    cluster.speed() >= 1e-6 && cluster.speed() <= 1e6,
                    "speed must be from a millionth to a million");
            List<Double> pick = cluster.pick();
            List<Double> rates = cluster.probeRate();
            require(
                    cluster,
                    pick == null
                            || (pick.size() == all.size()
                                    && pick.stream().allMatch(chance -> chance >= 0)
                                    && addsUpToOne(pick)),
                    "pick needs " + all.size() + " chances, one for each cluster, that add up to 1");
            require(
                    cluster,
                    rates == null
                            || (rates.size() == all.size() && rates.stream().allMatch(Keys.PROBE_RATE::allows)),
                    "probe-rate needs " + all.size() + " rates, one for each cluster, from 0 to a million");
        }
        List<Double> shares =
                all.stream().map(Cluster::share).filter(Objects::nonNull).toList();
        if (!shares.isEmpty() && (shares.size() < all.size() || !addsUpToOne(shares))) {
            throw new BadInputException(
                    "give every cluster a share, or none; the shares must add up to 1, and are " + shares);
        }
    }

    private static void require(Cluster cluster, boolean condition, String rule) {
        if (!condition) {
            throw new BadInputException("cluster '" + cluster.name() + "': " + rule);
        }
    }

    private static boolean addsUpToOne(List<Double> parts) {
        return Math.abs(parts.stream().mapToDouble(Double::doubleValue).sum() - 1) <= SUM_SLACK;
    }

    static List<Double> normalized(List<Double> parts) {
        double sum = parts.stream().mapToDouble(Double::doubleValue).sum();
        return parts.stream().map(part -> part / sum).toList();
    }

    List<Double> shares() {
        return normalized(all.stream()
                .map(cluster -> Objects.requireNonNullElse(cluster.share(), 1.0))
                .toList());
    }
}
