package dev.skua.live;

import dev.skua.experiment.plan.PlanKeys;
import dev.skua.experiment.plan.TracedTraffic;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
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
public record LiveTrial(Latency response, double latenessMillis, Optional<String> noise) {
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
        Collector seen = new Collector(scenario, system, harm -> false, LiveObserver.NONE);
        CpuMeter meter = new CpuMeter();
        // The horizon lies well after the last arrival.
        Optional<String> overload = new LiveRun(
                        scenario, system, Duration.ofSeconds(1 + (long) (2 * jobs.span())), seen)
                .run(LiveObserver.NONE);
        Disturbance host = Disturbance.of(
                scenario, seen.stalls, meter, jobs.span(), new Causes(HostProbe.timerMicros(), CpuMeter::new));
        List<String> failures = SelfChecks.of(seen.tally, 0, 1, TaskKind.SLEEP).failures();
        Optional<String> noise = host.isCrowded()
                ? Optional.of("the host had no CPU time to spare")
                : Optional.of(String.join(", and ", failures)).filter(text -> !text.isEmpty());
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
    public static Optional<String> obstacle(TracedTraffic jobs, int workers) {
        if (workers > LiveEngine.MAX_THREADS) {
            return Optional.of("a live run takes at most " + LiveEngine.MAX_THREADS + " workers");
        } else if (jobs.span() == 0) {
            return Optional.of("too few jobs arrive within the duration; allow a longer one");
        }
        return Keys.MEAN_SERVICE.allows(Duration.ofNanos(Math.round(1e9 * jobs.meanSize())))
                        && Keys.LOAD.allows(jobs.rate() * jobs.meanSize() / workers)
                ? Optional.empty()
                : Optional.of("the jobs are too short, too long or too dense for real threads");
    }
}
