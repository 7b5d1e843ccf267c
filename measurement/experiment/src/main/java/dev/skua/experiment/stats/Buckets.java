package dev.skua.experiment.stats;

import java.util.Arrays;
import org.HdrHistogram.Histogram;

/**
 * Counts in HdrHistogram's own buckets, with none of its bookkeeping, which would be a third of the cost of a simulated
 * job. They become a histogram when they are read.
 */
final class Buckets {
    private final int digits;

    /** Each doubling of the value has 2 to this power buckets. */
    private final int bits;

    private long[] counts = {};

    /** {@code digits} is the number of significant digits, 2 or 3. */
    Buckets(int digits) {
        this.digits = digits;
        bits = digits == 3 ? 10 : 7;
    }

    void record(long value) {
        int shift = Math.max(0, 63 - Long.numberOfLeadingZeros(value) - bits);
        int bucket = (shift << bits) + (int) (value >> shift);
        if (bucket >= counts.length) {
            counts = Arrays.copyOf(counts, (bucket | ((2 << bits) - 1)) + 1);
        }
        counts[bucket]++;
    }

    void add(Buckets other) {
        if (counts.length < other.counts.length) {
            counts = Arrays.copyOf(counts, other.counts.length);
        }
        for (int bucket = 0; bucket < other.counts.length; bucket++) {
            counts[bucket] += other.counts[bucket];
        }
    }

    void clear() {
        Arrays.fill(counts, 0);
    }

    Histogram histogram() {
        Histogram histogram = new Histogram(digits);
        for (int bucket = counts.length - 1; bucket >= 0; bucket--) {
            int shift = Math.max(0, (bucket >> bits) - 1);
            if (counts[bucket] > 0) {
                histogram.recordValueWithCount((long) (bucket - (shift << bits)) << shift, counts[bucket]);
            }
        }
        return histogram;
    }
}
