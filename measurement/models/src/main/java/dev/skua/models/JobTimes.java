package dev.skua.models;

import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.Quantile;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Tail;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.models.numerics.AbsorbingChain;
import dev.skua.models.numerics.Vectors;
import dev.skua.workloads.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The quantiles of the wait and the response, from a chain that follows one job. Where a {@link StagedLaw} approximates
 * the law of sizes, the chain gives only the wait, and the job's own size is added from the true law. A quantile that
 * an approximation may have moved by more than a tenth is left out.
 */
final class JobTimes {

    private static final double MOST_MISFIT = 0.1;

    /**
     * The relative error that a chance may have: from rounding, from a fitted law, and from an approximation with only
     * two moments.
     */
    private static final double ROUNDING = 1e-3;

    private static final double FITTED = 0.02;
    private static final double COARSE = 0.1;

    /**
     * The wait is integrated on a geometric grid, and taken as uniform within each cell. This is a cell's end over its
     * start.
     */
    private static final double CELL_GROWTH = 1.02;

    private static final double FIRST_CELL = 1e-4;

    private final Stages stages;
    private final DoubleUnaryOperator waitSurvival;
    private final DoubleUnaryOperator responseSurvival;
    private final boolean addsTrueSize;

    /** Runs the chain; {@code servingGroup} is negative for the states in which the job waits. */
    <S> JobTimes(
            Stages stages, AbsorbingChain<S> chain, double[] start, ToIntFunction<S> servingGroup, double instantRate) {
        this.stages = stages;
        QueueingSystem system = stages.system();
        double[] waiting = chain.indicator(state -> servingGroup.applyAsInt(state) < 0);
        addsTrueSize =
                !stages.service().isExact() && system.workload().children().mean() == 0;
        if (!addsTrueSize) {
            List<DoubleUnaryOperator> both =
                    chain.survival(start, List.of(waiting, chain.indicator(state -> true)), instantRate);
            waitSurvival = both.get(0);
            responseSurvival = both.get(1);
            return;
        }
        // A job's wait and the speed of the worker that serves it are dependent, so each speed gets its own curve.
        List<Double> speeds = system.sites().stream()
                .map(QueueingSystem.Site::speed)
                .distinct()
                .toList();
        List<double[]> weights = new ArrayList<>();
        List<Double> shares = new ArrayList<>();
        for (double speed : speeds) {
            IntPredicate hasSpeed =
                    group -> group >= 0 && system.sites().get(group).speed() == speed;
            double[] chances = speeds.size() == 1
                    ? chain.indicator(state -> true)
                    : chain.chanceOfEnding(state -> hasSpeed.test(servingGroup.applyAsInt(state)));
            shares.add(Vectors.dot(start, chances));
            Arrays.setAll(chances, state -> chances[state] * waiting[state]);
            weights.add(chances);
        }
        List<DoubleUnaryOperator> waits = chain.survival(start, weights, instantRate);
        waitSurvival = sum(waits);
        responseSurvival = sum(IntStream.range(0, speeds.size())
                .mapToObj(i -> plusService(
                        waits.get(i), shares.get(i), stages.service().law(), speeds.get(i)))
                .toList());
    }

    private static DoubleUnaryOperator sum(List<DoubleUnaryOperator> parts) {
        return time ->
                parts.stream().mapToDouble(part -> part.applyAsDouble(time)).sum();
    }

