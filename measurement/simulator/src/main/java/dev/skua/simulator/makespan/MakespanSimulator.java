package dev.skua.simulator.makespan;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.makespan.Makespans;
import dev.skua.experiment.makespan.Platform;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.MakespanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Sample;
import dev.skua.experiment.result.Soundness;
import dev.skua.experiment.result.Timeline;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.runtime.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoublePredicate;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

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
            List<Figures> figures = new ArrayList<>(List.of(Makespans.finish(application, platform, makespans)));
            double[] startUps = figure(runs, MakespanRun.Outcome::startUp);
            figures.add(new MakespanFigures.Requests(
                    Sample.of(figure(runs, run -> (double) run.requests())),
                    Sample.of(figure(runs, run -> (double) run.failures())),
                    Sample.of(figure(runs, run -> (double) run.remoteRequests())),
                    Sample.of(figure(runs, MakespanRun.Outcome::idleTime)),
                    startUps.length > 0 ? Sample.of(startUps) : null));
            double ideal = application.work() / platform.workers();
            Makespans.overheadScale(application, platform)
                    .ifPresent(scale -> figures.add(new MakespanFigures.Theory(
                            ideal + Makespans.BOUND * scale,
                            ideal + Makespans.FIT * scale,
                            Sample.of(figure(runs, run -> Makespans.BOUND * scale / (run.makespan() - ideal))),
                            fitLimits(application.work(), platform.workers(), platform.latency(0, 0)))));
            if (scenario.get(MakespanKeys.LIMITS)) {
                figures.add(new MakespanFigures.Searched(limits(pool, scenario, application)));
            }
            if (scenario.get(MakespanKeys.TIMELINE)) {
                Timeline timeline = new Timeline();
                new MakespanRun(scenario, application, platform, 0, timeline).run();
                figures.add(new Figures.Attached(timeline.log(platform.workers(), "units of work"), null));
            }
            Optional<String> doubt = Makespans.doubt(scenario.get(MakespanKeys.RUNS), runs.size());
            return List.of(Soundness.checked(
                    Result.measured(EngineKind.SIMULATION, scenario, doubt, null, figures), scenario));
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
    private static MakespanFigures.Limits fitLimits(double work, int workers, double latency) {
        double allowed = (ACCEPTABLE - 1) * work / Makespans.FIT;
        return new MakespanFigures.Limits(
                largest(
                        work * 1e-15,
                        work / Math.E,
                        1e-9,
                        each -> Makespans.overheadScale(work, each) <= allowed / workers),
                Math.max(1, (long) (allowed / Makespans.overheadScale(work, latency))));
    }

    /** The same by simulation. A limit is left out if not even the least value is acceptable. */
    private static MakespanFigures.Limits limits(Scheduler pool, Scenario scenario, Application application) {
        int runs = Math.min(scenario.get(MakespanKeys.RUNS), MOST_SEARCH_RUNS);
        Predicate<Scenario> acceptable = each -> {
            double most = ACCEPTABLE * application.work() / each.get(Keys.WORKERS);
            return application.lowerBound(each.get(Keys.WORKERS)) <= most
                    && Sample.of(figure(runs(pool, each, application, runs), MakespanRun.Outcome::makespan))
                                    .mean()
                            <= most;
        };
        double ideal = Math.max(1e-3, application.work() / scenario.get(Keys.WORKERS));
        Double latency = scenario.get(Keys.WORKERS) == 1
                ? null
                : largest(
                        ideal * 1e-6, ideal, 0.01, each -> acceptable.test(scenario.with(MakespanKeys.LATENCY, each)));
        Double workers = largest(
                scenario.get(MakespanKeys.CLUSTERS),
                MOST_SEARCHED_WORKERS,
                0.005,
                each -> acceptable.test(scenario.with(Keys.WORKERS, (int) each)));
        return new MakespanFigures.Limits(latency, workers == null ? null : workers.longValue());
    }

    /** Doubles while the test holds, and then bisects to the relative tolerance. */
    private static @Nullable Double largest(double least, double most, double tolerance, DoublePredicate holds) {
        if (!holds.test(least)) {
            return null;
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
        return low;
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofMillis(200);
    }
}
