package dev.skua.models.numerics;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import java.util.Arrays;
import java.util.BitSet;

/** The sparse generator of a Markov chain, and its stationary distribution. */
public final class RateMatrix {
    /** Stands in for the rate of leaving a state that is never left, which then gets all the mass. */
    private static final double LEAST_RATE = 1e-100;

    /**
     * An exit whose rate is below this share of the exits to nearer states is lost in rounding. Dropping it keeps rows
     * short.
     */
    private static final double NEGLIGIBLE = 1e-18;

    private static final double RESCALE_ABOVE = 1e100;

    /** The limits on one factoring: entries that take some 700 MB, and operations that take about two seconds. */
    private static final long MOST_ENTRIES = 40_000_000;

    private static final long MOST_WORK = 2_000_000_000;

    /** A growable list of (column, value). */
    private static final class Row {
        int[] columns = new int[4];
        double[] values = new double[4];
        int size;

        void add(int column, double value) {
            if (size == columns.length) {
                columns = Arrays.copyOf(columns, 2 * size);
                values = Arrays.copyOf(values, 2 * size);
            }
            columns[size] = column;
            values[size++] = value;
        }

        void addTo(double[] sums, double factor) {
            for (int i = 0; i < size; i++) {
                sums[columns[i]] += factor * values[i];
            }
        }
    }

    private final Row[] rows;

    /** For each state, its rates to the states before it, once all states after it have been eliminated. */
    private final Row[] exits;

    /** How much of a state's mass goes to each state after it. */
    private final Row[] feeds;

    private final double[] exitRates;
    private final double[] leaks;
    private final double[] work;
    private final BitSet filled;
    private long operations;

    public RateMatrix(int size) {
        rows = newRows(size);
        exits = newRows(size);
        feeds = newRows(size);
        exitRates = new double[size];
        leaks = new double[size];
        work = new double[size];
        filled = new BitSet(size);
    }

    private static Row[] newRows(int size) {
        Row[] rows = new Row[size];
        Arrays.setAll(rows, i -> new Row());
        return rows;
    }

    public void clear() {
        for (Row row : rows) {
            row.size = 0;
        }
    }

    public void add(int from, int to, double rate) {
        if (from == to || rate == 0) {
            return;
        }
        Row row = rows[from];
        if (row.size > 0 && row.columns[row.size - 1] == to) {
            row.values[row.size - 1] += rate;
        } else {
            row.add(to, rate);
        }
    }

    public double rateOut(int state) {
        double sum = 0;
        for (int i = 0; i < rows[state].size; i++) {
            sum += rows[state].values[i];
        }
        return sum;
    }

    /**
     * Factors the generator less {@code leak} times the identity.
     *
     * <p>This is Grassmann, Taksar and Heyman's state reduction, from the last state to the first. It never subtracts, so even
     * the far tail is accurate. Queues grow by small steps, so few states feed each one, and the work is about the number of
     * states times the width of a steal.
     */
    public void factor(double leak) {
        operations = 0;
        long entries = 0;
        for (int state = rows.length - 1; state >= 0; state--) {
            Deadline.check();
            reduce(state, leak);
            entries += exits[state].size + feeds[state].size;
            if (entries > MOST_ENTRIES || operations > MOST_WORK) {
                throw NoAnswerException.tooLarge(new ModelDoubt.TooMuchToSolve(rows.length));
            }
        }
    }

    /**
     * Solves the factored system in place: replaces the flow into each state by the mass that those flows sustain when
     * every state also loses mass at the rate {@code leak} given to {@link #factor}.
     */
    public void solve(double[] flows) {
        for (int state = rows.length - 1; state >= 0; state--) {
            flows[state] /= exitRates[state];
            exits[state].addTo(flows, flows[state]);
        }
        for (int state = 0; state < rows.length; state++) {
            feeds[state].addTo(flows, flows[state]);
        }
    }

    /** After factoring with no leak, writes the stationary distribution of the closed set of states from {@code first} up to {@code end}. */
    public void stationary(int first, int end, double[] distribution) {
        Arrays.fill(distribution, first, end, 0);
        distribution[first] = 1;
        for (int state = first; state < end; state++) {
            if (distribution[state] > RESCALE_ABOVE) {
                scale(distribution, first, end, 1 / distribution[state]);
            }
            feeds[state].addTo(distribution, distribution[state]);
        }
        scale(
                distribution,
                first,
                end,
                1 / Arrays.stream(distribution, first, end).sum());
    }

    private static void scale(double[] values, int first, int end, double factor) {
        for (int i = first; i < end; i++) {
            values[i] *= factor;
        }
    }

    private void reduce(int state, double leak) {
        leaks[state] = leak;
        scatter(rows[state], 1);
        Row feed = feeds[state];
        Row exit = exits[state];
        feed.size = 0;
        exit.size = 0;
        double exitRate = 0;
        for (int column = filled.length() - 1; column >= 0; column = filled.previousSetBit(column - 1)) {
            double rate = work[column];
            work[column] = 0;
            if (column > state) {
                feed.add(column, rate / exitRates[column]);
                scatter(exits[column], rate / exitRates[column]);
                leaks[state] += rate / exitRates[column] * leaks[column];
            } else if (column < state && rate > NEGLIGIBLE * exitRate) {
                exit.add(column, rate);
                exitRate += rate;
            }
        }
        filled.clear();
        exitRates[state] = Math.max(exitRate + leaks[state], LEAST_RATE);
    }

    private void scatter(Row row, double factor) {
        operations += row.size;
        for (int i = 0; i < row.size; i++) {
            int column = row.columns[i];
            if (work[column] == 0) {
                filled.set(column);
            }
            work[column] += factor * row.values[i];
        }
    }
}
