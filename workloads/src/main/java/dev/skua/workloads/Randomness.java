package dev.skua.workloads;

import java.util.random.RandomGenerator;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A seeded stream of random numbers that is the same on every JVM. Not thread-safe. */
public final class Randomness implements RandomGenerator {
    private final XoRoShiRo128PlusPlus bits;
    private final ZigguratSampler.Exponential exponential;

    /** One of the independent streams that belong to a seed. */
    public Randomness(long seed, long stream) {
        SplitMix64 mixer = new SplitMix64(new SplitMix64(new SplitMix64(seed).next() + stream).next());
        bits = new XoRoShiRo128PlusPlus(mixer.next(), mixer.next());
        exponential = ZigguratSampler.Exponential.of(bits);
    }

    @Override
    public long nextLong() {
        return bits.next();
    }

    @Override
    public int nextInt(int bound) {
        return bits.nextInt(bound);
    }

    @Override
    public double nextDouble() {
        return bits.nextDouble();
    }

    @Override
    public double nextExponential() {
        return exponential.sample();
    }
}
