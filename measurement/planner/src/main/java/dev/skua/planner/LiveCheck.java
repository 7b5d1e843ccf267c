package dev.skua.planner;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.Trials;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.planner.question.Goals;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.replay.Design;
import dev.skua.planner.replay.Replicas;
import dev.skua.planner.sizing.Forecast;
import dev.skua.planner.traffic.Jobs;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.Trace;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tries a plan's answer on real threads, with the busiest stretch of one replica's jobs. */
record LiveCheck(Scenario scenario, Trials trials) {
    /**
     * A live run that misses a goal puts the answer in doubt only if it also exceeds its prediction by more than this
     * share.
     */
    private static final double TOLERANCE = 0.1;

    Result of(Result plan, Service service, Design design) throws InterruptedException {
        int workers = plan.find(PlanFigures.Answer.class)
                .map(PlanFigures.Answer::workers)
                .orElse(0);
        if (workers == 0 || plan.verdict() == Verdict.OVERLOADED) {
            return plan;
        }
        if (!design.limits().isEmpty() || design.jetty() != null) {
            return plan.doubted(new PlanDoubt.NoTrial(PlanDoubt.Plain.TRIAL_LACKS_LIMITS));
        }
        Optional<Jobs> stretch = busiest(service, design).filter(jobs -> jobs.span() > 0);
        Optional<Doubt> obstacle =
                stretch.isEmpty() ? Optional.of(PlanDoubt.Plain.TRIAL_TOO_FEW_JOBS) : obstacle(stretch.get(), workers);
        if (obstacle.isPresent()) {
            return plan.doubted(new PlanDoubt.NoTrial(obstacle.get()));
        }
        Jobs jobs = stretch.get();
        Trials.Outcome trial = trials.run(stream(jobs, workers), new Trace(jobs.arrivals(), jobs.sizes()))
                .orElse(null);
        if (trial == null) {
            return plan.doubted(new PlanDoubt.NoTrial(PlanDoubt.Plain.TRIAL_UNFINISHED));
        }
        Goals goals = Goals.of(scenario).overall();
        Latency measured = trial.response();
        Latency predicted =
                new Forecast(jobs, Design.of(scenario, Replicas.ONE), goals, Deadline.of(scenario)).response(workers);
        Result result = plan.with(new PlanFigures.Checked(
                        new PlanFigures.Trial(jobs.jobs(), jobs.span(), measured, predicted, trial.latenessMillis())))
                .with(new LiveFigures.Origin(trial.host()));
        return trial.noise()
                .map(why -> result.judged(Verdict.NOISY, new PlanDoubt.NoisyTrial(why)))
                .or(() -> goals.all().stream()
                        .filter(goal -> !goal.isMetBy(measured)
                                && goal.metric().millisOf(measured)
                                        > (1 + TOLERANCE) * goal.metric().millisOf(predicted))
                        .findFirst()
                        .map(goal -> result.doubted(
                                new PlanDoubt.TrialMissedGoal(goal.metric().toString()))))
                .orElse(result);
    }

    /** Finds each replica's busiest stretch of the live run's duration, and returns the one with the most work. */
    private Optional<Jobs> busiest(Service service, Design design) {
        double seconds = scenario.seconds(Keys.DURATION);
        List<Jobs.Builder> dealt = Stream.generate(() -> new Jobs.Builder(0))
                .limit(design.replicas().count)
                .toList();
        service.trafficFor(seconds).play(0, design.replicas().dealingTo(dealt, new Randomness(design.seed(), -1)));
        return dealt.stream()
                .filter(jobs -> !jobs.isEmpty())
                .map(jobs -> jobs.build().busiest(seconds))
                .max(Comparator.comparingDouble(jobs -> jobs.jobs() * jobs.meanSize()));
    }

    private Optional<Doubt> obstacle(Jobs jobs, int workers) {
        if (workers > trials.mostWorkers()) {
            return Optional.of(new PlanDoubt.TrialTooWide(trials.mostWorkers()));
        }
        return Keys.MEAN_SERVICE.allows(meanService(jobs)) && Keys.LOAD.allows(jobs.offered() / workers)
                ? Optional.empty()
                : Optional.of(PlanDoubt.Plain.TRIAL_UNFIT_JOBS);
    }

    private static Duration meanService(Jobs jobs) {
        return Duration.ofNanos(Math.round(1e9 * jobs.meanSize()));
    }

    private Scenario stream(Jobs jobs, int workers) {
        return Scenario.STREAM
                .with(Keys.WORKERS, workers)
                .with(Keys.LOAD, jobs.rate() * meanService(jobs).toNanos() / 1e9 / workers)
                .with(Keys.TASK, TaskKind.SLEEP)
                .with(Keys.MEAN_SERVICE, meanService(jobs))
                .with(Keys.EXECUTOR, scenario.get(PlanKeys.EXECUTOR))
                .with(
                        Keys.POLICY,
                        scenario.find(PlanKeys.POLICY)
                                .filter(own -> workers > 1)
                                .orElse(Preset.STEAL_HALF))
                .with(Keys.THRESHOLD, scenario.find(PlanKeys.THRESHOLD).orElse(2))
                .with(Keys.DURATION, scenario.get(Keys.DURATION))
                .with(Keys.SEED, scenario.get(Keys.SEED));
    }
}
