package dev.skua.models;

import dev.skua.experiment.Engine;
import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Verdict;
import dev.skua.experiment.Words;
import dev.skua.workloads.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The engine of {@code skua predict}: the mean field and, when the number of workers is given, its corrections. */
public final class Predictor implements Engine {
    public static final String MEAN_FIELD = "mean-field";
    public static final String REFINED = "refined";
    public static final String EXACT = "exact";

    /** A Poisson trace of a thousand jobs or more seldom strays this far. */
    private static final double NEAR_POISSON = 0.5;

    /** Two moments serve for few workers if they move the mean field by less than this from that of the whole law. */
    private static final double SHAPE_MATTERS = 0.01;

    @Override
    public void check(Scenario scenario) {
        QueueingSystem system = QueueingSystem.of(scenario);
        if (scenario.isGiven(Keys.WORKERS)) {
            system.seat(scenario.get(Keys.WORKERS));
        }
    }

    @Override
    public List<Result> answer(Scenario scenario) {
        QueueingSystem system = QueueingSystem.of(scenario);
        List<Result> results = new ArrayList<>();
        List<String> finite = scenario.isGiven(Keys.WORKERS) ? List.of(REFINED, EXACT) : List.of();
        try {
            if (system.onlyDrains()) {
                refuseOverload(system);
                results.add(new Trajectory(system).drain(scenario));
                finite.forEach(engine -> results.add(Result.refusal(
                        engine, scenario, Verdict.UNSUPPORTED, "only the mean field has a model of draining")));
            } else {
                FixedPoint point = steadyState(system);
                results.add(withCrossover(new MeanField(point).result(scenario, true), point.model.stages));
                if (!finite.isEmpty()) {
                    Result exact = finite(EXACT, point, scenario);
                    results.addAll(List.of(Refinement.heldAgainst(finite(REFINED, point, scenario), exact), exact));
                }
            }
        } catch (NoAnswerException e) {
            Stream.concat(Stream.of(MEAN_FIELD), finite.stream())
                    .forEach(engine -> results.add(e.asResult(engine, scenario)));
        }
        scenario.find(Keys.UNTIL).ifPresent(end -> results.set(0, withTrajectory(results.get(0), system, end)));
        return results;
    }

    static FixedPoint steadyState(QueueingSystem system) {
        refuseOverload(system);
        refuseBursts(system);
        return FixedPoint.of(system);
    }

    private static void refuseBursts(QueueingSystem system) {
        Trace trace = system.workload().trace();
        if (trace != null && Math.max(Math.abs(trace.gapScv() - 1), Math.abs(trace.burstiness() - 1)) > NEAR_POISSON) {
            throw NoAnswerException.unsupported(Words.format(
                    "the theory does not apply: it takes a trace's arrivals for Poisson ones, whose gaps have a squared coefficient of variation of 1, and this trace has %.3g (%.3g over runs of gaps)",
                    trace.gapScv(), trace.burstiness()));
        }
    }

    private static void refuseOverload(QueueingSystem system) {
        system.stability().overload().ifPresent(reason -> {
            throw new NoAnswerException(Verdict.OVERLOADED, reason);
        });
    }

    private static Result finite(String engine, FixedPoint point, Scenario scenario) {
        try {
            try {
                return finite(engine, point, scenario, point.model.stages.areCoarse());
            } catch (NoAnswerException e) {
                FixedPoint coarse = FixedPoint.of(point.model
                        .stages
                        .coarser()
                        .filter(fewer -> e.isTooLarge)
                        .orElseThrow(() -> e));
                double shift = new MeanField(coarse).meanResponse() / new MeanField(point).meanResponse() - 1;
                return finite(engine, coarse, scenario, Math.abs(shift) > SHAPE_MATTERS);
            }
        } catch (NoAnswerException e) {
            return e.asResult(engine, scenario);
        }
    }

    private static Result finite(String engine, FixedPoint point, Scenario scenario, boolean lacksShape) {
        QueueingSystem system = point.model.system;
        Result result = engine.equals(EXACT) ? ExactResult.of(point, scenario) : new Refinement(point).result(scenario);
        boolean doubted = lacksShape
                && result.verdict() == Verdict.OK
                && !LoneQueue.covers(system, scenario.get(Keys.WORKERS) == 1);
        return point.model.stages.annotate(doubted ? result.doubted(Stages.ONLY_MOMENTS) : result);
    }

    private static Result withCrossover(Result result, Stages stages) {
        Optional<Double> budget = result.scenario().find(Keys.PROBE_BUDGET);
        boolean theirModel = Qbd.covers(stages)
                && new JobProcess(stages).phases() == 1
                && stages.system().topSpeed() == 1;
        return budget.isPresent() && theirModel
                ? result.with("pullOvertakesPushAt", ProbeBudget.pullOvertakesPushAt(budget.get()))
                : result;
    }

    /** An overloaded system has no steady state, but it has a course. */
    private static Result withTrajectory(Result result, QueueingSystem system, double end) {
        try {
            refuseBursts(system);
            return result.with("trajectory", new Trajectory(system).until(end));
        } catch (NoAnswerException e) {
            return e.asResult(MEAN_FIELD, result.scenario());
        }
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofMillis(50);
    }
}
