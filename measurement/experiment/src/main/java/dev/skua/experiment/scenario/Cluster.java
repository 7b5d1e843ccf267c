package dev.skua.experiment.scenario;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** One of several unequal groups of workers. A null component takes its value from the scenario's other keys. */
public record Cluster(
        String name,
        @Nullable Double share,
        @Nullable Double load,
        double speed,
        @Nullable List<Double> pick,
        @Nullable List<Double> probeRate) {

    public Cluster withPick(List<Double> chances) {
        return new Cluster(name, share, load, speed, chances, probeRate);
    }
}
