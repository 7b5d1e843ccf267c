package dev.skua.simulator.makespan;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Deadline;
import dev.skua.experiment.Engine;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.SampleDoubt;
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
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.runtime.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/** The simulating engine of {@code skua makespan}. Each run has its own random stream, so threads do not change the result. */
public final class MakespanSimulator implements Engine {
    /** The most runs at each step of a search. The standard error of their mean is about a sixth of one run's spread. */
    private static final int MOST_SEARCH_RUNS = 40;

    /** The most runs per thread between two checks of the deadline. */
    private static final int RUNS_PER_ROUND = 8;

    @Override
    public void check(Scenario scenario) {
        if (scenario.isGiven(MakespanKeys.GRAPH)) {
            Application.of(scenario);
        }
        Platform unused = new Platform(scenario);
        if (scenario.get(MakespanKeys.LIMITS) && scenario.isGiven(MakespanKeys.LATENCY_MATRIX)) {
            throw new BadInputException("limits needs one latency to vary, not a matrix");
        }
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        return MakespanKeys.unused(scenario);
    }

    @Override
    public List<Result> answer(Scenario scenario) {
        Platform platform = new Platform(scenario);
        try (Scheduler pool = Scheduler.builder().name("skua-simulator").build()) {
            Deadline deadline = Deadline.of(scenario);
            Application application = deadline.get(() -> Application.of(scenario));
            List<MakespanRun.Outcome> runs =
                    runs(pool, scenario, application, scenario.get(MakespanKeys.RUNS), deadline);
            if (runs.isEmpty()) {
                throw NoAnswerException.unsupported(SampleDoubt.Plain.NO_RUN_ENDED);
            }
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
                            LimitSearch.byFit(application.work(), platform.workers(), platform.latency(0, 0)))));
            int searchRuns = Math.min(scenario.get(MakespanKeys.RUNS), MOST_SEARCH_RUNS);
            LimitSearch search = new LimitSearch(scenario, application, each -> {
                List<MakespanRun.Outcome> all = runs(pool, each, application, searchRuns, deadline);
                return all.size() < searchRuns
                        ? OptionalDouble.empty()
                        : all.stream()
                                .mapToDouble(MakespanRun.Outcome::makespan)
                                .average();
            });
            if (scenario.get(MakespanKeys.LIMITS)) {
                figures.add(new MakespanFigures.Searched(search.bySimulation()));
            }
            if (scenario.get(MakespanKeys.TIMELINE)) {
                Timeline timeline = new Timeline();
                new MakespanRun(scenario, application, platform, 0, timeline).run();
                figures.add(new Figures.Attached(timeline.log(platform.workers(), "units of work"), null));
            }
            Optional<Doubt> doubt = Makespans.doubt(scenario.get(MakespanKeys.RUNS), runs.size())
                    .or(search::doubt);
            return List.of(Soundness.checked(
                    Result.measured(EngineKind.SIMULATION, scenario, doubt, null, figures), scenario));
        } catch (NoAnswerException e) {
            return List.of(e.asResult(EngineKind.SIMULATION, scenario));
        }
    }

    /**
     * Simulates up to {@code wanted} runs, and returns those before the first that missed the deadline. Keeping later
     * runs that did finish would bias the sample towards quick ones.
     */
    private static List<MakespanRun.Outcome> runs(
            Scheduler pool, Scenario scenario, Application application, int wanted, Deadline deadline) {
        Platform platform = new Platform(scenario);
        List<MakespanRun.Outcome> runs = new ArrayList<>();
        for (int round = 1; runs.size() < wanted && !deadline.isOver(); round = Math.min(2 * round, RUNS_PER_ROUND)) {
            int first = runs.size();
            MakespanRun.Outcome[] outcomes = new MakespanRun.Outcome[Math.min(wanted - first, round * pool.workers())];
            pool.forEach(0, outcomes.length, run -> {
                try {
                    outcomes[run] = deadline.get(
                            () -> new MakespanRun(scenario, application, platform, first + run, null).run());
                } catch (NoAnswerException outOfTime) {
                    // The run's outcome stays null.
                }
            });
            Arrays.stream(outcomes).takeWhile(Objects::nonNull).forEach(runs::add);
        }
        return runs;
    }

    private static double[] figure(List<MakespanRun.Outcome> runs, ToDoubleFunction<MakespanRun.Outcome> figure) {
        return runs.stream().mapToDouble(figure).filter(Double::isFinite).toArray();
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofMillis(200);
    }
}