    /**
     * The survival function of the wait plus the service time, for the jobs that are served at this speed. They are
     * {@code share} of all jobs.
     */
    private static DoubleUnaryOperator plusService(
            DoubleUnaryOperator wait, double share, Distribution law, double speed) {
        double[] ends = DoubleStream.iterate(
                        FIRST_CELL, end -> wait.applyAsDouble(end / speed) > 0 && end < 1e15, end -> end * CELL_GROWTH)
                .toArray();
        double[] later =
                Arrays.stream(ends).map(end -> wait.applyAsDouble(end / speed)).toArray();
        DoubleUnaryOperator excess = length -> length < 0 ? 1 - length : law.excess(length);
        return time -> {
            double length = time * speed;
            double survival = (share - (later.length == 0 ? 0 : later[0])) * law.survival(length);
            int cell = 0;
            for (double before = excess.applyAsDouble(length - FIRST_CELL);
                    cell + 1 < ends.length && ends[cell] < length;
                    cell++) {
                double after = excess.applyAsDouble(length - ends[cell + 1]);
                survival += (later[cell] - later[cell + 1]) * (after - before) / (ends[cell + 1] - ends[cell]);
                before = after;
            }
            return survival + (cell < later.length ? later[cell] : 0);
        };
    }

    /**
     * The wait that this share of the jobs exceeds, or null if the approximations may have moved it by more than a
     * tenth.
     */
    private @Nullable Double waitExceededWith(double chance) {
        double wait = Distribution.fallsTo(waitSurvival, chance);
        return misfitOfWait(chance) <= MOST_MISFIT * wait ? wait : null;
    }

    private @Nullable Double responseExceededWith(double chance) {
        double response = Distribution.fallsTo(responseSurvival, chance);
        if (addsTrueSize && isFlatAt(response, chance)) {
            return null;
        }
        double scale = Math.max(1, stages.system().workload().childMean()) / slowest();
        double own = addsTrueSize ? 0 : scale * stages.service().misfit(chance, 2 * response / scale);
        return Math.max(misfitOfWait(chance), own) <= MOST_MISFIT * response ? response : null;
    }

    /**
     * Whether the response's survival function is too flat here for a reliable quantile. Where hardly any job ends, as
     * between short and long ones, the least error in a chance moves the quantile far.
     */
    private boolean isFlatAt(double time, double chance) {
        double rarer = Math.min(chance, 1 - chance);
        double error = ROUNDING * rarer
                + (stages.areCoarse() ? COARSE : FITTED) * Math.min(rarer, waitSurvival.applyAsDouble(0));
        return responseSurvival.applyAsDouble(time * (1 - MOST_MISFIT)) < chance + error
                || responseSurvival.applyAsDouble(time * (1 + MOST_MISFIT)) > chance - error;
    }

    private double slowest() {
        return stages.system().sites().stream()
                .mapToDouble(QueueingSystem.Site::speed)
                .min()
                .orElseThrow();
    }

    /**
     * About how far the approximations may have moved a quantile of the wait. Sizes far beyond it count only by their
     * chance.
     */
    private double misfitOfWait(double chance) {
        double wait = stages.areExact() ? 0 : Distribution.fallsTo(waitSurvival, chance);
        StagedLaw gaps = stages.gaps();
        if (wait == 0) {
            return 0;
        } else if (gaps != null && gaps.reach() == 0) {
            return Double.POSITIVE_INFINITY;
        }
        double delay = stages.system().rules().transferDelay();
        return Math.max(
                Math.max(
                        wait * stages.falseShareOfWait(),
                        stages.service().residualMisfit(chance, wait * slowest()) / slowest()),
                delay == 0 ? 0 : delay * stages.transfer().misfit(chance, 1.5 * wait / delay));
    }

    Estimate response(double mean) {
        return Estimate.predicted(mean, this::responseExceededWith);
    }

    /** Puts the wait and the tail among a result's figures, and returns the response. */
    Estimate report(double meanWait, double meanResponse, List<Figures> figures) {
        Estimate response = response(meanResponse);
        figures.add(new StreamFigures.Wait(Estimate.predicted(meanWait, this::waitExceededWith)));
        figures.add(new StreamFigures.ResponseTail(Tail.of(this::responseExceededWith)));
        if (Arrays.stream(Quantile.values()).anyMatch(quantile -> quantile.of(response) == null)) {
            figures.add(new ModelFigures.Omission(ModelDoubt.Plain.TAIL_NOT_FOLLOWED));
        }
        return response;
    }
}
