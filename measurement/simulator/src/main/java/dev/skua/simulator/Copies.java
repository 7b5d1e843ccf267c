package dev.skua.simulator;

import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Verdict;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.Draws;
import dev.skua.experiment.stats.Observations;
import dev.skua.experiment.stats.StoppingRule;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.runtime.Scheduler;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/**
 * The independent copies of one cell's system that run side by side, and what they have seen. How many there are depends
 * on the scenario alone, so the result is the same on any number of threads.
 */
final class Copies {
    static final int MOST = 16;

    /** Each copy needs a warm-up of its own, so large systems get fewer. */
    private static final int WORKERS_IN_ALL = 2048;

    /** A run that is short enough for a rougher mean meets too few long busy periods for its intervals to cover. */
    private static final double ROUGHEST_AIM = 0.05;

    final QueueingSystem system;
    final int workers;
    final StoppingRule rule;

    private final Scenario scenario;
    private final Scheduler pool;
    private final List<Observations> observations;
    private final List<Draws> draws;
    private final long deadline;

    Copies(Scenario scenario, QueueingSystem system, Scheduler pool) {
        this.scenario = scenario;
        this.system = system;
        this.pool = pool;
        workers = scenario.get(Keys.WORKERS);
        double precision = scenario.get(Keys.PRECISION);
        rule = new StoppingRule(precision, Math.min(precision, ROUGHEST_AIM), system.isFinite());
        int count = Math.max(1, Math.min(MOST, WORKERS_IN_ALL / workers));
        observations = Stream.generate(() -> new Observations(system.sites().size()))
                .limit(count)
                .toList();
        draws = Stream.generate(() -> new Draws(system, workers)).limit(count).toList();
        deadline = System.nanoTime() + scenario.get(Keys.DURATION).toNanos();
    }

    int count() {
        return observations.size();
    }

    void forEach(IntConsumer copy) {
        pool.forEach(0, count(), copy);
    }

    /** A replication that reports to the copy; {@code filing} says under what time an event goes. */
    StreamSimulation simulation(int copy, int replication, DoubleUnaryOperator filing) {
        Observations seen = observations.get(copy);
        Draws drawn = draws.get(copy);
        StreamSimulation simulation = new StreamSimulation(
                system,
                workers,
                replication,
                0,
                (home, arrival, start, end) ->
                        seen.record(filing.applyAsDouble(end), home, start - arrival, end - arrival));
        simulation.reportArrivals((time, size) -> drawn.record(filing.applyAsDouble(time), size));
        return simulation;
    }

    boolean isOutOfTime() throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return System.nanoTime() - deadline > 0;
    }

    TimeSeries means(double end) {
        return Observations.poolMeans(observations, end);
    }

    /** Why a stretch does not stand for the scenario, however narrow its interval. */
    Optional<String> objection(Summary responses) {
        return Draws.pool(draws, responses.end())
                .doubt(responses)
                .or(() -> Observations.unsteadyGroup(observations, system, responses));
    }

    Result refusal(Verdict verdict, String reason) {
        return Result.refusal(Simulator.NAME, scenario, verdict, reason);
    }

    Result result(double from, double end, Activity activity) {
        Observations all = Observations.pool(observations, end);
        Optional<Summary> responses = all.responses().summarize(from, end);
        return Result.measured(
                Simulator.NAME,
                scenario,
                draws.get(0)
                        .flaw()
                        .or(() -> rule.doubt(responses, this::objection))
                        .or(() -> responses.flatMap(Summary::coarseness)),
                responses.map(Summary::estimate).orElse(null),
                all.details(system, from, end, activity));
    }
}
