package dev.skua.simulator;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.Keys;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Timeline;
import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanFigures;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.makespan.Platform;
import dev.skua.experiment.stats.Sample;
import dev.skua.runtime.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;

/** The simulating engine of {@code skua makespan}. Each run has its own random stream, so threads do not change the result. */
public final class MakespanSimulator implements Engine {
    /** A makespan is acceptable within this factor of work over workers, as in the paper. */
    private static final double ACCEPTABLE = 1.1;

    /** Enough for a mean within about 1% of the overhead's own spread, at each step of a search. */
    private static final int MOST_SEARCH_RUNS = 40;

    private static final int MOST_SEARCHED_WORKERS = 1 << 17;

    /** Runs between looks at the wall clock, per thread. */
    private static final int RUNS_PER_ROUND = 8;

    @Override
    public void check(Scenario scenario) {
        Application.of(scenario);
        Platform unused = new Platform(scenario);
        if (scenario.get(MakespanKeys.LIMITS) && scenario.isGiven(MakespanKeys.LATENCY_MATRIX)) {
            throw new BadInputException("limits needs one latency to vary, not a matrix");
        }
    }

    @Override
    public List<Result> answer(Scenario scenario) {
        Application application = Application.of(scenario);
        Platform platform = new Platform(scenario);
        try (Scheduler pool = Scheduler.builder().name("skua-simulator").build()) {
            List<MakespanRun.Outcome> runs = runs(pool, scenario, application, scenario.get(MakespanKeys.RUNS));
            double[] makespans = figure(runs, MakespanRun.Outcome::makespan);
            Map<String, Object> details = MakespanFigures.of(application, platform, makespans);
            details.put("requests", Sample.of(figure(runs, run -> (double) run.requests())));
            details.put("failures", Sample.of(figure(runs, run -> (double) run.failures())));
            details.put("remoteRequests", Sample.of(figure(runs, run -> (double) run.remoteRequests())));
            details.put("idleTime", Sample.of(figure(runs, MakespanRun.Outcome::idleTime)));
            double[] startUps = figure(runs, MakespanRun.Outcome::startUp);
            if (startUps.length > 0) {
                details.put("startUp", Sample.of(startUps));
            }
            MakespanFigures.overheadScale(application, platform).ifPresent(scale -> {
                double ideal = application.work() / platform.workers();
                details.put("bound", ideal + MakespanFigures.BOUND * scale);
                details.put("fit", ideal + MakespanFigures.FIT * scale);
                details.put(
                        "overheadRatio",
                        Sample.of(figure(runs, run -> MakespanFigures.BOUND * scale / (run.makespan() - ideal))));
                details.put("fitLimits", fitLimits(application.work(), platform.workers(), platform.latency(0, 0)));
            });
            if (scenario.get(MakespanKeys.LIMITS)) {
                details.put("limits", limits(pool, scenario, application));
            }
            if (scenario.get(MakespanKeys.TIMELINE)) {
                Timeline timeline = new Timeline();
                new MakespanRun(scenario, application, platform, 0, timeline).run();
                details.put(Timeline.DETAIL, timeline.log(platform.workers(), "units of work"));
            }
            return List.of(Result.measured(
                    Simulator.NAME,
                    scenario,
                    MakespanFigures.doubt(scenario.get(MakespanKeys.RUNS), runs.size()),
                    null,
                    details));
        }
    }

    private static List<MakespanRun.Outcome> runs(
            Scheduler pool, Scenario scenario, Application application, int wanted) {
        Platform platform = new Platform(scenario);
        long deadline = System.nanoTime() + scenario.get(Keys.DURATION).toNanos();
        List<MakespanRun.Outcome> runs = new ArrayList<>();
        do {
            int first = runs.size();
            MakespanRun.Outcome[] round =
                    new MakespanRun.Outcome[Math.min(wanted - first, RUNS_PER_ROUND * pool.workers())];
            pool.forEach(
                    0,
                    round.length,
                    run -> round[run] = new MakespanRun(scenario, application, platform, first + run, null).run());
            runs.addAll(List.of(round));
        } while (runs.size() < wanted && System.nanoTime() - deadline < 0);
        return runs;
    }

    private static double[] figure(List<MakespanRun.Outcome> runs, ToDoubleFunction<MakespanRun.Outcome> figure) {
        return runs.stream().mapToDouble(figure).filter(Double::isFinite).toArray();
    }

    /** The largest latency at these workers, and the most workers at this latency, by the paper's fit. */
    private static Map<String, Object> fitLimits(double work, int workers, double latency) {
        Map<String, Object> limits = new LinkedHashMap<>();
        double allowed = (ACCEPTABLE - 1) * work / MakespanFigures.FIT;
        largest(
                        work * 1e-15,
                        work / Math.E,
                        1e-9,
                        each -> MakespanFigures.overheadScale(work, each) <= allowed / workers)
                .ifPresent(found -> limits.put("latency", found));
        limits.put("workers", Math.max(1, (long) (allowed / MakespanFigures.overheadScale(work, latency))));
        return limits;
    }

    /** The same by simulation. A limit is left out if not even the least value is acceptable. */
    private static Map<String, Object> limits(Scheduler pool, Scenario scenario, Application application) {
        int runs = Math.min(scenario.get(MakespanKeys.RUNS), MOST_SEARCH_RUNS);
        Predicate<Scenario> acceptable = each -> {
            double most = ACCEPTABLE * application.work() / each.get(Keys.WORKERS);
            return application.lowerBound(each.get(Keys.WORKERS)) <= most
                    && Sample.of(figure(runs(pool, each, application, runs), MakespanRun.Outcome::makespan))
                                    .mean()
                            <= most;
        };
        double ideal = Math.max(1e-3, application.work() / scenario.get(Keys.WORKERS));
        Map<String, Object> limits = new LinkedHashMap<>();
        if (scenario.get(Keys.WORKERS) > 1) {
            largest(ideal * 1e-6, ideal, 0.01, latency -> acceptable.test(scenario.with(MakespanKeys.LATENCY, latency)))
                    .ifPresent(found -> limits.put("latency", found));
        }
        largest(
                        scenario.get(MakespanKeys.CLUSTERS),
                        MOST_SEARCHED_WORKERS,
                        0.005,
                        workers -> acceptable.test(scenario.with(Keys.WORKERS, (int) workers)))
                .ifPresent(found -> limits.put("workers", (long) found));
        return limits;
    }

    /** Doubles while the test holds, and then bisects to the relative tolerance. */
    private static OptionalDouble largest(double least, double most, double tolerance, DoublePredicate holds) {
        if (!holds.test(least)) {
            return OptionalDouble.empty();
        }
        double low = least;
        double high = Math.min(most, 4 * least);
        for (; low < most && holds.test(high); high = Math.min(most, 4 * high)) {
            low = high;
        }
        while (high - low > tolerance * low) {
            double middle = Math.sqrt(low * high);
            boolean good = holds.test(middle);
            low = good ? middle : low;
            high = good ? high : middle;
        }
        return OptionalDouble.of(low);
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofMillis(200);
    }
}
