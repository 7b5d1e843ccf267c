package dev.skua.simulator;

import dev.skua.experiment.Engine;
import dev.skua.experiment.Estimate;
import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Verdict;
import dev.skua.experiment.stats.Summary;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The engine of {@code skua simulate}. */
public final class Simulator implements Engine {
    public static final String NAME = "simulation";

    /** Events between looks at the wall clock: a few milliseconds. */
    private static final int STRIDE = 1 << 15;

    /** Each test of the precision comes after this much more simulated time; frequent tests would stop on a lucky one. */
    private static final double TEST_SPACING = 1.4;

    @Override
    public void check(Scenario scenario) {
        QueueingSystem.of(scenario).seat(scenario.get(Keys.WORKERS));
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        QueueingSystem system = QueueingSystem.of(scenario);
        if (!system.isBasic()) {
            return List.of(Result.refusal(NAME, scenario, Verdict.UNSUPPORTED, "only predict has these options"));
        }
        Optional<String> overload = system.overload();
        if (overload.isPresent()) {
            return List.of(Result.refusal(NAME, scenario, Verdict.OVERLOADED, overload.get()));
        }
        long deadline = System.nanoTime() + scenario.get(Keys.DURATION).toNanos();
        StreamSimulation simulation = new StreamSimulation(system, scenario.get(Keys.WORKERS));
        double nextTest = 0;
        while (true) {
            simulation.advance(STRIDE);
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            double now = simulation.now();
            boolean outOfTime = System.nanoTime() - deadline > 0;
            if (now >= nextTest || outOfTime) {
                nextTest = now * TEST_SPACING;
                Optional<Summary> summary = simulation.responses.summarize(simulation.responses.warmUp(now), now);
                Optional<String> doubt = summary.isPresent()
                        ? summary.get().doubt(scenario.get(Keys.PRECISION))
                        : Optional.of(Summary.TOO_FEW);
                if (doubt.isEmpty() || outOfTime) {
                    Estimate response = summary.map(Summary::estimate).orElse(null);
                    return List.of(
                            Result.measured(NAME, scenario, doubt, response, Map.of("steals", simulation.steals())));
                }
            }
        }
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Collections.min(List.of(Duration.ofMillis(500), scenario.get(Keys.DURATION)));
    }
}
