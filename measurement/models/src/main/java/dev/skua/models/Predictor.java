package dev.skua.models;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.Engine;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.KeyNote;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Soundness;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.experiment.stats.ErlangC;
import dev.skua.workloads.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The engine of {@code skua predict}: the mean field and, when the number of workers is given, its corrections. */
public final class Predictor implements Engine {
    /**
     * How far a trace's gap SCV and burstiness may be from 1. A Poisson trace of a thousand jobs or more seldom strays
     * this far.
     */
    private static final double NEAR_POISSON = 0.5;

    /**
     * A model of N workers may keep only two moments of its laws, with no doubt attached, if doing so changes the mean
     * field's response by less than this share.
     */
    private static final double SHAPE_MATTERS = 0.01;

    @Override
    public void check(Scenario scenario) {
        QueueingSystem system = QueueingSystem.of(scenario);
        if (scenario.isGiven(Keys.WORKERS)) {
            system.seat(scenario.get(Keys.WORKERS));
        }
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        return UnusedKeys.ofModel(scenario)
                .when(true, KeyNote.Why.NOTHING_DRAWN, Keys.SEED, Keys.PRECISION)
                .when(true, KeyNote.Why.NO_TIMELINE, Keys.WINDOW)
                .when(!scenario.isGiven(Keys.WORKERS), KeyNote.Why.INFINITE_WORKERS, Keys.INCLUDE_SELF);
    }

    @Override
    public List<Result> answer(Scenario scenario) {
        return Deadline.of(scenario).get(() -> answer(scenario, true));
    }

    /**
     * Like {@link #answer(Scenario)}, but without the exact chain's quantiles, which can take many times as long as its
     * mean.
     */
    public List<Result> brief(Scenario scenario) {
        return Deadline.of(scenario).get(() -> answer(scenario, false));
    }

    /** The mean response by one of the models, with no distributions; {@code unsupported} if it takes longer than the time. */
    public static Result mean(EngineKind engine, Scenario scenario, Duration time) {
        return of(engine, scenario, false, time);
    }

    static Result of(EngineKind engine, Scenario scenario, boolean quantiles, Duration time) {
        try {
            return new Deadline(time).get(() -> steady(engine, scenario, quantiles));
        } catch (NoAnswerException e) {
            return e.asResult(engine, scenario);
        }
    }

    /** One model's steady state, within the calling thread's deadline. It throws {@link NoAnswerException} if there is none. */
    static Result steady(EngineKind engine, Scenario scenario, boolean quantiles) {
        QueueingSystem system = QueueingSystem.of(scenario);
        if (system.onlyDrains()) {
            throw NoAnswerException.unsupported(ModelDoubt.Plain.NO_STEADY_STATE);
        }
        FixedPoint point = steadyState(system);
        Result result = engine == EngineKind.MEAN_FIELD
                ? new MeanField(point).result(scenario, quantiles)
                : finite(engine, point, scenario, quantiles);
        return Soundness.checked(result, scenario);
    }

    private static List<Result> answer(Scenario scenario, boolean exactQuantiles) {
        QueueingSystem system = QueueingSystem.of(scenario);
        List<Result> results = new ArrayList<>();
        List<EngineKind> finite =
                scenario.isGiven(Keys.WORKERS) ? List.of(EngineKind.REFINED, EngineKind.EXACT) : List.of();
        try {
            if (system.onlyDrains()) {
                refuseOverload(system);
                refuseUncovered(system);
                results.add(new Trajectory(system).drain(scenario));
                finite.forEach(engine -> results.add(Result.refusal(
                        engine, scenario, Verdict.UNSUPPORTED, ModelDoubt.Plain.DRAIN_NEEDS_MEAN_FIELD)));
            } else {
                FixedPoint point = steadyState(system);
                results.add(withCrossover(new MeanField(point).result(scenario, true), scenario, point.model.stages));
                if (!finite.isEmpty()) {
                    Result refined = finite(EngineKind.REFINED, point, scenario, false);
                    Result exact = finite(EngineKind.EXACT, point, scenario, exactQuantiles);
                    results.addAll(List.of(Refinement.heldAgainst(refined, exact), exact));
                }
            }
        } catch (NoAnswerException e) {
            Stream.concat(Stream.of(EngineKind.MEAN_FIELD), finite.stream())
                    .forEach(engine -> results.add(e.asResult(engine, scenario)));
        }
        scenario.find(Keys.UNTIL).ifPresent(end -> results.set(0, withTrajectory(results.get(0), scenario, end)));
        return results.stream()
                .map(result -> Soundness.checked(result, scenario))
                .toList();
    }

