package dev.skua.models;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Markov chain that is run until it ends, with states discovered from its start.
 *
 * @param <S> the type of its states
 */
final class AbsorbingChain<S> {
    /** Receives the ways out of a state; a null target is the end. */
    interface Exits<S> {
        void add(@Nullable S to, double rate, boolean marked);
    }

    /** The chance that the chain is still in some set of states, as time goes on. */
    record Survival(double stepRate, List<Double> afterSteps) {
        /** The time by which this share has left the set. */
        double quantile(double share) {
            if (afterSteps.get(0) <= 1 - share) {
                return 0;
            }
            double low = 0;
            double high = 2 * afterSteps.size() / stepRate;
            while (high - low > 1e-7 * high) {
                double middle = (low + high) / 2;
                boolean early = at(middle) > 1 - share;
                low = early ? middle : low;
                high = early ? high : middle;
            }
            return high;
        }

        /** A Poisson mixture over the number of steps, summed outwards from its mode. */
        double at(double time) {
            double mean = stepRate * time;
            int mode = (int) mean;
            double sum = step(mode);
            double total = 1;
            for (int direction = -1; direction <= 1; direction += 2) {
                double weight = 1;
                for (int steps = mode + direction; steps >= 0 && weight > 1e-14; steps += direction) {
                    weight *= direction > 0 ? mean / steps : (steps + 1) / mean;
                    sum += weight * step(steps);
                    total += weight;
                }
            }
            return sum / total;
        }

        private double step(int steps) {
            return steps < afterSteps.size() ? afterSteps.get(steps) : 0;
        }
    }

    private static final int MOST_STATES = 1_500_000;

    /** A few seconds of work. */
    private static final double MOST_EDGE_STEPS = 3e9;

    /** Small beside the 0.001 of the last quantile. */
    private static final double NEGLIGIBLE = 1e-7;

    /** A state that is left faster than this, as under eager probing, is passed through in no time. */
    private static final double INSTANT_RATE = 2e4;

    private static final int END = -1;

    private final List<S> states = new ArrayList<>();
    private final Map<S, Integer> numbers = new HashMap<>();
    private final int[] firstEdge;
    private final double[] rateOut;
    private final BitSet marked = new BitSet();
    private final int[] lastFirst;
    private int[] targets = new int[64];
    private double[] rates = new double[64];
    private int edges;

    /**
     * Explores the chain.
     *
     * @param progress an order in which states nearly always lead to earlier ones
     */
    AbsorbingChain(Collection<S> starts, BiConsumer<S, Exits<S>> exits, Comparator<S> progress) {
        starts.forEach(this::number);
        List<Integer> firsts = new ArrayList<>();
        for (int state = 0; state < states.size(); state++) {
            int from = state;
            firsts.add(edges);
            exits.accept(
                    states.get(state), (to, rate, mark) -> addEdge(from, to == null ? END : number(to), rate, mark));
        }
        firsts.add(edges);
        firstEdge = firsts.stream().mapToInt(Integer::intValue).toArray();
        rateOut = new double[states.size()];
        for (int state = 0; state < rateOut.length; state++) {
            for (int edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
                rateOut[state] += rates[edge];
            }
        }
        lastFirst = IntStream.range(0, states.size())
                .boxed()
                .sorted(Comparator.comparing(states::get, progress))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    private int number(S state) {
        Integer known = numbers.putIfAbsent(state, states.size());
        if (known != null) {
            return known;
        } else if (states.size() == MOST_STATES) {
            throw NoAnswerException.unsupported("following one job takes more states than the solver can hold");
        }
        states.add(state);
        return states.size() - 1;
    }

    private void addEdge(int from, int to, double rate, boolean mark) {
        if (to == from) {
            return;
        }
        if (edges == targets.length) {
            targets = Arrays.copyOf(targets, 2 * edges);
            rates = Arrays.copyOf(rates, 2 * edges);
        }
        marked.set(edges, mark);
        targets[edges] = to;
        rates[edges++] = rate;
    }

    /** Weights of starting states, as chances. */
    double[] start(Map<S, Double> weights) {
        double total =
                weights.values().stream().mapToDouble(Double::doubleValue).sum();
        double[] chances = new double[states.size()];
        weights.forEach((state, weight) -> chances[number(state)] = weight / total);
        return chances;
    }

    /** From each state, the mean time to the end. */
    double[] meanTimes() {
        return solve(1, null);
    }

    /** From each state, the chance of taking at least two marked edges. */
    double[] chanceOfTwoMarks() {
        double[] certain = new double[states.size()];
        Arrays.fill(certain, 1);
        return solve(0, solve(0, certain));
    }

    /** Gauss-Seidel sweeps for the value of each state, given a reward per unit of time and the values beyond a marked edge. */
    private double[] solve(double perTime, double @Nullable [] beyondMark) {
        double[] values = new double[states.size()];
        for (double change = 1; change > 1e-11; ) {
            change = 0;
            for (int state : lastFirst) {
                double sum = perTime;
                for (int edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
                    if (targets[edge] != END) {
                        sum += rates[edge]
                                * (beyondMark != null && marked.get(edge) ? beyondMark : values)[targets[edge]];
                    }
                }
                double value = sum / rateOut[state];
                change = Math.max(change, (value - values[state]) / (1 + value));
                values[state] = value;
            }
        }
        return values;
    }

    /** By Jensen's uniformization: the survival in a subset of the states, and in all of them. */
    List<Survival> survival(double[] start, Predicate<S> subset) {
        double stepRate =
                Arrays.stream(rateOut).filter(rate -> rate < INSTANT_RATE).max().orElse(1);
        int[] instant = IntStream.range(0, lastFirst.length)
                .map(i -> lastFirst[lastFirst.length - 1 - i])
                .filter(state -> rateOut[state] >= INSTANT_RATE)
                .toArray();
        double[] inSubset =
                states.stream().mapToDouble(state -> subset.test(state) ? 1 : 0).toArray();
        List<Double> subsetLeft = new ArrayList<>();
        List<Double> allLeft = new ArrayList<>();
        double[] mass = start.clone();
        double[] next = new double[mass.length];
        for (double left = 1; left > NEGLIGIBLE; ) {
            if ((double) edges * allLeft.size() > MOST_EDGE_STEPS) {
                throw NoAnswerException.unsupported("following one job takes more steps than the solver allows");
            }
            passThrough(instant, mass);
            subsetLeft.add(Vectors.dot(mass, inSubset));
            left = 0;
            for (int state = 0; state < mass.length; state++) {
                // Dropping dust also avoids the slow arithmetic of subnormal numbers.
                if (mass[state] > 1e-20) {
                    left += mass[state];
                    next[state] += mass[state] * (1 - rateOut[state] / stepRate);
                    spread(state, mass[state] / stepRate, next);
                }
                mass[state] = 0;
            }
            allLeft.add(left);
            double[] empty = mass;
            mass = next;
            next = empty;
        }
        return List.of(new Survival(stepRate, subsetLeft), new Survival(stepRate, allLeft));
    }

    private void passThrough(int[] instant, double[] mass) {
        for (boolean moved = true; moved; ) {
            moved = false;
            for (int state : instant) {
                double held = mass[state];
                mass[state] = 0;
                if (held > 1e-16) {
                    spread(state, held / rateOut[state], mass);
                    moved = true;
                }
            }
        }
    }

    private void spread(int state, double perRate, double[] into) {
        for (int edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
            if (targets[edge] != END) {
                into[targets[edge]] += perRate * rates[edge];
            }
        }
    }
}
