package dev.skua.simulator.streams;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Deadline;
import dev.skua.experiment.Engine;
import dev.skua.experiment.HostStalls;
import dev.skua.experiment.JobSink;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.Twin;
import dev.skua.experiment.doubt.KeyNote;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Soundness;
import dev.skua.experiment.result.Timeline;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.experiment.scenario.Window;
import dev.skua.runtime.Scheduler;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The engine of {@code skua simulate}. */
public final class Simulator implements Engine, Twin {
    /**
     * The lowest arrival rate. Below it, a run with enough jobs lasts so long that its clock, a double, cannot resolve
     * a service time.
     */
    private static final double LEAST_RATE = 1e-10;

    /**
     * More jobs per second than a core can simulate. A workload that gives more than this for the duration is refused
     * up front, since taking in so many jobs at once cannot be interrupted.
     */
    private static final double MOST_JOBS_PER_SECOND = 3e7;

    private final int threads;

    public Simulator() {
        this(Runtime.getRuntime().availableProcessors());
    }

    public Simulator(int threads) {
        this.threads = threads;
    }

    @Override
    public void check(Scenario scenario) {
        QueueingSystem system = QueueingSystem.of(scenario);
        int workers = scenario.get(Keys.WORKERS);
        double rate = system.jobRate(workers) / workers / system.workload().batch();
        if (!system.onlyDrains() && rate < LEAST_RATE * system.topSpeed()) {
            throw new BadInputException(
                    "the load is too low to simulate: at under 1e-10 arrivals per service time, the clock would lose the jobs in rounding; use predict");
        }
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        return UnusedKeys.ofModel(scenario).ifAlone(scenario).when(true, KeyNote.Why.NO_COURSE, Keys.UNTIL);
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        return List.of(simulate(scenario, null));
    }

    /**
     * Simulates the long-run mean that a live mean is paired with. Aims for a finer precision than the scenario's, as
     * far as {@code time} allows.
     */
    public Result reference(Scenario scenario, Duration time) throws InterruptedException {
        return simulate(scenario, time);
    }

    private Result simulate(Scenario scenario, @Nullable Duration timeAsReference) throws InterruptedException {
        QueueingSystem system = QueueingSystem.of(scenario);
        Optional<Result> refusal = system.refusal(EngineKind.SIMULATION, scenario);
        if (refusal.isPresent()) {
            return refusal.get();
        }
        double seconds = Math.max(1, scenario.seconds(Keys.DURATION));
        long jobs = system.givenJobs(scenario.get(Keys.WORKERS));
        if (jobs > MOST_JOBS_PER_SECOND * seconds) {
            return Result.refusal(
                    EngineKind.SIMULATION, scenario, Verdict.UNSUPPORTED, new LoadDoubt.TooManyGivenJobs(jobs));
        }
        try (Scheduler pool = Scheduler.builder()
                .workers(Math.min(threads, Copies.MOST))
                .name("skua-simulator")
                .build()) {
            Deadline deadline = Deadline.of(scenario);
            Optional<Timeline.Log> timeline = scenario.find(Keys.WINDOW)
                    .map(window -> deadline.get(() -> timeline(system, scenario.get(Keys.WORKERS), window)));
            Copies copies = new Copies(scenario, system, pool, timeAsReference);
            Result result = Soundness.checked(
                    system.isFinite() ? Replications.run(copies, deadline) : new SteadyRun(copies).run(), scenario);
            return timeline.map(log -> result.with(new Figures.Attached(log, null)))
                    .orElse(result);
        } catch (NoAnswerException e) {
            return e.asResult(EngineKind.SIMULATION, scenario);
        }
    }

    /**
     * Simulates the first copy again to record its timeline. Jobs arrive until the window ends, and all of them finish.
     */
    private static Timeline.Log timeline(QueueingSystem system, int workers, Window window) {
        Timeline timeline = new Timeline(window);
        StreamSimulation simulation = new StreamSimulation(system, workers, 0, (home, arrival, start, end) -> {});
        simulation.recordIn(timeline);
        simulation.runOut(window.end());
        return timeline.log(workers, "mean service times");
    }

    @Override
    public void replay(
            QueueingSystem system,
            int workers,
            int replication,
            double horizon,
            int attempt,
            HostStalls stalls,
            JobSink sink) {
        StreamSimulation.twin(system, workers, replication, attempt, stalls, sink)
                .runOut(horizon);
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Collections.min(List.of(Duration.ofMillis(500), scenario.get(Keys.DURATION)));
    }
}
