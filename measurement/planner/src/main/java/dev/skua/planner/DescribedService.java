package dev.skua.planner;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.Goals;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.replay.Design;
import dev.skua.planner.replay.Replicas;
import dev.skua.planner.sizing.Forecast;
import dev.skua.planner.sizing.Search;
import dev.skua.planner.sizing.SimulationDoubts;
import dev.skua.planner.sizing.Sizing;
import dev.skua.planner.traffic.DrawnTraffic;
import dev.skua.planner.traffic.Traffic;
import java.util.Optional;

/** A service that is described by a rate and by laws. */
record DescribedService(Scenario scenario) implements Service {
    /** If an answer is in doubt and time allows, the search is repeated with this many times as many jobs. */
    private static final int MORE_JOBS = 4;

    private static final int MOST_JOBS = 128_000_000;

    /** A whole plan from one sample, and whether more jobs might improve it. */
    private record Attempt(Result result, boolean isInDoubt) {}

    @Override
    public Design design(Scenario pool) {
        return Design.of(
                pool,
                Replicas.behind(
                        pool.get(PlanKeys.BALANCER),
                        pool.find(PlanKeys.REPLICAS).orElse(1)));
    }

    @Override
    public Traffic trafficFor(double seconds) {
        return DrawnTraffic.of(scenario).lasting(seconds);
    }

    @Override
    public Result plan(Design design, Deadline deadline) {
        DrawnTraffic stream = DrawnTraffic.of(scenario);
        Attempt best = attempt(stream, design, deadline);
        while (best.isInDoubt && deadline.allowsTimes(1 + MORE_JOBS) && stream.jobs() <= MOST_JOBS / MORE_JOBS) {
            stream = stream.withJobs(MORE_JOBS * stream.jobs());
            try {
                best = attempt(stream, design, deadline);
            } catch (NoAnswerException e) {
                if (!deadline.isOver()) {
                    throw e;
                }
                break; // The answer from fewer jobs stands, with its doubt.
            }
        }
        return best.result;
    }

    private Attempt attempt(DrawnTraffic stream, Design design, Deadline deadline) {
        Forecast forecast = new Forecast(stream, design, Goals.of(scenario), deadline);
        Draft draft = new Draft(scenario, forecast);
        draft.advised = draft.search(Search::least);
        SimulationDoubts doubts = new SimulationDoubts(forecast, stream);
        Optional<Doubt> doubt = draft.describedIfStable().stream()
                .filter(workers -> !forecast.isExact())
                .mapToObj(workers ->
                        workers == draft.advised.orElse(0) ? doubts.ofLeast(workers) : doubts.ofResponses(workers))
                .flatMap(Optional::stream)
                .findAny();
        doubt.map(PlanDoubt.MoreJobsWouldHelp::new).ifPresent(draft.doubts::add);
        return new Attempt(draft.finish(new Sizing(forecast, stream::faster, Double.MAX_VALUE)), doubt.isPresent());
    }
}
