package dev.skua.live;

import dev.skua.experiment.Trials;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.live.findings.Findings;
import dev.skua.live.findings.SelfChecks;
import dev.skua.live.host.Causes;
import dev.skua.live.host.CpuMeter;
import dev.skua.live.host.Disturbance;
import dev.skua.live.host.Machine;
import dev.skua.live.run.Collector;
import dev.skua.live.run.LiveObserver;
import dev.skua.live.run.LiveRun;
import dev.skua.workloads.Children;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import dev.skua.workloads.Workload;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Runs the jobs of a trace on real threads, and reports their response times. */
public final class LiveTrial implements Trials {
    @Override
    public int mostWorkers() {
        return LiveEngine.MAX_THREADS;
    }

    @Override
    public Optional<Outcome> run(Scenario scenario, Trace jobs) throws InterruptedException {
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
                        jobs,
                        scenario.get(Keys.SEED)));
        LiveEngine.warmUp(scenario, LiveEngine.FIRST_WARM_UP);
        Collector seen = new Collector(scenario, system, LiveObserver.NONE);
        CpuMeter meter = new CpuMeter();
        // The run's length, after which no job is released, reaches well past the last arrival.
        Optional<Doubt> overload = new LiveRun(scenario, system, Duration.ofSeconds(1 + (long) (2 * jobs.span())), seen)
                .run(LiveObserver.NONE);
        Disturbance host = Disturbance.of(scenario, seen.stalls::figures, meter, jobs.span(), Causes.ofThisHost());
        Optional<Doubt> noise = Findings.symptoms(SelfChecks.of(seen.tally, 0, 1, TaskKind.SLEEP, List.of()), host);
        return seen.all
                .responses()
                .summarize(0, 1)
                .filter(all -> overload.isEmpty())
                .map(all -> new Outcome(
                        Latency.of(all.estimate(), jobs.meanSize()),
                        1e3 * jobs.meanSize() * seen.tally.lateness(),
                        noise.map(host::explain),
                        Machine.describe()));
    }
}
