package dev.skua.benchmarks;

import java.util.Arrays;

/** Medians and their confidence intervals. Unlike a mean, a median is robust against a stall of the host. */
final class Medians {
    private static final double EACH_TAIL = 0.025;

    private Medians() {}

    static double of(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /**
     * Returns the two ends of a confidence interval of at least 95% for the median, by the sign test. Fewer than six
     * values are too few for one, and give 0 to infinity.
     */
    static double[] interval(double[] values) {
        double[] sorted = Arrays.stream(values).sorted().toArray();
        int count = sorted.length;
        // The chance that at most `below` of the values lie under the median is binomial.
        double logChance = -count * Math.log(2);
        double tail = Math.exp(logChance);
        int below = 0;
        while (tail <= EACH_TAIL) {
            logChance += Math.log((double) (count - below) / (below + 1));
            tail += Math.exp(logChance);
            below++;
        }
        return below == 0
                ? new double[] {0, Double.POSITIVE_INFINITY}
                : new double[] {sorted[below - 1], sorted[count - below]};
    }
}
