package dev.skua.live.findings;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.HostStalls;
import dev.skua.experiment.JobSink;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.Twin;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.live.run.Collector;
import dev.skua.live.run.Shadows;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Several simulations of a live run's jobs. In the first, idle workers probe at the same times and the same victims as
 * in the live run. The others make their own random choices.
 */
final class TwinRuns {
    static final int LEAST_OTHERS = 4;

    private static final int MOST_OTHERS = 16;
    private static final double JOBS_IN_ALL = 400_000;

    /** No further run starts once the runs have taken the cell's {@code duration} divided by this. */
    private static final int TIME_PARTS = 5;

    /** The first run's share of a mixture is rounded to a multiple of 1 / {@code WEIGHTS}. */
    private static final int WEIGHTS = 32;

    /** The responses of all jobs, and of those that arrived outside the shadows of the stalls. */
    record Responses(TimeSeries all, TimeSeries quiet) {
        Responses() {
            this(new TimeSeries(), new TimeSeries());
        }
    }

    private Responses first = new Responses();
    private Responses others = new Responses();
    private int otherCount;

    /** Simulates each pass with its stalls. If that takes longer than the duration, there are no responses. */
    TwinRuns(Scenario scenario, QueueingSystem system, Collector seen, Twin twin, List<HostStalls> stalls) {
        int wanted = (int) Math.max(LEAST_OTHERS, Math.min(MOST_OTHERS, JOBS_IN_ALL / seen.completed()));
        Deadline enough = new Deadline(scenario.get(Keys.DURATION).dividedBy(TIME_PARTS));
        try {
            for (int attempt = 0; attempt <= wanted && (attempt == 0 || !enough.isOver()); attempt++) {
                int number = attempt;
                Deadline.of(scenario)
                        .run(() -> IntStream.range(0, seen.passes())
                                .forEach(pass -> twin.replay(
                                        system,
                                        scenario.get(Keys.WORKERS),
                                        pass,
                                        seen.horizons.get(pass),
                                        number,
                                        stalls.get(pass),
                                        sink(number == 0 ? first : others, system.isFinite(), pass, seen.shadows))));
                otherCount = attempt;
            }
        } catch (NoAnswerException outOfTime) {
            first = new Responses();
            others = new Responses();
            otherCount = 0;
        }
    }

    private static JobSink sink(Responses into, boolean finite, int pass, Shadows shadows) {
        return (home, arrival, start, finish) -> {
            into.all.record(Collector.filing(finite, pass, arrival), finish - arrival);
            if (!finite && !shadows.covers(arrival)) {
                into.quiet.record(arrival, finish - arrival);
            }
        };
    }

    double warmUp(double end) {
        return first.all.mixed(1, others.all, 1).warmUp(end);
    }

    /** The share of the first run in the mixture that follows the live responses best, by least squares. */
    double likeness(TimeSeries live, double warmUp, double end) {
        return otherCount == 0 ? 1 : live.likeness(first.all, others.all, warmUp, end);
    }

    /**
     * The weighted mixture of all runs. The first has the weight {@code share}, and the others split the rest evenly.
     */
    Responses mixed(double share) {
        int weight = otherCount == 0 ? WEIGHTS : (int) Math.round(WEIGHTS * share);
        int times = weight * Math.max(1, otherCount);
        return new Responses(
                first.all.mixed(times, others.all, WEIGHTS - weight),
                first.quiet.mixed(times, others.quiet, WEIGHTS - weight));
    }
}
