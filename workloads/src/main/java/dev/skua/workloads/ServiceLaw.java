package dev.skua.workloads;

import java.math.BigDecimal;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;

/** A law of task sizes, or of other times, with mean 1. Its {@code toString} is its name in a scenario. */
public sealed interface ServiceLaw extends Distribution {
    double sample(RandomGenerator random);

    private static void require(boolean condition, String rule) {
        if (!condition) {
            throw new IllegalArgumentException(rule);
        }
    }

    static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    record Exponential() implements ServiceLaw {
        @Override
        public double sample(RandomGenerator random) {
            return random.nextExponential();
        }

        @Override
        public double secondMoment() {
            return 2;
        }

        @Override
        public double survival(double length) {
            return StrictMath.exp(-length);
        }

        @Override
        public double excess(double length) {
            return survival(length);
        }

        @Override
        public String toString() {
            return "exp";
        }
    }

    record Constant() implements ServiceLaw {
        @Override
        public double sample(RandomGenerator random) {
            return 1;
        }

        @Override
        public double secondMoment() {
            return 1;
        }

        @Override
        public double survival(double length) {
            return length < 1 ? 1 : 0;
        }

        @Override
        public double excess(double length) {
            return Math.max(0, 1 - length);
        }

        @Override
        public String toString() {
            return "const";
        }
    }

    record Erlang(int stages) implements ServiceLaw {
        public Erlang {
            require(stages >= 1 && stages <= 1000, "erlang:K needs from 1 to 1000 stages");
        }

        @Override
        public double sample(RandomGenerator random) {
            double sum = 0;
            for (int stage = 0; stage < stages; stage++) {
                sum += random.nextExponential();
            }
            return sum / stages;
        }

        @Override
        public double secondMoment() {
            return 1 + 1.0 / stages;
        }

        @Override
        public double survival(double length) {
            return Gamma.regularizedGammaQ(stages, stages * length);
        }

        @Override
        public double excess(double length) {
            return Math.max(0, Gamma.regularizedGammaQ(stages + 1, stages * length) - length * survival(length));
        }

        @Override
        public String toString() {
            return "erlang:" + stages;
        }
    }

    /** Two exponential kinds of task that each bring half of the work, with this squared coefficient of variation. */
    record Hyperexponential(double scv) implements ServiceLaw {
        public Hyperexponential {
            require(scv >= 1 && scv <= 1e4, "hyperexp:SCV needs an SCV from 1 to 10000");
        }

        public double shortChance() {
            return (1 + Math.sqrt((scv - 1) / (scv + 1))) / 2;
        }

        @Override
        public double sample(RandomGenerator random) {
            double chance = shortChance();
            return random.nextExponential() / (2 * (random.nextDouble() < chance ? chance : 1 - chance));
        }

        @Override
        public double secondMoment() {
            return 1 + scv;
        }

        @Override
        public double survival(double length) {
            double chance = shortChance();
            return chance * StrictMath.exp(-2 * chance * length)
                    + (1 - chance) * StrictMath.exp(-2 * (1 - chance) * length);
        }

        @Override
        public double excess(double length) {
            double chance = shortChance();
            return (StrictMath.exp(-2 * chance * length) + StrictMath.exp(-2 * (1 - chance) * length)) / 2;
        }

        @Override
        public String toString() {
            return "hyperexp:" + plain(scv);
        }
    }

    record Lognormal(double scv) implements ServiceLaw {
        public Lognormal {
            require(scv > 0 && scv <= 1e4, "lognormal:SCV needs an SCV above 0 and at most 10000");
        }

        @Override
        public double sample(RandomGenerator random) {
            double variance = StrictMath.log1p(scv);
            return StrictMath.exp(Math.sqrt(variance) * random.nextGaussian() - variance / 2);
        }

        @Override
        public double secondMoment() {
            return 1 + scv;
        }

        @Override
        public double survival(double length) {
            return above(length, 1);
        }

        @Override
        public double excess(double length) {
            return Math.max(0, above(length, -1) - length * survival(length));
        }

        /** The share of the tasks above the length or, with the sign -1, the share of the work that they bring. */
        private double above(double length, int sign) {
            double variance = StrictMath.log1p(scv);
            return Erf.erfc((StrictMath.log(length) + sign * variance / 2) / Math.sqrt(2 * variance)) / 2;
        }

        @Override
        public String toString() {
            return "lognormal:" + plain(scv);
        }
    }

    /**
     * The Pareto distribution of type I, whose sizes have a minimum. Its variance is infinite for a shape of 2 or less.
     */
    record Pareto(double shape) implements ServiceLaw {
        public Pareto {
            require(
                    shape > 1 && shape <= 1000,
                    "pareto:SHAPE needs a shape above 1, or there is no mean, and at most 1000");
        }

        @Override
        public double sample(RandomGenerator random) {
            return least() * StrictMath.exp(random.nextExponential() / shape);
        }

        @Override
        public double secondMoment() {
            return shape > 2 ? 1 + 1 / (shape * (shape - 2)) : Double.POSITIVE_INFINITY;
        }

        @Override
        public double survival(double length) {
            return length <= least() ? 1 : StrictMath.pow(least() / length, shape);
        }

        @Override
        public double excess(double length) {
            return length <= least() ? 1 - length : length * survival(length) / (shape - 1);
        }

        private double least() {
            return (shape - 1) / shape;
        }

        @Override
        public String toString() {
            return "pareto:" + plain(shape);
        }
    }

    /** Two fixed sizes: with the chance, a task is {@code factor} times as long as the others. */
    record Bimodal(double chance, double factor) implements ServiceLaw {
        public Bimodal {
            require(
                    chance > 0 && chance < 1 && factor > 0 && factor <= 1e6,
                    "bimodal:P:FACTOR needs a P between 0 and 1 and a FACTOR above 0, at most a million");
        }

        public double usualSize() {
            return 1 / (1 - chance + chance * factor);
        }

        @Override
        public double sample(RandomGenerator random) {
            return usualSize() * (random.nextDouble() < chance ? factor : 1);
        }

        @Override
        public double secondMoment() {
            return usualSize() * usualSize() * (1 - chance + chance * factor * factor);
        }

        @Override
        public double survival(double length) {
            return (length < usualSize() ? 1 - chance : 0) + (length < usualSize() * factor ? chance : 0);
        }

        @Override
        public double excess(double length) {
            return (1 - chance) * Math.max(0, usualSize() - length)
                    + chance * Math.max(0, usualSize() * factor - length);
        }

        @Override
        public String toString() {
            return "bimodal:" + plain(chance) + ":" + plain(factor);
        }
    }
}
