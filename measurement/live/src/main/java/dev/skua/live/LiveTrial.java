package dev.skua.live;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.plan.PlanKeys;
import dev.skua.experiment.plan.TracedTraffic;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.live.findings.Findings;
import dev.skua.live.findings.SelfChecks;
import dev.skua.live.host.Causes;
import dev.skua.live.host.CpuMeter;
import dev.skua.live.host.Disturbance;
import dev.skua.live.run.Collector;
import dev.skua.live.run.LiveObserver;
import dev.skua.live.run.LiveRun;
import dev.skua.workloads.Children;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Workload;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Some jobs sent once through a real pool, at their own times, with tasks that sleep.
 *
 * @param response from the planned arrivals
 * @param noise how the host spoiled the trial, if it did
 */
public record LiveTrial(Latency response, double latenessMillis, Optional<Doubt> noise) {
    /** The jobs must have two different times. Empty if they were not all served long after the last arrival. */
    public static Optional<LiveTrial> of(Scenario plan, TracedTraffic jobs, int workers) throws InterruptedException {
        Duration unit = Duration.ofNanos(Math.round(1e9 * jobs.meanSize()));
        Preset policy = plan.find(PlanKeys.POLICY).filter(own -> workers > 1).orElse(Preset.STEAL_HALF);
        Scenario scenario = Scenario.STREAM
                .with(Keys.WORKERS, workers)
                .with(Keys.LOAD, jobs.rate() * unit.toNanos() / 1e9 / workers)
                .with(Keys.TASK, TaskKind.SLEEP)
                .with(Keys.MEAN_SERVICE, unit)
                .with(Keys.EXECUTOR, plan.get(PlanKeys.EXECUTOR))
                .with(Keys.POLICY, policy)
                .with(Keys.THRESHOLD, plan.find(PlanKeys.THRESHOLD).orElse(2))
                .with(Keys.DURATION, plan.get(Keys.DURATION));
        QueueingSystem system = QueueingSystem.of(scenario)
                .withWorkload(new Workload(
                        new ServiceLaw.Exponential(),
                        GapLaw.POISSON,
                        1,
                        Children.NONE,
                        1,
                        0,
                        LoadFactors.EVEN,
                        0,
                        jobs.toTrace(),
                        plan.get(Keys.SEED)));
        LiveEngine.warmUp(scenario, LiveEngine.FIRST_WARM_UP);
        Collector seen = new Collector(scenario, system, LiveObserver.NONE);
        CpuMeter meter = new CpuMeter();
        // The horizon lies well after the last arrival.
        Optional<Doubt> overload = new LiveRun(scenario, system, Duration.ofSeconds(1 + (long) (2 * jobs.span())), seen)
                .run(LiveObserver.NONE);
        Disturbance host = Disturbance.of(scenario, seen.stalls::figures, meter, jobs.span(), Causes.ofThisHost());
        Optional<Doubt> noise = Findings.symptoms(SelfChecks.of(seen.tally, 0, 1, TaskKind.SLEEP, List.of()), host);
        return seen.all
                .responses()
                .summarize(0, 1)
                .filter(all -> overload.isEmpty())
                .map(all -> new LiveTrial(
                        Latency.of(all.estimate(), jobs.meanSize()),
                        1e3 * jobs.meanSize() * seen.tally.lateness(),
                        noise.map(host::explain)));
    }

    /** Why the jobs cannot be tried, if they cannot. */
    public static Optional<Doubt> obstacle(TracedTraffic jobs, int workers) {
        if (workers > LiveEngine.MAX_THREADS) {
            return Optional.of(new PlanDoubt.TrialTooWide(LiveEngine.MAX_THREADS));
        } else if (jobs.span() == 0) {
            return Optional.of(PlanDoubt.Plain.TRIAL_TOO_FEW_JOBS);
        }
        return Keys.MEAN_SERVICE.allows(Duration.ofNanos(Math.round(1e9 * jobs.meanSize())))
                        && Keys.LOAD.allows(jobs.rate() * jobs.meanSize() / workers)
                ? Optional.empty()
                : Optional.of(PlanDoubt.Plain.TRIAL_UNFIT_JOBS);
    }
}
