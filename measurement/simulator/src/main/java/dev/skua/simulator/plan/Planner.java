package dev.skua.simulator.plan;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.Engine;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.KeyNote;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.plan.DrawnTraffic;
import dev.skua.experiment.plan.PlanKeys;
import dev.skua.experiment.plan.TracedTraffic;
import dev.skua.experiment.plan.Traffic;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.Recording;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Trace;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The engine of {@code skua plan}. It is used by one thread at a time, and spreads its own work over the cores. */
public final class Planner implements Engine {
    /** An answer in doubt is searched again on so many times the jobs, if there is time. */
    private static final int MORE_JOBS = 4;

    private static final int MOST_JOBS = 128_000_000;

    /** A whole plan from one sample, and whether more jobs might improve it. */
    private record Attempt(Result result, boolean isInDoubt) {}

    /** The traffic of the cells at hand, which differ only in their pools. Pools that behave alike share one outcome. */
    private record Question(Scenario scenario, Traffic traffic, Caveats caveats, Map<Design, Result> outcomes) {}

    private final Function<Scenario, Deadline> deadlines;
    private @Nullable Question last;

    public Planner() {
        this(Deadline::of);
    }

    Planner(Function<Scenario, Deadline> deadlines) {
        this.deadlines = deadlines;
    }

    @Override
    public void check(Scenario scenario) {
        Traffic.check(scenario);
        PlanKeys.goals(scenario);
    }

    @Override
    public boolean isTimed(Scenario scenario) {
        return true;
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        Optional<Trace> trace = TraceKeys.read(scenario);
        Design design = Design.of(scenario);
        boolean drawsNothing = trace.map(
                        jobs -> jobs.hasSizes() && TracedTraffic.spread(scenario, jobs) == 0 && design.sharesAll())
                .orElseGet(() -> scenario.get(Keys.SERVICE) instanceof ServiceLaw.Exponential
                        && scenario.get(PlanKeys.GAPS).equals(GapLaw.POISSON)
                        && design.isIdeal());
        return new UnusedKeys()
                .when(drawsNothing && !scenario.get(PlanKeys.LIVE), KeyNote.Why.NOTHING_DRAWN, Keys.SEED)
                .when(
                        trace.flatMap(Trace::recording).map(Recording::cpuShare).isEmpty(),
                        KeyNote.Why.NO_CPU_TIMES,
                        PlanKeys.CORES);
    }

    @Override
    public List<Result> answer(Scenario scenario) {
        try {
            Question question = question(scenario);
            Result shared =
                    question.outcomes.computeIfAbsent(Design.of(scenario), design -> plan(scenario, question, design));
            return List.of(shared.about(scenario));
        } catch (NoAnswerException e) {
            return List.of(e.asResult(EngineKind.PLAN, scenario));
        }
    }

    private Question question(Scenario scenario) {
        Scenario common =
                scenario.without(PlanKeys.EXECUTOR).without(PlanKeys.POLICY).without(PlanKeys.THRESHOLD);
        Question question = last;
        if (question == null || !question.scenario.equals(common)) {
            Traffic traffic = Traffic.of(common);
            question = new Question(common, traffic, new Caveats(common, traffic), new HashMap<>());
            last = question;
        }
        return question;
    }

    /** The responses of some other jobs on the scenario's pool. */
    public static Latency predict(Scenario scenario, TracedTraffic jobs, int workers) {
        return new Forecast(jobs, Design.of(scenario), PlanKeys.goals(scenario), Deadline.of(scenario))
                .response(workers, 1);
    }

