package dev.skua.live;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Cluster;
import dev.skua.experiment.scenario.Clusters;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.control.Allowance;
import dev.skua.live.control.Rehearsal;
import dev.skua.live.host.Causes;
import dev.skua.live.host.CpuMeter;
import dev.skua.live.run.Collector;
import dev.skua.live.run.LiveObserver;
import dev.skua.simulator.streams.Simulator;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Stands in for real threads: a simulation of the cell's jobs on workers of another speed. It makes the live run's probes, unless it is told to make its own. */
final class SlowedSystem implements Measurements.Runner {
    /** A host that says nothing of itself, with a fine timer. */
    static final Causes QUIET_HOST =
            new Causes(50, () -> new CpuMeter(Path.of("no-such-root"), Set.of(), System::nanoTime));

    private static final int NO_TWINS_ATTEMPT = 100;

    /** The lengths of its runs, in seconds. */
    final List<Double> lengths = new ArrayList<>();

    private final Scenario slowed;
    private final boolean inStep;
    private double stopLength;

    SlowedSystem(Scenario scenario, double speed) {
        this(scenario, speed, true);
    }

    SlowedSystem(Scenario scenario, double speed, boolean inStep) {
        this.inStep = inStep;
        slowed = atSpeed(scenario, speed);
    }

    /** Its workers all stall for so long, once in every 200 service times. */
    SlowedSystem stoppedFor(double length) {
        stopLength = length;
        return this;
    }

    private HostStalls stalls(double horizon) {
        if (stopLength == 0) {
            return HostStalls.NONE;
        }
        double[] bounds = DoubleStream.iterate(100, time -> time < horizon, time -> time + 200)
                .flatMap(start -> DoubleStream.of(start, start + stopLength))
                .toArray();
        return new HostStalls(
                Collections.nCopies(slowed.get(Keys.WORKERS), bounds).toArray(double[][]::new), false, false);
    }

    static Scenario atSpeed(Scenario scenario, double speed) {
        return scenario.with(
                Keys.CLUSTER,
                new Clusters(IntStream.range(0, scenario.get(Keys.NODES).count())
                        .mapToObj(node -> new Cluster("node" + node, null, null, speed, null, null))
                        .toList()));
    }

    static Result measure(Scenario scenario, Result reference, Causes host, Measurements.Runner runner)
            throws InterruptedException {
        Simulator twin = new Simulator();
        return new Measurements(scenario, twin, reference, host, LiveObserver.NONE)
                .measure(Rehearsal.need(scenario, twin), Allowance.of(scenario), runner);
    }

    @Override
    public Optional<Doubt> run(Duration length, Collector collector) {
        QueueingSystem system = QueueingSystem.of(slowed);
        double horizon =
                (double) length.toNanos() / slowed.get(Keys.MEAN_SERVICE).toNanos();
        lengths.add(length.toNanos() / 1e9);
        double[] spent = {0};
        do {
            int pass = collector.passes();
            double before = spent[0];
            new Simulator()
                    .replay(
                            system,
                            slowed.get(Keys.WORKERS),
                            pass,
                            horizon,
                            inStep ? 0 : NO_TWINS_ATTEMPT + lengths.size(),
                            stalls(horizon),
                            (home, arrival, start, end) -> {
                                collector.all.record(
                                        Collector.filing(system.isFinite(), pass, arrival),
                                        0,
                                        start - arrival,
                                        end - arrival);
                                if (!system.isFinite() && !collector.shadows.covers(arrival)) {
                                    collector.quiet.record(arrival, end - arrival);
                                }
                                collector.tally.offered++;
                                collector.tally.completed++;
                                spent[0] = Math.max(spent[0], before + end);
                            });
            collector.horizons.add(horizon);
            collector.hostStalls.add(stalls(horizon));
        } while (system.isFinite() && spent[0] < horizon);
        return Optional.empty();
    }
}
