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
 * Sets a live run beside its twin, the simulation of the very same jobs. The twin is a control variate: it has had the same
 * luck, and its long-run mean is known. So that mean plus the difference of the two is the long-run live mean. A twin that
 * has met the host's stalls as well takes those out of the difference too.
 */
final class Pairing {
    /** The time from which the run is reported, and up to which. For a finite workload they count passes. */
    final double warmUp;

    final double end;

    /** The twin without stalls, and with them. */
    final Side plain;

    final Side stalled;

    private final Collector seen;

    /** The live run beside one twin. */
    final class Side {
        /** The live jobs less the twin's. */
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

    /** The stalls are those of each pass that the twin is to meet. */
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
        // Chosen on the twin: on the live responses, an early stall would be taken for the warm-up and hidden.
        warmUp = system.isFinite() ? 0 : Math.min(without.warmUp(end), end / 4);
        // Shared probes keep a few workers in step with the twin. A small delay soon sets many apart.
        double share = with.likeness(seen.all.responses(), warmUp, end);
        plain = new Side(without.mixed(share));
        stalled = new Side(with.mixed(share));
    }
}
