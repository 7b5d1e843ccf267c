package dev.skua.simulator.streams;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.Draws;
import dev.skua.experiment.stats.Observations;
import dev.skua.experiment.stats.StoppingRule;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.runtime.Scheduler;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Independent simulations of one cell that run in parallel, and their observations. The number of copies depends only
 * on the scenario, so the result is the same on any number of threads.
 */
final class Copies {
    static final int MOST = 16;

    /** The most workers over all copies. Each copy needs a warm-up of its own, so large systems get fewer copies. */
    private static final int WORKERS_IN_ALL = 2048;

    /**
     * The most given jobs over all copies. Long traces and large initial loads get fewer copies, so that a round of
     * replications takes about a second.
     */
    private static final int JOBS_IN_ALL = 16_000_000;

    /**
     * The coarsest precision that a run is planned for. A shorter run meets too few long busy periods, and its interval
     * would miss the true mean too often.
     */
    private static final double ROUGHEST_AIM = 0.05;

    /**
     * A reference, the long-run mean that a live run is paired with, aims for this share of the precision. Its error
     * then widens the interval of the paired mean by 5%.
     */
    private static final double REFERENCE_SHARE = 1 / 3.0;

    final QueueingSystem system;
    final int workers;
    final StoppingRule rule;

    private final Scenario scenario;
    private final Scheduler pool;
    private final List<Observations> observations;
    private final List<Draws> draws;
    private final long deadline;
    private final boolean isReference;

    Copies(Scenario scenario, QueueingSystem system, Scheduler pool, @Nullable Duration timeAsReference) {
        this.scenario = scenario;
        this.system = system;
        this.pool = pool;
        workers = scenario.get(Keys.WORKERS);
        double precision = scenario.get(Keys.PRECISION);
        isReference = timeAsReference != null;
        double aim = Math.min(isReference ? REFERENCE_SHARE * precision : precision, ROUGHEST_AIM);
        rule = new StoppingRule(precision, aim, system.isFinite());
        int count = Math.max(1, Math.min(MOST, Math.min(WORKERS_IN_ALL / workers, (int)
                (JOBS_IN_ALL / system.givenJobs(workers)))));
        observations = Stream.generate(() -> new Observations(system.sites().size()))
                .limit(count)
                .toList();
        draws = Stream.generate(() -> new Draws(system, workers)).limit(count).toList();
        deadline = System.nanoTime()
                + Objects.requireNonNullElse(timeAsReference, scenario.get(Keys.DURATION))
                        .toNanos();
    }

    int count() {
        return observations.size();
    }

    void forEach(IntConsumer copy) {
        pool.forEach(0, count(), copy);
    }

    /**
     * Creates a replication that records into the copy's observations. {@code filing} maps the time of an event to its
     * position in the time series.
     */
    StreamSimulation simulation(int copy, int replication, DoubleUnaryOperator filing) {
        Observations seen = observations.get(copy);
        Draws drawn = draws.get(copy);
        StreamSimulation simulation = new StreamSimulation(
                system,
                workers,
                replication,
                (home, arrival, start, end) ->
                        seen.record(filing.applyAsDouble(end), home, start - arrival, end - arrival));
        simulation.reportArrivals((time, size) -> drawn.record(filing.applyAsDouble(time), size));
        return simulation;
    }

    /** Whether work that starts now and takes {@code workNanos} would end after the deadline. */
    boolean isOutOfTime(long workNanos) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return System.nanoTime() + workNanos - deadline > 0;
    }

    TimeSeries means(double end) {
        return Observations.poolMeans(observations, end);
    }

    /**
     * Why the summarized part of the run does not represent the scenario, however narrow its interval; empty if it
     * does.
     */
    Optional<Doubt> objection(Summary responses) {
        return Draws.pool(draws, responses.end())
                .doubt(responses)
                .or(() -> Observations.unsteadyGroup(observations, system, responses));
    }

    Result refusal(Verdict verdict, Doubt reason) {
        return Result.refusal(EngineKind.SIMULATION, scenario, verdict, reason);
    }

    Result result(double from, double end, Activity activity) {
        Observations all = Observations.pool(observations, end);
        Optional<Summary> responses = all.responses().summarize(from, end);
        return Result.measured(
                EngineKind.SIMULATION,
                scenario,
                draws.get(0)
                        .flaw()
                        .or(() -> rule.doubt(responses, this::objection))
                        .or(() -> isReference ? Optional.empty() : rule.lackOfConfirmation())
                        .or(() -> responses.flatMap(Summary::coarseness)),
                responses.map(Summary::estimate).orElse(null),
                all.figures(system, from, end, activity));
    }
}
