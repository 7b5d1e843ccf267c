package dev.skua.models.numerics;

import dev.skua.experiment.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A large sparse Markov chain whose states have a level that changes slowly. Gauss-Seidel sweeps even out each level, and
 * between them the small chain of the levels alone is solved outright, as in Takahashi's aggregation method.
 */
public final class LevelledChain {
    private static final double TOLERANCE = 1e-9;
    private static final int SWEEPS_PER_ROUND = 8;

    /** The limit on edges times sweeps, which is some ten seconds of work. */
    private static final double MOST_EDGE_SWEEPS = 4e9;

    /**
     * Eliminating the states takes about the sum of the cubes of the levels' sizes. Up to this sum, elimination is
     * faster than sweeping.
     */
    private static final double CHEAP_ELIMINATION = 2e8;

    private static final int MOST_ROUNDS = 20_000;

    private final List<Integer> levelOf = new ArrayList<>();
    private int[] sources = new int[64];
    private int[] targets = new int[64];
    private double[] rates = new double[64];
    private int edges;

    /** Adds the next state; states are numbered from 0. The calls of {@link #add} that follow give its exits. */
    public void beginState(int level) {
        levelOf.add(level);
    }

    public void add(int to, double rate) {
        int from = levelOf.size() - 1;
        if (to == from) {
            return;
        }
        if (edges > 0 && sources[edges - 1] == from && targets[edges - 1] == to) {
            rates[edges - 1] += rate;
            return;
        }
        if (edges == rates.length) {
            sources = Arrays.copyOf(sources, 2 * edges);
            targets = Arrays.copyOf(targets, 2 * edges);
            rates = Arrays.copyOf(rates, 2 * edges);
        }
        sources[edges] = from;
        targets[edges] = to;
        rates[edges++] = rate;
    }

    public double[] stationary() {
        int[] levels = levelOf.stream().mapToInt(Integer::intValue).toArray();
        double[] widths = new double[1 + Arrays.stream(levels).max().orElse(0)];
        Arrays.stream(levels).forEach(level -> widths[level]++);
        double work = Arrays.stream(widths).map(width -> width * width * width).sum();
        // Sweeps converge slowly if some rates are far slower than others, which does elimination no harm.
        return (work <= CHEAP_ELIMINATION ? Optional.<double[]>empty() : swept(levels))
                .orElseGet(() -> eliminated(levels));
    }

    private Optional<double[]> swept(int[] levels) {
        int size = levels.length;
        double[] rateOut = new double[size];
        int[] firstIn = new int[size + 1];
        for (int edge = 0; edge < edges; edge++) {
            rateOut[sources[edge]] += rates[edge];
            firstIn[targets[edge] + 1]++;
        }
        Arrays.parallelPrefix(firstIn, Integer::sum);
        int[] inFrom = new int[edges];
        double[] inRate = new double[edges];
        int[] filled = firstIn.clone();
        for (int edge = 0; edge < edges; edge++) {
            inFrom[filled[targets[edge]]] = sources[edge];
            inRate[filled[targets[edge]]++] = rates[edge];
        }
        // Levels fall one at a time, and rise by one or by a batch.
        int reach = IntStream.range(0, edges)
                .map(edge -> levels[targets[edge]] - levels[sources[edge]])
                .reduce(1, Math::max);
        double[] chances = new double[size];
        Arrays.fill(chances, 1);
        for (int round = 0;
                round < MOST_ROUNDS && (double) edges * round * SWEEPS_PER_ROUND < MOST_EDGE_SWEEPS;
                round++) {
            double[] before = chances.clone();
            for (int sweep = 0; sweep < SWEEPS_PER_ROUND; sweep++) {
                Deadline.check();
                for (int i = 0; i < size; i++) {
                    int state = sweep % 2 == 0 ? i : size - 1 - i;
                    double inflow = 0;
                    for (int edge = firstIn[state]; edge < firstIn[state + 1]; edge++) {
                        inflow += chances[inFrom[edge]] * inRate[edge];
                    }
                    chances[state] = inflow / rateOut[state];
                }
            }
            balanceLevels(levels, reach, chances);
            double change = 0;
            for (int state = 0; state < size; state++) {
                change += Math.abs(chances[state] - before[state]);
            }
            if (change < TOLERANCE) {
                return Optional.of(chances);
            } else if (Double.isNaN(change)) {
                break;
            }
        }
        return Optional.empty();
    }

    private double[] eliminated(int[] levels) {
        int[] byLevel = IntStream.range(0, levels.length)
                .boxed()
                .sorted(Comparator.comparingInt(state -> levels[state]))
                .mapToInt(Integer::intValue)
                .toArray();
        int[] places = new int[levels.length];
        IntStream.range(0, levels.length).forEach(place -> places[byLevel[place]] = place);
        RateMatrix matrix = new RateMatrix(levels.length);
        for (int edge = 0; edge < edges; edge++) {
            matrix.add(places[sources[edge]], places[targets[edge]], rates[edge]);
        }
        matrix.factor(0);
        double[] chances = new double[levels.length];
        matrix.stationary(0, levels.length, chances);
        return Arrays.stream(places).mapToDouble(place -> chances[place]).toArray();
    }

    private void balanceLevels(int[] levels, int reach, double[] chances) {
        int count = 1 + Arrays.stream(levels).max().orElse(0);
        double[] mass = new double[count];
        for (int state = 0; state < levels.length; state++) {
            mass[levels[state]] += chances[state];
        }

        double[][] flows = new double[count][reach + 2];
        for (int edge = 0; edge < edges; edge++) {
            int level = levels[sources[edge]];
            flows[level][levels[targets[edge]] - level + 1] += chances[sources[edge]] * rates[edge];
        }
        RateMatrix coarse = new RateMatrix(count);
        for (int level = 0; level < count; level++) {
            for (int rise = -1; rise <= reach && mass[level] > 0; rise++) {
                coarse.add(level, level + rise, flows[level][rise + 1] / mass[level]);
            }
        }
        coarse.factor(0);
        double[] wanted = new double[count];
        coarse.stationary(0, count, wanted);
        for (int state = 0; state < levels.length; state++) {
            chances[state] = chances[state] == 0 ? 0 : chances[state] / mass[levels[state]] * wanted[levels[state]];
        }
    }
}
