package dev.skua.live;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.Twin;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.experiment.scenario.Window;
import dev.skua.experiment.stats.BatchMeans;
import dev.skua.experiment.stats.StoppingRule;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How long a live run should be, found by a rehearsal in the simulator, on other jobs. Workers that are a little slower
 * than the twin's stand in for real ones. So the length is fixed before the run starts, and cannot favour a calm stretch.
 *
 * @param needed the seconds after which the paired mean should have its precision
 * @param wanted those after which the figures that have no twin, such as quantiles, are of use too
 * @param response about the mean response
 */
record Pilot(double needed, double wanted, double response) {
    private static final double JOBS = 100_000;

    /** The variance from one rehearsal is itself uncertain by a third. */
    private static final int REHEARSALS = 3;

    /** The rehearsals get this part of the duration. */
    private static final int TIME_PARTS = 5;

    private static final int MOST_PASSES = 40;
    private static final int LEAST_PASSES = 10;

    /** Starting and ending a pool. */
    private static final double PASS_SECONDS = 0.03;

    /** The host's noise needs some time to average out, however short the jobs. */
    private static final double LEAST_SECONDS = 2;

    /** A run whose plain mean is rougher than this meets too few long busy periods to show what they cost live. */
    private static final double ROUGHEST_PLAIN = 0.2;

    /**
     * Every host has small stalls, which cost busy workers most in long busy periods. On a virtual host they added from a tenth to
     * a fifth of the plain mean's error to the paired one's, with tasks as long as a stall, and less with longer ones.
     */
    private static final double HOST_SHARE = 0.15;

    private static final double STALL_SECONDS = 0.001;

    /** Real workers have about this speed, which is enough to part a large system from its twin. */
    private static final double REAL_SPEED = 0.995;

    /** In units of 1 / (1 - load): three for each of the 80 stretches whose independence is tested. */
    private static final double INDEPENDENT_SPAN = 240;

    /** The plain mean is wanted within this multiple of the precision. */
    private static final double PLAIN_SLACK = 5;

    /** The share of the paired mean's variance that is left to the difference, beside the long run's. */
    private static final double OWN_SHARE = 0.9;

    /** The first of the replications that no live run reaches. */
    private static final int OTHER_JOBS = 1 << 28;

    /**
     * Three simulations of the same jobs.
     *
     * @param plain the mean of the one that stands in for the live run
     * @param alike its difference from a twin that makes the same probes
     * @param apart its difference from one that does not
     */
    private record Rehearsal(double length, Interval plain, Interval alike, Interval apart, boolean settled) {}

    static Pilot of(Scenario scenario, QueueingSystem system, Twin twin) {
        int workers = scenario.get(Keys.WORKERS);
        double unit = scenario.seconds(Keys.MEAN_SERVICE);
        double duration = scenario.seconds(Keys.DURATION);
        double horizon = system.isFinite()
                ? Double.POSITIVE_INFINITY
                : Math.min(JOBS / system.jobRate(workers), 3 * duration / unit);
        List<Rehearsal> all = new ArrayList<>();
        try {
            new Deadline(scenario.get(Keys.DURATION).dividedBy(TIME_PARTS))
                    .run(() -> IntStream.range(0, duration <= LEAST_SECONDS ? 0 : REHEARSALS)
                            .forEach(number -> rehearse(system, workers, horizon, number, twin)
                                    .ifPresent(all::add)));
        } catch (NoAnswerException outOfTime) {
            // The run then takes its whole duration.
        }
        if (all.size() < REHEARSALS) {
            return new Pilot(duration, duration, 1);
        }
        int passes = passes(system, workers);
        double seconds = average(all, Rehearsal::length) * unit + passes * PASS_SECONDS;
        double response = average(all, each -> each.plain.mean());
        double plainVariance = average(all, each -> Math.pow(each.plain.halfWidth() / response, 2));
        // Both sides of the second difference made random choices. The twin averages its own out.
        double variance = Math.min(
                average(all, each -> Math.pow(each.alike.halfWidth() / response, 2)),
                average(all, each -> Math.pow(each.apart.halfWidth() / response, 2))
                        / 2
                        * (1 + 1.0 / Pairing.LEAST_ATTEMPTS));
        double hostShare =
                scenario.get(Keys.TASK) == TaskKind.SLEEP ? 0 : HOST_SHARE * Math.min(1, STALL_SECONDS / unit);
        double byHost = hostShare * hostShare * plainVariance;
        double precision = scenario.get(Keys.PRECISION);
        double needed = DoubleStream.of(
                        seconds * StoppingRule.MARGIN * (variance + byHost) / (OWN_SHARE * precision * precision),
                        seconds * plainVariance / (ROUGHEST_PLAIN * ROUGHEST_PLAIN),
                        system.isFinite() ? seconds / passes * LEAST_PASSES : 2 * Summary.LEAST_SPAN * response * unit,
                        system.isFinite() ? 0 : 2 * Summary.LEAST_JOBS / system.jobRate(workers) * unit,
                        scenario.find(Keys.WINDOW).map(Window::end).orElse(0.0) * unit,
                        system.isFinite()
                                ? 0
                                : INDEPENDENT_SPAN / (1 - Math.min(Shadows.HIGHEST_LOAD, system.utilisation())) * unit,
                        LEAST_SECONDS)
                .max()
                .orElseThrow();
        double wanted = Pairing.restsOnRareEvents(system) || all.stream().noneMatch(Rehearsal::settled)
                ? duration
                : Math.max(needed, seconds * plainVariance / Math.pow(PLAIN_SLACK * precision, 2));
        return new Pilot(Math.min(needed, duration), Math.min(wanted, duration), response);
    }

    private static double average(List<Rehearsal> all, ToDoubleFunction<Rehearsal> figure) {
        return all.stream().mapToDouble(figure).average().orElseThrow();
    }

    private static Optional<Rehearsal> rehearse(
            QueueingSystem system, int workers, double horizon, int number, Twin twin) {
        boolean finite = system.isFinite();
        int passes = passes(system, workers);
        double[] ends = new double[passes];
        BiFunction<QueueingSystem, Integer, TimeSeries> run = (played, attempt) -> {
            TimeSeries series = new TimeSeries();
            IntStream.range(0, passes)
                    .forEach(pass -> twin.replay(
                            played,
                            workers,
                            OTHER_JOBS + number * passes + pass,
                            horizon,
                            attempt,
                            (home, arrival, start, finish) -> {
                                series.record(Collector.filing(finite, pass, arrival), finish - arrival);
                                ends[pass] = Math.max(ends[pass], finish);
                            }));
            return series;
        };
        TimeSeries live = run.apply(system.atSpeed(REAL_SPEED), 0);
        double end = finite ? passes : horizon;
        boolean settled = finite
                || live.summarize(live.warmUp(end), end)
                        .flatMap(jobs -> jobs.batches().unsteadiness())
                        .isEmpty();
        List<Interval> figures = Stream.of(
                        live.summarize(0, end).map(Summary::batches),
                        live.minus(run.apply(system, 0), 0, end),
                        live.minus(run.apply(system, 1), 0, end))
                .flatMap(batches -> batches.flatMap(BatchMeans::interval).stream())
                .toList();
        return figures.size() < 3
                ? Optional.empty()
                : Optional.of(new Rehearsal(
                        Arrays.stream(ends).sum(), figures.get(0), figures.get(1), figures.get(2), settled));
    }

    private static int passes(QueueingSystem system, int workers) {
        return !system.isFinite() ? 1 : (int) Math.max(2, Math.min(MOST_PASSES, JOBS / system.givenJobs(workers)));
    }
}
