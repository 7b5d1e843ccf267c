package dev.skua.models;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.models.Transitions.Cause;
import dev.skua.models.numerics.RateMatrix;
import dev.skua.workloads.Workload;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/**
 * The transitions of a population of workers, with numbered states. An <em>occupancy</em> gives, for each state, the
 * share of its group's workers that are in it.
 */
final class PopulationModel {
    private static final int MOST_PAIRS = 6_000_000;

    record Solo(int from, int to, double rate, Cause cause) {}

    /** A transition of two workers; see {@link Transitions.Try#meets}. Meetings that change nothing are left out. */
    record Pair(int from, int to, int other, int otherTo, int moved, double rate, Cause cause, boolean chooses) {}

    /**
     * A try that finds no partner; see {@link Transitions.Try#findsNobody}. Every try has these, so they also count the
     * tries.
     */
    record Miss(int from, int to, int target, double rate, Cause cause, boolean chooses) {}

    final Stages stages;
    final QueueingSystem system;
    final WorkerDynamics dynamics;
    final int maxJobs;
    final List<WorkerState> states = new ArrayList<>();
    final List<Solo> solos = new ArrayList<>();
    final List<Pair> pairs = new ArrayList<>();
    final List<Miss> misses = new ArrayList<>();
    final Choices choices;

    /** The states of group g are those from {@code groupStart[g]} up to {@code groupStart[g + 1]}. */
    final int[] groupStart;

    /** For each state, its group's share of all workers. */
    final double[] shares;

    private final Map<WorkerState, Integer> numbers = new HashMap<>();

    PopulationModel(Stages stages, int maxJobs) {
        this.stages = stages;
        system = stages.system();
        this.maxJobs = maxJobs;
        dynamics = new WorkerDynamics(stages, maxJobs);
        groupStart = new int[dynamics.states.size() + 1];
        for (int group = 0; group < groups(); group++) {
            states.addAll(dynamics.states.get(group));
            groupStart[group + 1] = states.size();
        }
        states.forEach(state -> numbers.put(state, numbers.size()));
        shares = states.stream()
                .mapToDouble(state -> system.rules().groups().get(state.group()).share())
                .toArray();
        choices = new Choices(
                system.rules().choices(),
                groupStart,
                states.stream().mapToInt(dynamics::stealableLoad).toArray());
        Transitions sink = new Collector();
        for (WorkerState state : states) {
            Deadline.check();
            dynamics.transitions(state, sink);
        }
    }

    private final class Collector implements Transitions {
        @Override
        public void solo(WorkerState from, WorkerState to, double rate, Cause cause) {
            solos.add(new Solo(number(from), number(to), rate, cause));
        }

        @Override
        public Try attempt(WorkerState from, int target, Cause cause, boolean chooses) {
            int start = number(from);
            return new Try() {
                @Override
                public void meets(WorkerState to, WorkerState other, WorkerState otherTo, int moved, double rate) {
                    if (pairs.size() == MOST_PAIRS) {
                        throw dynamics.tooLarge();
                    }
                    if (moved != 0 || !to.equals(from)) {
                        pairs.add(new Pair(
                                start, number(to), number(other), number(otherTo), moved, rate, cause, chooses));
                    }
                }

                @Override
                public void findsNobody(WorkerState to, double rate) {
                    misses.add(new Miss(start, number(to), target, rate, cause, chooses));
                }
            };
        }
    }

    int size() {
        return states.size();
    }

    int groups() {
        return groupStart.length - 1;
    }

    int number(WorkerState state) {
        return Objects.requireNonNull(numbers.get(state), state::toString);
    }

    /** The occupancy in which every worker has just been given this many jobs. */
    double[] startingWith(int load) {
        double[] occupancy = new double[size()];
        for (int group = 0; group < groups(); group++) {
            dynamics.startingWith(group, load).forEach((state, chance) -> occupancy[number(state)] = chance);
        }
        return occupancy;
    }

    /**
     * The coefficient of a meeting's rate, which the caller multiplies by the occupancies of the two states.
     * {@code appeal} comes from {@link Choices#appeal}.
     */
    static double intensity(Pair pair, double[] appeal) {
        return pair.chooses() ? pair.rate() * appeal[pair.other()] : pair.rate();
    }

    /** The size of the trying worker's group divided by the size of its partner's group. */
    double visitors(Pair pair) {
        return shares[pair.from()] / shares[pair.other()];
    }

