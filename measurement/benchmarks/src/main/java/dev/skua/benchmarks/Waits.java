package dev.skua.benchmarks;

import java.util.Arrays;
import java.util.Map;

/** The figures of one round's waits. */
final class Waits {
    private Waits() {}

    static Map<String, Double> medianAndP99(long[] nanos) {
        return Map.of("p50", micros(nanos, 0.5), "p99", micros(nanos, 0.99));
    }

    /** The least wait that this share of them does not exceed. */
    static double micros(long[] nanos, double share) {
        long[] sorted = Arrays.stream(nanos).sorted().toArray();
        return sorted[(int) Math.ceil(share * sorted.length) - 1] / 1e3;
    }
}
