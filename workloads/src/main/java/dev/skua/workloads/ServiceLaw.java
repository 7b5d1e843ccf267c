package dev.skua.workloads;

import java.math.BigDecimal;
import java.util.random.RandomGenerator;

/** A distribution of task sizes with mean 1. Its {@code toString} is its name in a scenario. */
public sealed interface ServiceLaw {
    double sample(RandomGenerator random);

    private static void require(boolean condition, String rule) {
        if (!condition) {
            throw new IllegalArgumentException(rule);
        }
    }

    private static String plain(double value) {
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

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

    record Constant() implements ServiceLaw {
        @Override
        public double sample(RandomGenerator random) {
            return 1;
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
        public String toString() {
            return "lognormal:" + plain(scv);
        }
    }

    /** Pareto's first kind, whose sizes have a least value. Its variance is infinite up to a shape of 2. */
    record Pareto(double shape) implements ServiceLaw {
        public Pareto {
            require(
                    shape > 1 && shape <= 1000,
                    "pareto:SHAPE needs a shape above 1, or there is no mean, and at most 1000");
        }

        @Override
        public double sample(RandomGenerator random) {
            return (shape - 1) / shape * StrictMath.exp(random.nextExponential() / shape);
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
        public String toString() {
            return "bimodal:" + plain(chance) + ":" + plain(factor);
        }
    }
}
