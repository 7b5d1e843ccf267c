package dev.skua.live.findings;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.Twin;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.BatchMeans;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.live.run.Collector;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * Compares a live run with its twin, the simulation of exactly the same jobs. The twin is a control variate: it has the
 * same random arrivals and sizes, and its long-run mean is known. That mean, plus the difference between the live run
 * and the twin, estimates the long-run live mean. A second twin also replays the host's stalls, which removes their
 * effect from the difference.
 */
final class Pairing {
    /** The reported part of the run is from {@code warmUp} to {@code end}. For a finite workload, both count passes. */
    final double warmUp;

    final double end;

    /** The comparison with the twin that has no stalls. {@link #stalled} is that with the twin that replays them. */
    final Side plain;

    final Side stalled;

    private final Collector seen;

    /** The comparison of the live run with one twin. */
    final class Side {
        /** The live response times minus the twin's, in batches. */
        final Optional<BatchMeans> difference;

        final LiveFigures.Twinned.Means means;

        private Side(TwinRuns.Responses twin) {
            TimeSeries live = seen.all.responses();
            Optional<BatchMeans> own = twin.all().summarize(warmUp, end).map(Summary::batches);
            difference = live.minus(twin.all(), warmUp, end);
            means = new LiveFigures.Twinned.Means(
                    own.map(BatchMeans::mean).orElse(null),
                    own.flatMap(BatchMeans::interval).map(Interval::halfWidth).orElse(null),
                    difference.flatMap(BatchMeans::interval).orElse(null),
                    twin.quiet()
                            .summarize(warmUp, end)
                            .map(kept -> kept.batches().mean())
                            .orElse(null),
                    seen.quiet
                            .minus(twin.quiet(), warmUp, end)
                            .flatMap(BatchMeans::interval)
                            .orElse(null),
                    TimeSeries.contrast(List.of(live, twin.quiet()), List.of(twin.all(), seen.quiet), warmUp, end)
                            .flatMap(BatchMeans::interval)
                            .orElse(null));
        }
    }

    /** Simulates the twins. {@code stalls} holds, for each pass, the stalls that the second twin replays. */
    Pairing(Scenario scenario, QueueingSystem system, Collector seen, Twin twin, List<HostStalls> stalls) {
        this.seen = seen;
        end = system.isFinite() ? seen.passes() : seen.horizons.get(0);
        List<HostStalls> none = Collections.nCopies(seen.passes(), HostStalls.NONE);
        boolean hasStalls = stalls.stream().anyMatch(pass -> pass.count() > 0);
        List<TwinRuns> runs = (hasStalls ? List.of(none, stalls) : List.of(none))
                .parallelStream()
                        .map(met -> new TwinRuns(scenario, system, seen, twin, met))
                        .toList();
        TwinRuns without = runs.get(0);
        TwinRuns with = runs.get(runs.size() - 1);
        // The warm-up is chosen from the twin. In the live data, an early stall would pass for warm-up and be hidden.
        warmUp = system.isFinite() ? 0 : Math.min(without.warmUp(end), end / 4);
        // The twin's first run makes the same probes as the live run. With few workers, that keeps the two in step.
        // With many, a small delay soon makes them diverge. So that run is weighted by how well it fits.
        double share = with.likeness(seen.all.responses(), warmUp, end);
        plain = new Side(without.mixed(share));
        stalled = new Side(with.mixed(share));
    }
}
