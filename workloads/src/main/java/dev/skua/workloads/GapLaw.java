package dev.skua.workloads;

import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;

/** A law of the times between one worker's arrivals, with mean 1. Its {@code toString} is its name in a scenario. */
public sealed interface GapLaw {
    GapLaw POISSON = new Independent(new ServiceLaw.Exponential());

    /**
     * The gaps of one worker's stream of arrivals. The first is measured from time 0, and is drawn so that the stream
     * is in its steady state from the start.
     */
    DoubleSupplier gaps(RandomGenerator random, int worker);

    /** The variance of the number of arrivals in a long time, over its mean. It is 1 for Poisson arrivals. */
    double dispersion();

    /** Gaps that are drawn one by one from a law. */
    record Independent(ServiceLaw law) implements GapLaw {
        /** Multiples of the golden ratio spread evenly over the unit interval, whichever run of them is taken. */
        private static final double GOLDEN = 0.6180339887498949;

        /**
         * Whether the gaps have fixed lengths. Such a stream may keep its initial phase forever, so the workers' first
         * arrivals are staggered evenly, in the same way for every seed.
         */
        public boolean isRegular() {
            return law instanceof ServiceLaw.Constant || law instanceof ServiceLaw.Bimodal;
        }

        @Override
        public DoubleSupplier gaps(RandomGenerator random, int worker) {
            if (law instanceof ServiceLaw.Exponential) {
                return random::nextExponential;
            }
            return new DoubleSupplier() {
                private boolean begun;

                @Override
                public double getAsDouble() {
                    if (begun) {
                        return law.sample(random);
                    }
                    begun = true;
                    return law.residualExceededWith(isRegular() ? (worker + 1) * GOLDEN % 1 : 1 - random.nextDouble());
                }
            };
        }

        @Override
        public double dispersion() {
            return law.secondMoment() - 1;
        }

        @Override
        public String toString() {
            return law.toString();
        }
    }

    /**
     * Poisson arrivals whose rate switches between calm and burst after exponential times: a two-state Markov-modulated
     * Poisson process.
     *
     * @param share the part of the time that is in bursts
     * @param factor the rate in a burst over the calm one
     * @param length the mean length of a burst, in mean gaps
     */
    record Bursty(double share, double factor, double length) implements GapLaw {
        public Bursty {
            if (!(share >= 1e-6 && share < 1 && factor >= 1 && factor <= 1e6 && length >= 1e-3 && length <= 1e6)) {
                throw new IllegalArgumentException(
                        "mmpp:P:FACTOR:LENGTH needs a P from a millionth to under 1, a FACTOR from 1 and a LENGTH from 0.001, both at most a million");
            }
        }

        public double arrivalRate(boolean inBurst) {
            return (inBurst ? factor : 1) / (1 - share + share * factor);
        }

        /** The rate at which the state ends. */
        public double switchRate(boolean inBurst) {
            return (inBurst ? 1 : share / (1 - share)) / length;
        }

        @Override
        public DoubleSupplier gaps(RandomGenerator random, int worker) {
            return new DoubleSupplier() {
                private boolean inBurst = random.nextDouble() < share;

                @Override
                public double getAsDouble() {
                    for (double gap = 0; ; inBurst = !inBurst) {
                        double either = arrivalRate(inBurst) + switchRate(inBurst);
                        gap += random.nextExponential() / either;
                        if (random.nextDouble() * either < arrivalRate(inBurst)) {
                            return gap;
                        }
                    }
                }
            };
        }

        @Override
        public double dispersion() {
            double swing = arrivalRate(true) - arrivalRate(false);
            return 1 + 2 * swing * swing * share * (1 - share) / (switchRate(true) + switchRate(false));
        }

        @Override
        public String toString() {
            return "mmpp:" + ServiceLaw.plain(share) + ":" + ServiceLaw.plain(factor) + ":" + ServiceLaw.plain(length);
        }
    }
}
