package dev.skua.cli;

import dev.skua.experiment.Engine;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.plan.PlanKeys;
import dev.skua.experiment.plan.TracedTraffic;
import dev.skua.experiment.plan.Traffic;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.live.LiveTrial;
import dev.skua.live.host.Machine;
import dev.skua.simulator.plan.Planner;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Plans, and if the scenario asks for it, tries the answer on real threads. */
final class CheckedPlanner implements Engine {
    /** A trial that is further above its prediction puts the answer in doubt. */
    private static final double TOLERANCE = 0.1;

    private final Planner planner = new Planner();

    @Override
    public void check(Scenario scenario) {
        planner.check(scenario);
    }

    @Override
    public boolean isTimed(Scenario scenario) {
        return true;
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        return planner.unusedKeys(scenario);
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        Result plan = planner.answer(scenario).get(0);
        Optional<PlanFigures.Answer> answer = plan.find(PlanFigures.Answer.class);
        return List.of(
                scenario.get(PlanKeys.LIVE) && answer.isPresent()
                        ? tried(scenario, plan, answer.get().workers())
                        : plan);
    }

    private static Result tried(Scenario scenario, Result plan, int workers) throws InterruptedException {
        TracedTraffic jobs = Traffic.of(scenario).busiest(scenario.seconds(Keys.DURATION));
        Optional<Doubt> obstacle = LiveTrial.obstacle(jobs, workers);
        Optional<LiveTrial> trial = obstacle.isPresent() ? Optional.empty() : LiveTrial.of(scenario, jobs, workers);
        if (trial.isEmpty()) {
            return plan.doubted(new PlanDoubt.NoTrial(obstacle.orElse(PlanDoubt.Plain.TRIAL_UNFINISHED)));
        }
        Latency measured = trial.get().response();
        Latency predicted = Planner.predict(scenario, jobs, workers);
        Result result = plan.with(new PlanFigures.Checked(new PlanFigures.Trial(
                        jobs.jobs(),
                        jobs.span(),
                        measured,
                        predicted,
                        trial.get().latenessMillis())))
                .with(new LiveFigures.Origin(Machine.describe()));
        return trial.get()
                .noise()
                .map(why -> result.judged(Verdict.NOISY, new PlanDoubt.NoisyTrial(why)))
                .or(() -> PlanKeys.goals(scenario).stream()
                        .filter(goal -> !goal.isMetBy(measured)
                                && goal.metric().millisOf(measured)
                                        > (1 + TOLERANCE) * goal.metric().millisOf(predicted))
                        .findFirst()
                        .map(goal -> result.doubted(
                                new PlanDoubt.TrialMissedGoal(goal.metric().toString()))))
                .orElse(result);
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return planner.expectedTime(scenario)
                .plus(scenario.get(PlanKeys.LIVE) ? scenario.get(Keys.DURATION) : Duration.ZERO);
    }
}
