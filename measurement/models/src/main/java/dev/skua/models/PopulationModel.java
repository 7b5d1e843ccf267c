package dev.skua.models;

import dev.skua.experiment.QueueingSystem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The transitions of a population of workers, with numbered states. An <em>occupancy</em> gives, for each state, the
 * share of its group's workers that are in it.
 */
final class PopulationModel {
    record Solo(int from, int to, double rate) {}

    /** See {@link WorkerDynamics.Sink#pair}. */
    record Pair(int from, int to, int other, int otherTo, double rate) {}

    final QueueingSystem system;
    final int maxLoad;
    final List<WorkerState> states = new ArrayList<>();
    final List<Solo> solos = new ArrayList<>();
    final List<Pair> pairs = new ArrayList<>();

    /** The states of group g are those from {@code groupStart[g]} up to {@code groupStart[g + 1]}. */
    final int[] groupStart;

    private final Map<WorkerState, Integer> numbers = new HashMap<>();
    private final double[] shares;

    PopulationModel(QueueingSystem system, int maxLoad) {
        this.system = system;
        this.maxLoad = maxLoad;
        WorkerDynamics dynamics = new WorkerDynamics(system, maxLoad);
        int groups = system.rules().groups().size();
        List<List<WorkerState>> byGroup =
                IntStream.range(0, groups).mapToObj(dynamics::states).toList();
        groupStart = new int[groups + 1];
        for (int group = 0; group < groups; group++) {
            states.addAll(byGroup.get(group));
            groupStart[group + 1] = states.size();
        }
        states.forEach(state -> numbers.put(state, numbers.size()));
        shares = states.stream()
                .mapToDouble(state -> system.rules().groups().get(state.group()).share())
                .toArray();
        WorkerDynamics.Sink sink = new WorkerDynamics.Sink() {
            @Override
            public void solo(WorkerState from, WorkerState to, double rate) {
                solos.add(new Solo(number(from), number(to), rate));
            }

            @Override
            public void pair(WorkerState from, WorkerState to, WorkerState other, WorkerState otherTo, double rate) {
                pairs.add(new Pair(number(from), number(to), number(other), number(otherTo), rate));
            }
        };
        states.forEach(state -> dynamics.transitions(state, byGroup, sink));
    }

    int size() {
        return states.size();
    }

    int number(WorkerState state) {
        return Objects.requireNonNull(numbers.get(state), state::toString);
    }

    /** The rates at which one worker changes state, while the others keep the occupancy. */
    void rates(double[] occupancy, RateMatrix rates) {
        rates.clear();
        for (Solo solo : solos) {
            rates.add(solo.from(), solo.to(), solo.rate());
        }
        for (Pair pair : pairs) {
            rates.add(pair.from(), pair.to(), pair.rate() * occupancy[pair.other()]);
            double visitors = occupancy[pair.from()] * shares[pair.from()] / shares[pair.other()];
            rates.add(pair.other(), pair.otherTo(), pair.rate() * visitors);
        }
    }

    /** The rate of change of the occupancy: the right side of the mean-field equations. */
    double[] drift(double[] occupancy) {
        double[] drift = new double[size()];
        for (Solo solo : solos) {
            move(drift, solo.from(), solo.to(), solo.rate() * occupancy[solo.from()]);
        }
        for (Pair pair : pairs) {
            double flow = pair.rate() * occupancy[pair.from()] * occupancy[pair.other()];
            move(drift, pair.from(), pair.to(), flow);
            move(drift, pair.other(), pair.otherTo(), flow * shares[pair.from()] / shares[pair.other()]);
        }
        return drift;
    }

    /** The part of the drift's derivative in a direction that {@link #rates} leaves out: the change in whom a worker meets. */
    double[] coupling(double[] occupancy, double[] direction) {
        double[] effect = new double[size()];
        for (Pair pair : pairs) {
            move(effect, pair.from(), pair.to(), pair.rate() * occupancy[pair.from()] * direction[pair.other()]);
            double visitors = direction[pair.from()] * shares[pair.from()] / shares[pair.other()];
            move(effect, pair.other(), pair.otherTo(), pair.rate() * visitors * occupancy[pair.other()]);
        }
        return effect;
    }

    private static void move(double[] change, int from, int to, double flow) {
        if (from != to) {
            change[from] -= flow;
            change[to] += flow;
        }
    }

    int groups() {
        return groupStart.length - 1;
    }

    double sumOver(int group, double[] values) {
        return Arrays.stream(values, groupStart[group], groupStart[group + 1]).sum();
    }

    /** Scales each group's shares, in place, to add up to 1. */
    double[] normalize(double[] occupancy) {
        for (int group = 0; group < groups(); group++) {
            double sum = sumOver(group, occupancy);
            for (int state = groupStart[group]; state < groupStart[group + 1]; state++) {
                occupancy[state] /= sum;
            }
        }
        return occupancy;
    }

    /** The mean over all workers of a figure of the state. */
    double mean(double[] occupancy, ToDoubleFunction<WorkerState> figure) {
        double sum = 0;
        for (int state = 0; state < size(); state++) {
            sum += shares[state] * occupancy[state] * figure.applyAsDouble(states.get(state));
        }
        return sum;
    }
}