    private Result plan(Scenario scenario, Question question, Design design) {
        List<Goal> goals = PlanKeys.goals(scenario);
        Deadline deadline = deadlines.apply(scenario);
        Forecast forecast = new Forecast(question.traffic, design, goals, deadline);
        Optional<Goal.Metric> unreachable = forecast.unreachable().map(Goal::metric);
        if (unreachable.isPresent()) {
            return result(scenario, question, forecast, OptionalInt.empty())
                    .judged(
                            Verdict.UNREACHABLE,
                            new PlanDoubt.RunTimesMissGoal(
                                    unreachable.get().toString(),
                                    unreachable.get().millisOf(forecast.runTimes()),
                                    design.leastWait() > 0));
        }
        Attempt best = attempt(scenario, question, forecast);
        while (best.isInDoubt
                && deadline.allowsTimes(1 + MORE_JOBS)
                && forecast.traffic instanceof DrawnTraffic stream
                && stream.jobs() <= MOST_JOBS / MORE_JOBS) {
            forecast = new Forecast(stream.withJobs(MORE_JOBS * stream.jobs()), design, goals, deadline);
            try {
                best = attempt(scenario, question, forecast);
            } catch (NoAnswerException e) {
                if (!deadline.isOver()) {
                    throw e;
                }
                break; // The answer from fewer jobs stands, with its doubt.
            }
        }
        return best.result;
    }

    private static Attempt attempt(Scenario scenario, Question question, Forecast forecast) {
        OptionalInt workers = new Sizing(forecast).least();
        Result result = result(scenario, question, forecast, workers);
        if (workers.isEmpty()) {
            return new Attempt(withoutAnswer(result, forecast), false);
        }
        Optional<Doubt> doubt = Doubts.of(forecast, PlanKeys.goals(scenario), workers.getAsInt());
        boolean isDrawn = question.traffic instanceof DrawnTraffic;
        Optional<Doubt> reason = question.caveats
                .flaw()
                .or(() -> doubt.map(why -> isDrawn ? new PlanDoubt.MoreJobsWouldHelp(why) : why));
        return new Attempt(reason.map(result::doubted).orElse(result), doubt.isPresent());
    }

    /** If the law allows the goal and nothing has to wait, only the luck of the sample can have missed it. */
    private static Result withoutAnswer(Result result, Forecast forecast) {
        return forecast.traffic instanceof DrawnTraffic
                        && !forecast.isExact()
                        && forecast.design.isIdeal()
                        && forecast.load(Sizing.MOST_WORKERS, 1) < 1
                ? result.doubted(PlanDoubt.Plain.GOAL_NEAR_RUN_TIMES)
                : result.judged(Verdict.UNREACHABLE, new PlanDoubt.NoPoolMeetsGoal(Sizing.MOST_WORKERS));
    }

    private static Result result(Scenario scenario, Question question, Forecast forecast, OptionalInt workers) {
        Sizing sizing = new Sizing(forecast);
        List<PlanFigures.Size> sizes = workers.isPresent() ? sizing.around(workers.getAsInt()) : List.of();
        // Where jobs are dealt at random, a smaller size may have been luckier than the one next to the answer.
        Optional<PlanFigures.Size> answer =
                sizes.stream().filter(PlanFigures.Size::meetsGoal).findFirst();
        List<Figures> figures = new ArrayList<>();
        answer.ifPresent(size -> figures.add(new PlanFigures.Answer(size.workers())));
        figures.add(new PlanFigures.Planned(new PlanFigures.Plan(
                PlanKeys.goals(scenario),
                method(forecast),
                forecast.traffic.rate(),
                forecast.runTimes(),
                answer.orElse(null),
                sizes,
                answer.map(sizing::traffic).orElse(List.of()),
                question.caveats.replay.orElse(null),
                question.caveats.assumptions(),
                question.caveats.warnings(workers))));
        return Result.measured(EngineKind.PLAN, scenario, Optional.empty(), null, figures);
    }

    private static String method(Forecast forecast) {
        return forecast.isExact()
                ? "Erlang's formula"
                : forecast.traffic instanceof DrawnTraffic stream
                        ? "a simulation of " + stream.jobs() + " jobs"
                        : "a replay of the trace";
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofSeconds(1);
    }
}
