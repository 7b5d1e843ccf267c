package dev.skua.live;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.Engine;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LiveDoubt;
import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.makespan.Makespans;
import dev.skua.experiment.makespan.Platform;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.MakespanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Soundness;
import dev.skua.experiment.result.Timeline;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.StealPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The live engine of {@code skua makespan}: runs the application on an ordinary {@link Scheduler}. A steal costs
 * whatever it costs on this host. The scenario's latencies, clusters and choice of victims apply only to the
 * simulation.
 */
public final class LiveMakespan implements Engine {
    /** The number of runs if the scenario gives none. It is small because live runs take real time. */
    private static final int USUAL_RUNS = 10;

    @Override
    public void check(Scenario scenario) {
        if (scenario.get(MakespanKeys.LIVE)) {
            LiveEngine.checkWorkers(scenario);
        }
    }

    @Override
    public boolean isTimed(Scenario scenario) {
        return scenario.get(MakespanKeys.LIVE);
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        return MakespanKeys.unused(scenario);
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        if (!scenario.get(MakespanKeys.LIVE)) {
            return List.of();
        }
        try {
            return measure(scenario, Deadline.of(scenario).get(() -> Application.of(scenario)));
        } catch (NoAnswerException e) {
            return List.of(LiveEngine.onThisHost(e.asResult(EngineKind.LIVE, scenario)));
        }
    }

    private static List<Result> measure(Scenario scenario, Application application) throws InterruptedException {
        if (scenario.get(Keys.TASK) == TaskKind.MEMORY || application.work() == 0) {
            return List.of(LiveEngine.onThisHost(
                    Result.refusal(EngineKind.LIVE, scenario, Verdict.UNSUPPORTED, LiveDoubt.Plain.NO_LIVE_WORK)));
        }
        int workers = scenario.get(Keys.WORKERS);
        if (scenario.get(MakespanKeys.IDEAL_TIME).compareTo(scenario.get(Keys.DURATION)) > 0) {
            return List.of(LiveEngine.onThisHost(Result.refusal(
                    EngineKind.LIVE, scenario, Verdict.UNSUPPORTED, LiveDoubt.Plain.IDEAL_TIME_TOO_LONG)));
        }
        double unitNanos = scenario.get(MakespanKeys.IDEAL_TIME).toNanos() / application.lowerBound(workers);
        Timeline timeline = scenario.get(MakespanKeys.TIMELINE) ? new Timeline() : null;
        List<Double> makespans = new ArrayList<>();
        try (Scheduler pool = Scheduler.builder()
                .workers(workers)
                .policy(StealPolicy.stealOne())
                .maxSpareThreads(0) // The model has exactly this many processors.
                .name("skua-live")
                .build()) {
            boolean spins = scenario.get(Keys.TASK) == TaskKind.SPIN;
            new LiveApplication(pool, application, unitNanos, spins, null).run(); // Warms up the JIT.
            LiveEngine.awaitCompiler();
            long stealsBefore = pool.stats().steals();
            long deadline = System.nanoTime() + scenario.get(Keys.DURATION).toNanos();
            do {
                makespans.add(new LiveApplication(pool, application, unitNanos, spins, null).run());
            } while (makespans.size() < runs(scenario) && System.nanoTime() - deadline < 0);
            List<Figures> figures = new ArrayList<>(List.of(
                    Makespans.finish(
                            application,
                            new Platform(scenario),
                            makespans.stream().mapToDouble(Double::doubleValue).toArray()),
                    new MakespanFigures.Pace(
                            (double) (pool.stats().steals() - stealsBefore) / makespans.size(), unitNanos)));
            if (timeline != null) {
                new LiveApplication(pool, application, unitNanos, spins, timeline)
                        .run(); // A separate, unmeasured run, since recording takes a lock.
                figures.add(new Figures.Attached(timeline.log(workers, "units of work"), null));
            }
            Optional<Doubt> doubt = Makespans.doubt(runs(scenario), makespans.size());
            Result result = Result.measured(EngineKind.LIVE, scenario, doubt, null, figures);
            return List.of(LiveEngine.onThisHost(Soundness.checked(result, scenario)));
        }
    }

    private static int runs(Scenario scenario) {
        return scenario.isGiven(MakespanKeys.RUNS) ? scenario.get(MakespanKeys.RUNS) : USUAL_RUNS;
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        Duration all = scenario.get(MakespanKeys.IDEAL_TIME)
                .multipliedBy(scenario.get(MakespanKeys.LIVE) ? runs(scenario) : 0);
        return Collections.min(List.of(all, scenario.get(Keys.DURATION)));
    }
}
