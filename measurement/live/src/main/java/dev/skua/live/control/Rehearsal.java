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
 * Estimates how long a cell's first measurement needs to be. A rehearsal simulates a whole measurement, on other random
 * jobs than the live run will get. Simulated workers that are a little slower than the twin's stand in for real ones.
 */
public final class Rehearsal {
    private static final double JOBS = 50_000;

    /** The number of rehearsals to average, since the estimate from one is uncertain by a third. */
    private static final int COUNT = 3;

    /** The rehearsals together may take the cell's {@code duration} divided by this. */
    private static final int TIME_PARTS = 5;

    /**
     * About the speed of a real worker, if the twin's is 1. Even so small a gap makes a large system diverge from its
     * twin.
     */
    private static final double REAL_SPEED = 0.995;

    /**
     * The widest interval allowed for the plain mean (without the twin), as a share of that mean. A run with a wider
     * one meets too few long busy periods to show what they cost on real threads.
     */
    private static final double ROUGHEST_PLAIN = 0.25;

    /** The host's noise needs some time to average out, however short the jobs. */
    private static final double LEAST_SECONDS = 2;

    /**
     * The shortest run that can show a steady state: three units for each of the 80 batches whose independence is
     * tested. The unit is the queue's correlation time, taken as 1 / (1 - load) mean service times, or the mean time
     * between jobs if that is longer.
     */
    private static final double STEADY_SPAN = 240;

    /** A finite workload is rehearsed in at most this many passes, and measured in at least a quarter as many. */
    private static final int PASSES = 40;

    /** The time to start and shut down a pool, which each pass does. */
    private static final double PASS_SECONDS = 0.03;

    /** The first replication number of the rehearsals. No live run gets this far, so their jobs differ from its own. */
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

    /**
     * The length in seconds that the first measurement needs, at most the cell's {@code duration}. The answer is the
     * whole duration if rehearsals cannot tell, as when they run out of time or the result depends on rare events.
     */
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

    /** The seconds that a run needs at any precision, to show a steady state and to cover the timeline's window. */
    private double least() {
        // From a load of 0.98 on, as with bounded queues, the load says nothing about the correlation time.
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
        // In the second difference, both simulations made their own random choices. A real twin averages most of the
        // noise of its own choices out over several runs, hence the factor of 0.8.
        double paired =
                Math.min(figures.get(1).halfWidth(), 0.8 * figures.get(2).halfWidth());
        double excessWidth =
                Math.max(paired / scenario.get(Keys.PRECISION), plain.halfWidth() / ROUGHEST_PLAIN) / plain.mean();
        return Math.max(RunControl.need(seconds, excessWidth), system.isFinite() ? seconds / passes * PASSES / 4 : 0);
    }

    /**
     * Simulates all passes and returns the response times. Stores the time at which each pass ended in {@code ends}.
     */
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
