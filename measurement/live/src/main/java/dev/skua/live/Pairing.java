package dev.skua.live;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.Twin;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.BatchMeans;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Sets a live run beside its twin, the simulation of the very same jobs. The twin is a control variate: it has had the same
 * luck, and its long-run mean is known. So that mean plus the difference of the two is the long-run live mean.
 */
final class Pairing {
    /** Beside the run that makes the live run's probes, the twin has so many with random choices of their own. */
    static final int LEAST_ATTEMPTS = 4;

    /** The weight of the first run goes in so many steps. */
    private static final int WEIGHTS = 32;

    private static final int MOST_ATTEMPTS = 16;
    private static final double JOBS_IN_ALL = 400_000;

    /** No further attempt starts once the twin has taken this part of the duration. */
    private static final int TIME_PARTS = 5;

    /** The time from which the run is reported, and up to which. For a finite workload they count passes. */
    final double warmUp;

    final double end;

    private final TimeSeries all;
    private final TimeSeries quiet;
    private final Collector seen;

    /** The live jobs less the twin's. */
    final Optional<BatchMeans> difference;

    /** The responses in some runs of the twin. */
    private static final class Runs {
        final TimeSeries all = new TimeSeries();
        final TimeSeries quiet = new TimeSeries();
        int count;
    }

    Pairing(Scenario scenario, QueueingSystem system, Collector seen, Twin twin) {
        this.seen = seen;
        end = system.isFinite() ? seen.passes() : seen.horizons.get(0);
        int attempts = (int) Math.max(LEAST_ATTEMPTS, Math.min(MOST_ATTEMPTS, JOBS_IN_ALL / seen.completed()));
        Deadline enough = new Deadline(scenario.get(Keys.DURATION).dividedBy(TIME_PARTS));
        Runs alike = new Runs();
        Runs others = new Runs();
        try {
            for (int attempt = 0; attempt <= attempts && (attempt == 0 || !enough.isOver()); attempt++) {
                int number = attempt;
                Runs runs = attempt == 0 ? alike : others;
                Deadline.of(scenario).run(() -> replay(system, scenario.get(Keys.WORKERS), number, twin, runs));
            }
        } catch (NoAnswerException outOfTime) {
            alike = new Runs();
            others = new Runs();
        }
        // Chosen on the twin: on the live responses, an early stall would be taken for the warm-up and hidden.
        warmUp = system.isFinite()
                ? 0
                : Math.min(alike.all.mixed(1, others.all, 1).warmUp(end), end / 4);
        // Shared probes keep a few workers in step with the twin. A small delay soon sets many apart.
        int weight = others.count == 0
                ? WEIGHTS
                : (int) Math.round(WEIGHTS * seen.all.responses().likeness(alike.all, others.all, warmUp, end));
        int times = weight * Math.max(1, others.count);
        all = alike.all.mixed(times, others.all, WEIGHTS - weight);
        quiet = alike.quiet.mixed(times, others.quiet, WEIGHTS - weight);
        difference = seen.all.responses().minus(all, warmUp, end);
    }

    private void replay(QueueingSystem system, int workers, int attempt, Twin twin, Runs runs) {
        boolean finite = system.isFinite();
        runs.count++;
        IntStream.range(0, seen.passes())
                .forEach(pass -> twin.replay(
                        system, workers, pass, seen.horizons.get(pass), attempt, (home, arrival, start, finish) -> {
                            runs.all.record(Collector.filing(finite, pass, arrival), finish - arrival);
                            if (!finite && !seen.shadows.covers(arrival)) {
                                runs.quiet.record(arrival, finish - arrival);
                            }
                        }));
    }

    /** Whether the live system may differ from its model in long jobs, bursts or queues that a short run does not meet. */
    static boolean restsOnRareEvents(QueueingSystem system) {
        return system.workload().hasRareEvents()
                || IntStream.range(0, system.sites().size()).anyMatch(system.stability()::needsHelp);
    }

    LiveFigures.Twinned.Means means() {
        Optional<BatchMeans> twin = all.summarize(warmUp, end).map(Summary::batches);
        Optional<BatchMeans> byStalls =
                TimeSeries.contrast(List.of(seen.all.responses(), quiet), List.of(all, seen.quiet), warmUp, end);
        return new LiveFigures.Twinned.Means(
                twin.map(BatchMeans::mean).orElse(null),
                twin.flatMap(BatchMeans::interval).map(Interval::halfWidth).orElse(null),
                difference.flatMap(BatchMeans::interval).orElse(null),
                quiet.summarize(warmUp, end).map(kept -> kept.batches().mean()).orElse(null),
                seen.quiet
                        .minus(quiet, warmUp, end)
                        .flatMap(BatchMeans::interval)
                        .orElse(null),
                byStalls.flatMap(BatchMeans::interval).orElse(null));
    }
}
