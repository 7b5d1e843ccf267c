package dev.skua.benchmarks;

import java.util.Arrays;
import java.util.Map;

/** Percentiles of the waits that one round measured. */
final class Waits {
    private Waits() {}

    static Map<String, Double> medianAndP99(long[] nanos) {
        return Map.of("p50", micros(nanos, 0.5), "p99", micros(nanos, 0.99));
    }

    /** A quantile of the waits by nearest rank, in microseconds. A {@code share} of 0.99 gives the p99. */
    static double micros(long[] nanos, double share) {
        long[] sorted = Arrays.stream(nanos).sorted().toArray();
        return sorted[(int) Math.ceil(share * sorted.length) - 1] / 1e3;
    }
}
