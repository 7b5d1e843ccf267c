package dev.skua.live.control;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.HostStalls;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.Twin;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.Window;
import dev.skua.experiment.stats.BatchMeans;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.live.run.Collector;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds how long a cell's first measurement needs to be, by simulating measurements of other jobs. Workers that are a
 * little slower than the twin's stand in for real ones.
 */
public final class Rehearsal {
    private static final double JOBS = 50_000;

    /** The need from one rehearsal is itself uncertain by a third. */
    private static final int COUNT = 3;

    /** The rehearsals get this part of the duration. */
    private static final int TIME_PARTS = 5;

    /** Real workers have about this speed, which is enough to part a large system from its twin. */
    private static final double REAL_SPEED = 0.995;

    /** A run whose plain mean is rougher than this meets too few long busy periods to show what they cost live. */
    private static final double ROUGHEST_PLAIN = 0.25;

    /** The host's noise needs some time to average out, however short the jobs. */
    private static final double LEAST_SECONDS = 2;

    /** Three for each of the 80 stretches whose independence is tested: times that a queue remembers, or else jobs. */
    private static final double STEADY_SPAN = 240;

    /** A finite workload is rehearsed in at most so many passes, and measured in at least a quarter as many. */
    private static final int PASSES = 40;

    /** Starting and ending a pool. */
    private static final double PASS_SECONDS = 0.03;

    /** The first of the replications that no live run reaches. */
    private static final int OTHER_JOBS = 1 << 28;

    private final Scenario scenario;
    private final QueueingSystem system;
    private final Twin twin;
    private final int workers;
    private final double unit;
    private final double duration;
    private final int passes;
    private final double horizon;

    private Rehearsal(Scenario scenario, Twin twin) {
        this.scenario = scenario;
        this.twin = twin;
        system = QueueingSystem.of(scenario);
        workers = scenario.get(Keys.WORKERS);
        unit = scenario.seconds(Keys.MEAN_SERVICE);
        duration = scenario.seconds(Keys.DURATION);
        passes = system.isFinite() ? (int) Math.max(2, Math.min(PASSES, JOBS / system.givenJobs(workers))) : 1;
        horizon = system.isFinite()
                ? Double.POSITIVE_INFINITY
                : Math.min(JOBS / system.jobRate(workers), 3 * duration / unit);
    }

    /** In seconds, and at most the duration. A cell that no rehearsal can speak for needs all of that. */
    public static double need(Scenario scenario, Twin twin) {
        return new Rehearsal(scenario, twin).need();
    }

    private double need() {
        if (duration <= LEAST_SECONDS || system.restsOnRareEvents()) {
            return duration;
        }
        try {
            double forPrecision = new Deadline(scenario.get(Keys.DURATION).dividedBy(TIME_PARTS))
                    .get(() -> IntStream.range(0, COUNT)
                                    .mapToDouble(this::rehearse)
                                    .sum()
                            / COUNT);
            return Math.min(duration, Math.max(forPrecision, least()));
        } catch (NoAnswerException outOfTime) {
            return duration;
        }
    }

    /** What a run needs whatever the precision: to show a steady state, and to reach the end of the window. */
    private double least() {
        // From a load of 0.98 on, as under a capacity, the load says nothing of how long a queue remembers.
        double memory = Math.max(1 / (1 - Math.min(0.98, system.utilisation())), 1 / system.jobRate(workers));
        double span = Math.max(
                system.isFinite() ? 0 : STEADY_SPAN * memory,
                scenario.find(Keys.WINDOW).map(Window::end).orElse(0.0));
        return Math.max(LEAST_SECONDS, span * unit);
    }

    private double rehearse(int number) {
        double[] ends = new double[passes];
        double end = system.isFinite() ? passes : horizon;
        TimeSeries live = simulate(system.atSpeed(REAL_SPEED), number, 0, ends);
        double seconds = Arrays.stream(ends).sum() * unit + passes * PASS_SECONDS;
        List<Interval> figures = Stream.of(
                        live.summarize(0, end).map(Summary::batches),
                        live.minus(simulate(system, number, 0, ends), 0, end),
                        live.minus(simulate(system, number, 1, ends), 0, end))
                .flatMap(batches -> batches.flatMap(BatchMeans::interval).stream())
                .toList();
        if (figures.size() < 3) {
            return Double.POSITIVE_INFINITY;
        }
        Interval plain = figures.get(0);
        // Both sides of the second difference made random choices. The twin averages most of its own out.
        double paired =
                Math.min(figures.get(1).halfWidth(), 0.8 * figures.get(2).halfWidth());
        double excessWidth =
                Math.max(paired / scenario.get(Keys.PRECISION), plain.halfWidth() / ROUGHEST_PLAIN) / plain.mean();
        return Math.max(RunControl.need(seconds, excessWidth), system.isFinite() ? seconds / passes * PASSES / 4 : 0);
    }

    /** Sets the time at which each pass ended. */
    private TimeSeries simulate(QueueingSystem played, int number, int attempt, double[] ends) {
        TimeSeries series = new TimeSeries();
        IntStream.range(0, passes)
                .forEach(pass -> twin.replay(
                        played,
                        workers,
                        OTHER_JOBS + number * passes + pass,
                        horizon,
                        attempt,
                        HostStalls.NONE,
                        (home, arrival, start, finish) -> {
                            series.record(Collector.filing(system.isFinite(), pass, arrival), finish - arrival);
                            ends[pass] = finish;
                        }));
        return series;
    }
}
