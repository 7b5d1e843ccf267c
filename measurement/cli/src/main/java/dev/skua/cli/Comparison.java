package dev.skua.cli;

import dev.skua.experiment.Engine;
import dev.skua.experiment.doubt.KeyNote;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.Gap;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.live.LiveEngine;
import dev.skua.live.control.Allowance;
import dev.skua.live.control.SharedTime;
import dev.skua.models.Predictor;
import dev.skua.simulator.streams.Simulator;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The engine of {@code run} and {@code compare}. A live mean is estimated with the help of a <em>reference</em>, the
 * long-run mean of the same scenario in a model or a simulation. So this class uses the predictor and the simulator as
 * well as the live engine.
 */
final class Comparison implements Engine {
    /** Measures a cell, in this JVM or another. */
    interface Harness {
        Result measure(Scenario scenario, Result reference, Allowance allowance) throws InterruptedException;
    }

    /** The time limit for the exact model. It is short because a simulation can supply the reference instead. */
    private static final Duration EXACT_TIME = Duration.ofSeconds(1);

    /**
     * A simulation that only supplies the reference gets the cell's duration divided by this number, but at least
     * {@link #LEAST_TIME}, which it needs to get started.
     */
    private static final int UNASKED_PARTS = 4;

    private static final Duration LEAST_TIME = Duration.ofSeconds(1);

    private final boolean showsModels;
    private final LiveEngine live;
    private final Harness harness;
    private final Optional<SharedTime> sharedTime;
    private final PrintWriter err;
    private final Predictor predictor = new Predictor();
    private final Simulator simulator = new Simulator();

    Comparison(
            boolean showsModels, LiveEngine live, Harness harness, Optional<SharedTime> sharedTime, PrintWriter err) {
        this.showsModels = showsModels;
        this.live = live;
        this.harness = harness;
        this.sharedTime = sharedTime;
        this.err = err;
    }

    @Override
    public void check(Scenario scenario) {
        LiveEngine.check(scenario);
        simulator.check(scenario);
    }

    @Override
    public boolean isTimed(Scenario scenario) {
        return true;
    }

    @Override
    public void expect(List<Scenario> cells) throws InterruptedException {
        if (!cells.isEmpty()) {
            live.warning(cells)
                    .ifPresent(warning -> err.println("skua: expect noisy results, since " + warning.text()));
        }
        sharedTime.ifPresent(time -> {
            List<Double> needs = cells.parallelStream().map(live::neededSeconds).toList();
            IntStream.range(0, cells.size()).forEach(cell -> time.add(cells.get(cell), needs.get(cell)));
        });
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        UnusedKeys unused = UnusedKeys.ofSystem(scenario);
        return showsModels ? unused : unused.ifAlone(scenario).when(true, KeyNote.Why.NO_COURSE, Keys.UNTIL);
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        long start = System.nanoTime();
        List<Result> results = new ArrayList<>();
        if (showsModels) {
            results.addAll(predictor.brief(scenario));
            results.add(simulator.reference(scenario, scenario.get(Keys.DURATION)));
        }
        Optional<Result> refusal = LiveEngine.refusal(scenario);
        Result measured;
        if (refusal.isPresent()) {
            sharedTime.ifPresent(time -> time.take(scenario));
            measured = refusal.get();
        } else {
            Result reference = reference(scenario, new Cell(results));
            measured = harness.measure(
                    scenario,
                    reference,
                    sharedTime.map(time -> time.take(scenario)).orElse(Allowance.of(scenario)));
        }
        measured.find(LiveFigures.Lasted.class)
                .ifPresent(lasted -> sharedTime.ifPresent(
                        time -> time.addOverhead((System.nanoTime() - start) / 1e9 - lasted.measuredSeconds())));
        results.add(measured);
        Gap.of(new Cell(results))
                .ifPresent(gap -> results.set(results.size() - 1, measured.with(new LiveFigures.Explained(gap))));
        return results;
    }

    /**
     * Returns the reference: the exact model's result if that is {@code ok} and approximates nothing, and otherwise a
     * long simulation.
     */
    private Result reference(Scenario scenario, Cell known) throws InterruptedException {
        if (!QueueingSystem.of(scenario).isFinite()) {
            Result exact = known.find(EngineKind.EXACT)
                    .orElseGet(() -> Predictor.mean(EngineKind.EXACT, scenario, EXACT_TIME));
            if (exact.verdict() == Verdict.OK
                    && exact.find(ModelFigures.Approximation.class).isEmpty()) {
                return exact;
            }
        }
        Optional<Result> simulated = known.find(EngineKind.SIMULATION);
        Duration time = Collections.max(List.of(scenario.get(Keys.DURATION).dividedBy(UNASKED_PARTS), LEAST_TIME));
        return (simulated.isPresent() ? simulated.get() : simulator.reference(scenario.without(Keys.WINDOW), time))
                .without(Figures.Attached.class);
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return sharedTime
                .map(time -> Duration.ofMillis((long) (1000 * time.expectedSeconds(scenario))))
                .orElse(LiveEngine.refusal(scenario).isPresent() ? Duration.ZERO : scenario.get(Keys.DURATION));
    }
}
