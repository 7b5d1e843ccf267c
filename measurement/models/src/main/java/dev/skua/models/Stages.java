package dev.skua.models;

import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.runtime.policy.StealRules;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.Workload;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A system with each of its laws as a phase-type law: a mixture of chains of exponential <em>stages</em>, which a
 * Markov model can represent.
 *
 * @param gaps null for arrivals in bursts, which are a Markov chain already
 */
record Stages(
        QueueingSystem system, StagedLaw service, @Nullable StagedLaw gaps, StagedLaw transfer) {

    /**
     * The length, in means, up to which a fit follows a long tail. Queues grow in step with the fit's longest branch,
     * so a tail is followed no further than nearly all waits go.
     */
    private static final double REACH = 100;

    private static final int BRIEF_STAGES = 20;

    /** The share by which the approximations may bias a mean before the result is doubted. */
    private static final double MOST_BIAS = 0.03;

    /** The system with phase-type laws that follow the shapes of its real laws. */
    static Stages fitted(QueueingSystem system) {
        return of(system, REACH);
    }

    /**
     * Like {@link #fitted}, but with only two moments if a fit has many stages. It is for a {@link Trajectory}, which
     * takes thousands of steps.
     */
    static Stages brief(QueueingSystem system) {
        Stages fitted = fitted(system);
        return fitted.all()
                        .anyMatch(each -> each.stages().branches().size() > 2
                                && each.stages().stages().size() > BRIEF_STAGES)
                ? of(system, 0)
                : fitted;
    }

    static Stages of(QueueingSystem system, double reach) {
        Workload workload = system.workload();
        boolean recorded = !workload.sizes().equals(workload.service());
        if (recorded && workload.children().mean() > 0) {
            throw NoAnswerException.unsupported(ModelDoubt.Plain.TRACE_WITH_CHILDREN);
        }
        return new Stages(
                system,
                StagedLaw.of(workload.sizes(), (recorded ? "the trace's" : workload.service()) + " service", reach),
                workload.gaps() instanceof GapLaw.Independent gaps
                        ? StagedLaw.of(gaps.law(), gaps + " gaps", reach)
                        : null,
                StagedLaw.of(system.transferLaw(), system.transferLaw() + " transfers", reach));
    }

    /** The same system with as few stages as keep two moments of each law, or empty if that saves no stages. */
    Optional<Stages> coarser() {
        return Optional.of(of(system, 0)).filter(coarse -> coarse.count() < count());
    }

    private Stream<StagedLaw> all() {
        return Stream.of(service, gaps, system.rules().transferDelay() > 0 ? transfer : null)
                .flatMap(Stream::ofNullable);
    }

    private int count() {
        return all().mapToInt(each -> each.stages().stages().size()).sum();
    }

    boolean areExact() {
        return all().allMatch(StagedLaw::isExact);
    }

    /** Whether some law is known by its moments alone. */
    boolean areCoarse() {
        return all().anyMatch(each -> each.reach() == 0);
    }

    Optional<String> approximation() {
        return all().flatMap(each -> Stream.ofNullable(each.approximation()))
                .reduce((one, other) -> one + ", and " + other);
    }

    /**
     * Names the approximations in a result, and doubts it if laws too regular for the stages have lengthened its wait
     * by much.
     */
    Result annotate(Result result) {
        Result named = approximation()
                .map(text -> result.with(new ModelFigures.Approximation(text)))
                .orElse(result);
        Estimate response = result.response();
        Estimate wait = result.find(StreamFigures.Wait.class)
                .map(StreamFigures.Wait::time)
                .orElse(null);
        if (response == null || wait == null || result.verdict() != Verdict.OK) {
            return named;
        }
        boolean drops = system.rules().capacity() != StealRules.UNBOUNDED && falseShareOfWait() > 2 * MOST_BIAS;
        return drops || wait.mean() * falseShareOfWait() > MOST_BIAS * response.mean()
                ? named.doubted(ModelDoubt.Plain.LAWS_TOO_REGULAR)
                : named;
    }

    /**
     * The estimated share of the model's wait that is due to the approximations' surplus variance. By Kingman's
     * formula, the wait is in proportion to the sum of the variances of gaps and sizes. Regular gaps cut it by more
     * than that, so their surplus counts 1.5 times.
     */
    double falseShareOfWait() {
        double surplus = service.surplusVariance() + (gaps == null ? 0 : 1.5 * gaps.surplusVariance());
        return surplus / (system.workload().gaps().dispersion() + service.law().secondMoment() - 1 + surplus);
    }
}
