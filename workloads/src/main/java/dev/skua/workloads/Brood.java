package dev.skua.workloads;

import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Makes a job's children from its seed, so that they are the same wherever and whenever it starts. Reusable; not thread-safe. */
public final class Brood {
    /** SplitMix64. Unlike the library's implementation, this one can be reseeded without allocating. */
    private static final class Source implements RandomGenerator {
        long state;

        @Override
        public long nextLong() {
            long bits = state += 0x9E3779B97F4A7C15L;
            bits = (bits ^ (bits >>> 30)) * 0xBF58476D1CE4E5B9L;
            bits = (bits ^ (bits >>> 27)) * 0x94D049BB133111EBL;
            return bits ^ (bits >>> 31);
        }

        @Override
        public double nextExponential() {
            return -StrictMath.log(1 - nextDouble());
        }
    }

    private final Workload workload;
    private final double[] chances;
    private final Source random = new Source();

    public Brood(Workload workload) {
        this.workload = workload;
        chances = IntStream.rangeClosed(0, workload.children().most())
                .mapToDouble(workload.children()::chance)
                .toArray();
    }

    /** Returns the number of the job's children, whose sizes {@link #nextSize} then gives. */
    public int begin(long seed) {
        random.state = seed;
        int children = 0;
        for (double left = random.nextDouble() - chances[0]; left >= 0 && children < chances.length - 1; ) {
            left -= chances[++children];
        }
        return children;
    }

    public double nextSize() {
        return workload.childMean() * workload.service().sample(random);
    }
}
