package dev.skua.models;

import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.models.numerics.PhaseFit;
import dev.skua.models.numerics.PhaseType;
import dev.skua.workloads.Distribution;
import dev.skua.workloads.ServiceLaw;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A law, and the phase-type law that a model uses in its place.
 *
 * @param approximation the approximation in words, or null if the stages are exactly the law
 * @param reach the length beyond which the stages keep only the law's moments, and not its shape
 */
record StagedLaw(
        Distribution law, PhaseType stages, @Nullable String approximation, double reach) {
    /** The mean wait behind tasks of this many stages is 2.5% longer than behind constant ones. */
    private static final int CONSTANT_STAGES = 40;

    private static final double ALL = Double.POSITIVE_INFINITY;

    /**
     * Finds the stages.
     *
     * @param name what to call the law, such as "const service"
     * @param reach how far a law with a long tail must be followed; with 0, only its first two moments are
     */
    static StagedLaw of(Distribution law, String name, double reach) {
        double second = law.secondMoment();
        if (law instanceof ServiceLaw.Exponential || law instanceof ServiceLaw.Erlang) {
            return new StagedLaw(
                    law, PhaseType.erlang(law instanceof ServiceLaw.Erlang erlang ? erlang.stages() : 1), null, ALL);
        } else if (law instanceof ServiceLaw.Hyperexponential) {
            return new StagedLaw(law, PhaseType.withSecondMoment(second), null, ALL);
        } else if (Double.isInfinite(second)) {
            throw NoAnswerException.unsupported(new ModelDoubt.InfiniteVariance(name));
        } else if (second <= 1 + 1.0 / CONSTANT_STAGES) {
            return new StagedLaw(
                    law,
                    PhaseType.erlang(CONSTANT_STAGES),
                    name + " as Erlang with " + CONSTANT_STAGES + " stages",
                    ALL);
        } else if (reach > 0 && law instanceof ServiceLaw.Bimodal two && second > 1 + 2.0 / CONSTANT_STAGES) {
            return new StagedLaw(
                    law,
                    twoSizes(two),
                    name + " with each size as Erlang with " + CONSTANT_STAGES / 2 + " stages",
                    ALL);
        }
        PhaseType fit = reach == 0 ? null : PhaseFit.of(law, reach).orElse(null);
        if (fit == null) {
            return new StagedLaw(
                    law,
                    PhaseType.withSecondMoment(second),
                    name + " as a phase-type law with the same first two moments",
                    0);
        }
        return new StagedLaw(
                law,
                fit,
                name + " as a fitted phase-type law of " + fit.stages().size() + " stages",
                law.excess(reach) > PhaseFit.LEAST_EXCESS ? reach : ALL);
    }

    /**
     * Approximates a law of two sizes by two Erlang branches. The longer size is made a little shorter and likelier, to
     * make up for the variance that the stages add.
     */
    private static PhaseType twoSizes(ServiceLaw.Bimodal two) {
        int stages = CONSTANT_STAGES / 2;
        double shorter = two.usualSize() * Math.min(1, two.factor());
        double longer = (two.secondMoment() / (1 + 1.0 / stages) - shorter) / (1 - shorter);
        double chance = (1 - shorter) / (longer - shorter);
        return new PhaseType(List.of(
                new PhaseType.Branch(1 - chance, stages, shorter), new PhaseType.Branch(chance, stages, longer)));
    }

    boolean isExact() {
        return approximation == null;
    }

    /**
     * The variance of the stages beyond that of the law. It is positive if the law is more regular than stages can be.
     */
    double surplusVariance() {
        return Math.max(0, stages.secondMoment() - law.secondMoment());
    }

    /**
     * The distance between the quantiles of the law and of the stages that are exceeded with this chance. Both are
     * capped at {@code most}.
     */
    double misfit(double chance, double most) {
        return isExact()
                ? 0
                : Math.abs(Math.min(law.exceededWith(chance), most) - Math.min(stages.exceededWith(chance), most));
    }

    /**
     * Like {@link #misfit}, but for the residual (see {@link Distribution#excess}): the greatest distance among the
     * quantiles down to this chance and up to this length.
     */
    double residualMisfit(double chance, double length) {
        // A wait may add up many residuals. That blurs a sharp end of the law, but not a tail that has been cut.
        double least = reach == ALL ? chance : PhaseFit.LEAST_EXCESS * chance;
        double worst = 0;
        for (double level = Math.max(least, stages.excess(length)); level < 1 && !isExact(); level *= 3) {
            worst = Math.max(worst, Math.abs(law.residualExceededWith(level) - stages.residualExceededWith(level)));
        }
        return worst;
    }
}
