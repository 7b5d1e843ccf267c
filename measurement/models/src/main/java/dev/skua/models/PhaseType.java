package dev.skua.models;

import dev.skua.workloads.ServiceLaw;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A service law as a mixture of Erlang laws, which is what a Markov chain can hold.
 *
 * @param approximation how it stands in for the law, or null if it is the law
 */
record PhaseType(List<Branch> branches, @Nullable String approximation) {
    record Branch(double chance, int stages, double mean) {}

    /** The mean wait behind tasks of this many stages is 2.5% longer than behind constant ones. */
    private static final int CONSTANT_STAGES = 40;

    static PhaseType of(ServiceLaw law) {
        if (law instanceof ServiceLaw.Erlang erlang) {
            return erlang(erlang.stages(), null);
        } else if (law instanceof ServiceLaw.Constant) {
            return erlang(CONSTANT_STAGES, "const service as Erlang with " + CONSTANT_STAGES + " stages");
        } else if (law instanceof ServiceLaw.Hyperexponential hyper) {
            return balanced(hyper, null);
        } else if (law instanceof ServiceLaw.Bimodal two) {
            int stages = CONSTANT_STAGES / 2;
            return new PhaseType(
                    List.of(
                            new Branch(1 - two.chance(), stages, two.usualSize()),
                            new Branch(two.chance(), stages, two.usualSize() * two.factor())),
                    law + " service with each size as Erlang with " + stages + " stages");
        } else if (law instanceof ServiceLaw.Lognormal lognormal) {
            return fit(law.toString(), 1 + lognormal.scv(), Math.pow(1 + lognormal.scv(), 3));
        } else if (law instanceof ServiceLaw.Pareto pareto) {
            if (pareto.shape() <= 2) {
                throw NoAnswerException.unsupported(
                        law + " has infinite variance, which no phase-type law can stand in for");
            }
            return fit(law.toString(), paretoMoment(pareto.shape(), 2), paretoMoment(pareto.shape(), 3));
        }
        return erlang(1, null);
    }

    private static double paretoMoment(double shape, int order) {
        return shape <= order
                ? Double.POSITIVE_INFINITY
                : Math.pow((shape - 1) / shape, order) * shape / (shape - order);
    }

    private static PhaseType erlang(int stages, @Nullable String approximation) {
        return new PhaseType(List.of(new Branch(1, stages, 1)), approximation);
    }

    private static PhaseType balanced(ServiceLaw.Hyperexponential hyper, @Nullable String approximation) {
        double chance = hyper.shortChance();
        return new PhaseType(
                List.of(new Branch(chance, 1, 0.5 / chance), new Branch(1 - chance, 1, 0.5 / (1 - chance))),
                approximation);
    }

    /** Matches the second moment, and the third too where two exponential branches can. */
    static PhaseType fit(String law, double second, double third) {
        double scv = second - 1;
        String name = law + " service as a phase-type law with the same first ";
        if (scv < 1.0 / CONSTANT_STAGES) {
            return erlang(CONSTANT_STAGES, law + " service as Erlang with " + CONSTANT_STAGES + " stages");
        } else if (scv <= 1) {
            // Tijms's mixture of k - 1 and k stages with one rate.
            int k = Math.max(2, (int) Math.ceil(1 / scv));
            double fewer = Math.max(
                    0, Math.min(1, (k * scv - Math.sqrt(Math.max(0, k * (1 + scv) - k * k * scv))) / (1 + scv)));
            double stageMean = 1 / (k - fewer);
            return new PhaseType(
                    List.of(new Branch(fewer, k - 1, (k - 1) * stageMean), new Branch(1 - fewer, k, k * stageMean)),
                    name + "two moments");
        } else if (Double.isInfinite(third) || third <= 1.5 * second * second) {
            return balanced(new ServiceLaw.Hyperexponential(Math.min(scv, 1e4)), name + "two moments");
        }
        // The two means are the roots of a quadratic whose coefficients follow from the moments over their factorials.
        double sum = (third / 6 - second / 2) / (second / 2 - 1);
        double gap = Math.sqrt(sum * sum - 4 * (sum - second / 2));
        double longChance = (1 - (sum - gap) / 2) / gap;
        return new PhaseType(
                List.of(new Branch(1 - longChance, 1, (sum - gap) / 2), new Branch(longChance, 1, (sum + gap) / 2)),
                name + "three moments");
    }
}
