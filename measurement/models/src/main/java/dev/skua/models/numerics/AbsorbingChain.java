package dev.skua.models.numerics;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A Markov chain that is run until it ends, with states discovered from its start.
 *
 * @param <S> the type of its states
 */
public final class AbsorbingChain<S> {
    /** Receives the ways out of a state; a null target is the end. */
    public interface Exits<S> {
        void add(@Nullable S to, double rate, boolean marked);
    }

    private static final int MOST_STATES = 1_500_000;

    private static final int END = Survival.END;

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
    public AbsorbingChain(Collection<S> starts, BiConsumer<S, Exits<S>> exits, Comparator<S> progress) {
        starts.forEach(this::number);
        List<Integer> firsts = new ArrayList<>();
        for (int state = 0; state < states.size(); state++) {
            Deadline.check();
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
            throw NoAnswerException.unsupported(ModelDoubt.Plain.JOB_NEEDS_MORE_STATES);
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

    /** The initial distribution, by state number, from weights that need not add up to 1. */
    public double[] start(Map<S, Double> weights) {
        double total =
                weights.values().stream().mapToDouble(Double::doubleValue).sum();
        double[] chances = new double[states.size()];
        weights.forEach((state, weight) -> chances[number(state)] = weight / total);
        return chances;
    }

    /** From each state, the mean time to the end. */
    public double[] meanTimes() {
        return solve(1, null, new double[states.size()]);
    }

    /** From each state, the chance of taking at least two marked edges. */
    public double[] chanceOfTwoMarks() {
        double[] certain = new double[states.size()];
        Arrays.fill(certain, 1);
        double[] nothing = new double[states.size()];
        return solve(0, solve(0, certain, nothing), nothing);
    }

    /** From each state, the chance that the last state before the end passes the test. */
    public double[] chanceOfEnding(Predicate<S> last) {
        return solve(0, null, indicator(last));
    }

    public double[] indicator(Predicate<S> subset) {
        return states.stream().mapToDouble(state -> subset.test(state) ? 1 : 0).toArray();
    }

    /** Gauss-Seidel sweeps for the value of each state, given a reward per unit of time, the values beyond a marked edge, and a reward for ending. */
    private double[] solve(double perTime, double @Nullable [] beyondMark, double[] onEnding) {
        double[] values = new double[states.size()];
        for (double change = 1; change > 1e-11; ) {
            Deadline.check();
            change = 0;
            for (int state : lastFirst) {
                double sum = perTime;
                for (int edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
                    if (targets[edge] != END) {
                        sum += rates[edge]
                                * (beyondMark != null && marked.get(edge) ? beyondMark : values)[targets[edge]];
                    } else {
                        sum += rates[edge] * onEnding[state];
                    }
                }
                double value = sum / rateOut[state];
                change = Math.max(change, (value - values[state]) / (1 + value));
                values[state] = value;
            }
        }
        return values;
    }

    /**
     * For each vector of weights over the states, the expected weight of the chain's state as a function of time. With
     * an {@link #indicator}, that is the chance of being in its subset.
     */
    public List<DoubleUnaryOperator> survival(double[] start, List<double[]> weights, double instantRate) {
        return new Survival(firstEdge, targets, rates, rateOut, lastFirst).of(start, weights, instantRate);
    }
}
