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
import dev.skua.workloads.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How long a live run should be, found by a rehearsal in the simulator, on other jobs. Most of what keeps a live mean from
 * its twin's is the policy's own random choices, and two simulations of the same jobs differ by just that. So the length is
 * fixed before the run starts, and cannot favour a calm stretch.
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
     * a fifth of the plain mean's error to the paired one's.
     */
    private static final double HOST_SHARE = 0.15;

    /** In units of 1 / (1 - load): three for each of the 80 stretches whose independence is tested. */
    private static final double INDEPENDENT_SPAN = 240;

    /** Above this, as under a capacity, the load says nothing of how long a queue remembers. */
    private static final double HIGHEST_LOAD = 0.98;

    /** The plain mean is wanted within this multiple of the precision. */
    private static final double PLAIN_SLACK = 5;

    /** The share of the paired mean's variance that is left to the difference, beside the long run's. */
    private static final double OWN_SHARE = 0.9;

    /** The first of the replications that no live run reaches. */
    private static final int OTHER_JOBS = 1 << 28;

    /** Two simulations of the same jobs: how long they took, the mean of one, their difference, and whether they reached a steady state. */
    private record Rehearsal(double length, Interval plain, Interval apart, boolean settled) {}

    static Pilot of(Scenario scenario, QueueingSystem system, Twin twin) {
        int workers = scenario.get(Keys.WORKERS);
        double unit = scenario.get(Keys.MEAN_SERVICE).toNanos() / 1e9;
        double duration = scenario.get(Keys.DURATION).toNanos() / 1e9;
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
        // Both simulations made random choices. In a live run one side does, and the twin averages them out.
        double variance = average(all, each -> Math.pow(each.apart.halfWidth() / response, 2))
                / 2
                * (1 + 1.0 / Pairing.LEAST_ATTEMPTS);
        double byHost = scenario.get(Keys.TASK) == TaskKind.SLEEP ? 0 : HOST_SHARE * HOST_SHARE * plainVariance;
        double precision = scenario.get(Keys.PRECISION);
        double needed = DoubleStream.of(
                        seconds * StoppingRule.MARGIN * (variance + byHost) / (OWN_SHARE * precision * precision),
                        seconds * plainVariance / (ROUGHEST_PLAIN * ROUGHEST_PLAIN),
                        system.isFinite() ? seconds / passes * LEAST_PASSES : 2 * Summary.LEAST_SPAN * response * unit,
                        system.isFinite() ? 0 : 2 * Summary.LEAST_JOBS / system.jobRate(workers) * unit,
                        scenario.find(Keys.WINDOW).map(Window::end).orElse(0.0) * unit,
                        system.isFinite()
                                ? 0
                                : INDEPENDENT_SPAN / (1 - Math.min(HIGHEST_LOAD, system.utilisation())) * unit,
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
        int passes = passes(system, workers);
        List<TimeSeries> runs = List.of(new TimeSeries(), new TimeSeries());
        double[] ends = new double[passes];
        for (int run = 0; run < 2 * passes; run++) {
            int pass = run / 2;
            TimeSeries series = runs.get(run % 2);
            twin.replay(
                    system,
                    workers,
                    OTHER_JOBS + number * passes + pass,
                    horizon,
                    run % 2,
                    (home, arrival, start, finish) -> {
                        series.record(system.isFinite() ? pass + 0.5 : arrival, finish - arrival);
                        ends[pass] = Math.max(ends[pass], finish);
                    });
        }
        double end = system.isFinite() ? passes : horizon;
        boolean settled = system.isFinite()
                || runs.get(0)
                        .summarize(runs.get(0).warmUp(end), end)
                        .flatMap(jobs -> jobs.batches().unsteadiness())
                        .isEmpty();
        Optional<Interval> plain =
                runs.get(0).summarize(0, end).flatMap(jobs -> jobs.batches().interval());
        return runs.get(0)
                .minus(runs.get(1), 0, end)
                .flatMap(BatchMeans::interval)
                .flatMap(apart ->
                        plain.map(mean -> new Rehearsal(Arrays.stream(ends).sum(), mean, apart, settled)));
    }

    private static int passes(QueueingSystem system, int workers) {
        Trace trace = system.workload().trace();
        double jobs = (double) workers * system.workload().initialLoad() + (trace == null ? 0 : trace.jobs());
        return !system.isFinite() ? 1 : (int) Math.max(2, Math.min(MOST_PASSES, JOBS / jobs));
    }
}
