package dev.skua.live;

import dev.skua.experiment.Engine;
import dev.skua.experiment.Keys;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.TaskKind;
import dev.skua.experiment.Timeline;
import dev.skua.experiment.Verdict;
import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanFigures;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.makespan.Platform;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.StealPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/**
 * The live engine of {@code skua makespan}: the application on the scheduler as its users get it. A steal then takes what
 * it takes on this host; the scenario's latencies, clusters and victims are the simulation's alone.
 */
public final class LiveMakespan implements Engine {
    /** Live runs take real time, so there are few unless asked for. */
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
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        if (!scenario.get(MakespanKeys.LIVE)) {
            return List.of();
        }
        Application application = Application.of(scenario);
        if (scenario.get(Keys.TASK) == TaskKind.MEMORY || application.work() == 0) {
            return List.of(Result.refusal(
                    LiveEngine.NAME,
                    scenario,
                    Verdict.UNSUPPORTED,
                    "a live makespan needs some work, and tasks that spin or sleep"));
        }
        int workers = scenario.get(Keys.WORKERS);
        double unitNanos = scenario.get(MakespanKeys.IDEAL_TIME).toNanos() / application.lowerBound(workers);
        Timeline timeline = scenario.get(MakespanKeys.TIMELINE) ? new Timeline() : null;
        List<Double> makespans = new ArrayList<>();
        try (Scheduler pool = Scheduler.builder()
                .workers(workers)
                .policy(StealPolicy.stealOne())
                .maxSpareThreads(0) // The model has just so many processors.
                .name("skua-live")
                .build()) {
            boolean spins = scenario.get(Keys.TASK) == TaskKind.SPIN;
            new LiveApplication(pool, application, unitNanos, spins, null).run(); // For the compiler.
            LiveEngine.awaitCompiler();
            long stealsBefore = pool.stats().steals();
            long deadline = System.nanoTime() + scenario.get(Keys.DURATION).toNanos();
            do {
                makespans.add(new LiveApplication(pool, application, unitNanos, spins, null).run());
            } while (makespans.size() < runs(scenario) && System.nanoTime() - deadline < 0);
            Map<String, Object> details = MakespanFigures.of(
                    application,
                    new Platform(scenario),
                    makespans.stream().mapToDouble(Double::doubleValue).toArray());
            details.put("stealsPerRun", (double) (pool.stats().steals() - stealsBefore) / makespans.size());
            details.put("unitNanos", unitNanos);
            if (timeline != null) {
                new LiveApplication(pool, application, unitNanos, spins, timeline)
                        .run(); // Apart, since recording takes a lock.
                details.put(Timeline.DETAIL, timeline.log(workers, "units of work"));
            }
            return List.of(Result.measured(
                    LiveEngine.NAME, scenario, MakespanFigures.doubt(runs(scenario), makespans.size()), null, details));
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
