package dev.skua.workloads;

import java.util.random.RandomGenerator;

/** A distribution of task sizes with mean 1. Its {@code toString} is its name in a scenario. */
public sealed interface ServiceLaw {
    double sample(RandomGenerator random);

    record Exponential() implements ServiceLaw {
        @Override
        public double sample(RandomGenerator random) {
            return random.nextExponential();
        }

        @Override
        public String toString() {
            return "exp";
        }
    }
}
