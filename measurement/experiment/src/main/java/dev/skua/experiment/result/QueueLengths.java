package dev.skua.experiment.result;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The jobs at a worker, counting the one in service.
 *
 * @param distribution the share of workers with 0, 1, 2... jobs, as far as it matters
 * @param tailRatio the factor by which that share falls with each further job, far out in the tail
 */
public record QueueLengths(
        double mean, List<Double> distribution, @Nullable Double tailRatio) {
    private static final double LEAST_LISTED = 1e-9;
    private static final int MOST_LISTED = 1000;

    /** Builds the distribution from a weight for each queue length. The weights need not add up to 1. */
    public static QueueLengths of(double[] weights, @Nullable Double tailRatio) {
        double total = Arrays.stream(weights).sum();
        int listed = Math.min(weights.length, MOST_LISTED);
        while (listed > 1 && weights[listed - 1] < LEAST_LISTED * total) {
            listed--;
        }
        double mean = IntStream.range(0, weights.length)
                        .mapToDouble(load -> load * weights[load])
                        .sum()
                / total;
        return new QueueLengths(
                mean,
                Arrays.stream(weights, 0, listed)
                        .mapToObj(weight -> weight / total)
                        .toList(),
                tailRatio);
    }
}