    /** The rates at which one worker changes state, while the others keep the occupancy. */
    void rates(double[] occupancy, RateMatrix rates) {
        double[] appeal = choices.appeal(occupancy, 0);
        rates.clear();
        for (Solo solo : solos) {
            rates.add(solo.from(), solo.to(), solo.rate());
        }
        for (Pair pair : pairs) {
            double intensity = intensity(pair, appeal);
            rates.add(pair.from(), pair.to(), intensity * occupancy[pair.other()]);
            rates.add(pair.other(), pair.otherTo(), intensity * occupancy[pair.from()] * visitors(pair));
        }
    }

    /** The rate of change of the occupancy: the right side of the mean-field equations. */
    double[] drift(double[] occupancy) {
        double[] appeal = choices.appeal(occupancy, 0);
        double[] drift = new double[size()];
        for (Solo solo : solos) {
            move(drift, solo.from(), solo.to(), solo.rate() * occupancy[solo.from()]);
        }
        for (Pair pair : pairs) {
            double flow = intensity(pair, appeal) * occupancy[pair.from()] * occupancy[pair.other()];
            move(drift, pair.from(), pair.to(), flow);
            move(drift, pair.other(), pair.otherTo(), flow * visitors(pair));
        }
        return drift;
    }

    /** The part of the drift's derivative in a direction that {@link #rates} leaves out: the change in whom a worker meets. */
    double[] coupling(double[] occupancy, double[] direction) {
        double[] appeal = choices.appeal(occupancy, 0);
        double[] appealChange = choices.appealChange(occupancy, direction);
        double[] effect = new double[size()];
        for (Pair pair : pairs) {
            double own = occupancy[pair.from()];
            double other = occupancy[pair.other()];
            double intensity = intensity(pair, appeal);
            double byChoice = pair.chooses() ? pair.rate() * appealChange[pair.other()] * own * other : 0;
            move(effect, pair.from(), pair.to(), intensity * own * direction[pair.other()] + byChoice);
            move(
                    effect,
                    pair.other(),
                    pair.otherTo(),
                    (intensity * direction[pair.from()] * other + byChoice) * visitors(pair));
        }
        return effect;
    }

    static void move(double[] change, int from, int to, double flow) {
        if (from != to) {
            change[from] -= flow;
            change[to] += flow;
        }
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

    /** The jobs that a transition brings in from outside. */
    int admitted(Solo solo) {
        return solo.cause() == Cause.ARRIVAL
                ? states.get(solo.to()).jobs() - states.get(solo.from()).jobs()
                : 0;
    }

    /** The jobs admitted per worker and unit of time. */
    double throughput(double[] occupancy) {
        return solos.stream()
                .mapToDouble(solo -> shares[solo.from()] * occupancy[solo.from()] * solo.rate() * admitted(solo))
                .sum();
    }

    /** The jobs that come, or are spawned, per worker and unit of time. */
    double offered(double[] occupancy) {
        Workload workload = system.workload();
        return mean(
                occupancy,
                state -> system.sites().get(state.group()).load() / workload.meanWork()
                        + workload.spawnRate(state.load()));
    }

    /** The share of workers near the truncation, which is 0 if that is the scenario's own capacity. */
    double nearTruncation(double[] occupancy) {
        return maxJobs == system.rules().capacity()
                ? 0
                : mean(occupancy, state -> 4 * state.jobs() > 3 * maxJobs ? 1 : 0);
    }

    /** The same model with queues twice as long, or as long as the capacity allows. */
    PopulationModel doubled() {
        return new PopulationModel(stages, Math.min(2 * maxJobs, system.rules().capacity()));
    }

    /**
     * Converts an occupancy to {@code other}, the same model with another truncation. States that it lacks are dropped.
     */
    double[] carryOver(double[] occupancy, PopulationModel other) {
        double[] carried = new double[other.size()];
        for (int state = 0; state < size(); state++) {
            Integer there = other.numbers.get(states.get(state));
            if (there != null) {
                carried[there] = occupancy[state];
            }
        }
        return other.normalize(carried);
    }

    /** Tries, per worker and unit of time. */
    double probes(double[] occupancy) {
        return misses.stream()
                .mapToDouble(miss -> shares[miss.from()] * occupancy[miss.from()] * miss.rate())
                .sum();
    }
}