    static FixedPoint steadyState(QueueingSystem system) {
        refuseOverload(system);
        refuseUncovered(system);
        return FixedPoint.of(system);
    }

    private static void refuseUncovered(QueueingSystem system) {
        system.handover().obstacle().ifPresent(reason -> {
            throw NoAnswerException.unsupported(reason);
        });
        if (system.handover().hasCosts()) {
            throw NoAnswerException.unsupported(ModelDoubt.Plain.THEORY_WITHOUT_COSTS);
        }
        Trace trace = system.workload().trace();
        if (trace != null && Math.max(Math.abs(trace.gapScv() - 1), Math.abs(trace.burstiness() - 1)) > NEAR_POISSON) {
            throw NoAnswerException.unsupported(new ModelDoubt.TraceNotPoisson(trace.gapScv(), trace.burstiness()));
        }
    }

    private static void refuseOverload(QueueingSystem system) {
        system.stability().overload().ifPresent(reason -> {
            throw new NoAnswerException(Verdict.OVERLOADED, reason);
        });
    }

    private static Result finite(EngineKind engine, FixedPoint point, Scenario scenario, boolean quantiles) {
        try {
            try {
                return solve(engine, point, scenario, quantiles, point.model.stages.areCoarse());
            } catch (NoAnswerException e) {
                FixedPoint coarse = FixedPoint.of(point.model
                        .stages
                        .coarser()
                        .filter(fewer -> e.isTooLarge)
                        .orElseThrow(() -> e));
                double shift = new MeanField(coarse).meanResponse() / new MeanField(point).meanResponse() - 1;
                return solve(engine, coarse, scenario, quantiles, Math.abs(shift) > SHAPE_MATTERS);
            }
        } catch (NoAnswerException e) {
            return erlang(point.model.system, scenario)
                    .filter(formula -> engine == EngineKind.EXACT)
                    .orElseGet(() -> e.asResult(engine, scenario));
        }
    }

    /**
     * The Erlang C result for a shared queue of exponential jobs, which holds for any number of workers. It is only the
     * fallback, since the exact chain also gives the queue lengths.
     */
    private static Optional<Result> erlang(QueueingSystem system, Scenario scenario) {
        return ErlangC.of(system, scenario.get(Keys.WORKERS))
                .filter(formula -> system.handover().sharedQueue())
                .map(ErlangC::response)
                .map(response -> Result.measured(
                        EngineKind.EXACT,
                        scenario,
                        Optional.empty(),
                        response,
                        List.of(new StreamFigures.Wait(Estimate.ofMean(response.mean() - 1)))));
    }

    private static Result solve(
            EngineKind engine, FixedPoint point, Scenario scenario, boolean quantiles, boolean lacksShape) {
        QueueingSystem system = point.model.system;
        Result result = engine == EngineKind.EXACT
                ? ExactResult.of(point, scenario, quantiles)
                : new Refinement(point).result(scenario);
        boolean doubted = lacksShape
                && result.verdict() == Verdict.OK
                && !LoneQueue.covers(system, scenario.get(Keys.WORKERS) == 1);
        return point.model.stages.annotate(doubted ? result.doubted(ModelDoubt.Plain.ONLY_MOMENTS) : result);
    }

    private static Result withCrossover(Result result, Scenario scenario, Stages stages) {
        Optional<Double> budget = scenario.find(Keys.PROBE_BUDGET);
        boolean theirModel = Qbd.covers(stages)
                && new JobProcess(stages).phases() == 1
                && stages.system().topSpeed() == 1;
        return budget.isPresent() && theirModel
                ? result.with(new ModelFigures.Crossover(ProbeBudget.pullOvertakesPushAt(budget.get())))
                : result;
    }

    /** Adds the trajectory up to {@code end}. Even an overloaded system, which has no steady state, has one. */
    private static Result withTrajectory(Result result, Scenario scenario, double end) {
        QueueingSystem system = QueueingSystem.of(scenario);
        try {
            refuseUncovered(system);
            return result.with(new ModelFigures.Course(new Trajectory(system).until(end)));
        } catch (NoAnswerException e) {
            return e.asResult(EngineKind.MEAN_FIELD, scenario);
        }
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofMillis(50);
    }
}
