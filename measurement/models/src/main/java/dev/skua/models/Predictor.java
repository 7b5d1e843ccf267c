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
                results.add(withCrossover(new MeanField(point).result(scenario, true), system));
                finite.forEach(engine -> results.add(finite(engine, point, scenario)));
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
                    "the theory does not apply: it assumes Poisson arrivals, whose gaps have a squared coefficient of variation of 1, and this trace has %.3g (%.3g over runs of gaps)",
                    trace.gapScv(), trace.burstiness()));
        }
    }

    private static void refuseOverload(QueueingSystem system) {
        system.overload().ifPresent(reason -> {
            throw new NoAnswerException(Verdict.OVERLOADED, reason);
        });
    }

    private static Result finite(String engine, FixedPoint point, Scenario scenario) {
        try {
            Result result =
                    engine.equals(EXACT) ? ExactChain.result(point, scenario) : new Refinement(point).result(scenario);
            String approximation = point.model.dynamics.job.law.approximation();
            return approximation == null ? result : result.with("approximation", approximation);
        } catch (NoAnswerException e) {
            return e.asResult(engine, scenario);
        }
    }

    private static Result withCrossover(Result result, QueueingSystem system) {
        Optional<Double> budget = result.scenario().find(Keys.PROBE_BUDGET);
        boolean theirModel = Qbd.covers(system)
                && new JobProcess(system.workload()).phases() == 1
                && system.sites().get(0).speed() == 1;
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
