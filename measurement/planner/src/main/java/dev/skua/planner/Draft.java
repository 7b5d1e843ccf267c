package dev.skua.planner;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.replay.Cores;
import dev.skua.planner.sizing.Course;
import dev.skua.planner.sizing.Forecast;
import dev.skua.planner.sizing.Search;
import dev.skua.planner.sizing.Sizing;
import dev.skua.planner.traffic.DrawnTraffic;
import dev.skua.workloads.ServiceLaw;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan while it is being made. */
final class Draft {
    final Forecast forecast;
    final List<Doubt> assumptions = new ArrayList<>();
    final List<Doubt> warnings = new ArrayList<>();

    /** The reasons not to act on the plan, the gravest first. */
    final List<Doubt> doubts = new ArrayList<>();

    /** The least size that meets the goals for the service. */
    OptionalInt advised = OptionalInt.empty();

    PlanFigures.@Nullable Replay replay;
    PlanFigures.@Nullable Range range;

    @Nullable
    Integer replayWorkers;

    @Nullable
    Integer spreadWorkers;

    @Nullable
    Map<String, Integer> growthWorkers;

    @Nullable
    Course course;

    PlanFigures.@Nullable Pool pool;

    /** Null if the jobs depend on no limit. */
    @Nullable
    LimitAdvice limits;

    private final Scenario scenario;
    private Verdict verdict = Verdict.OK;
    private boolean trustsRunTimes = true;

    Draft(Scenario scenario, Forecast forecast) {
        this.scenario = scenario;
        this.forecast = forecast;
        if (forecast.design.cores() == null && scenario.isGiven(PlanKeys.CORES)) {
            warnings.add(PlanDoubt.Plain.CORES_UNUSED);
        }
        assumptions.add(
                forecast.design.cores() == null ? PlanDoubt.Plain.FIXED_RUN_TIMES : PlanDoubt.Plain.FIXED_WAITS);
        if (scenario.get(Keys.SERVICE) instanceof ServiceLaw.Pareto pareto && pareto.shape() <= 4) {
            // Behind a long job the wait grows with the square of its size, so a mean settles only with a fourth
            // moment.
            warnings.add(PlanDoubt.Plain.RARE_JOBS_IN_MEAN);
            if (scenario.isGiven(PlanKeys.MEAN)) {
                doubts.add(PlanDoubt.Plain.WILD_MEAN);
            }
        }
    }

    /** Runs a search for the least size at which the forecast's own jobs meet the goals. If there is none, it notes why. */
    OptionalInt search(Function<Forecast, OptionalInt> search) {
        if (forecast.goals.all().isEmpty()) {
            return OptionalInt.empty();
        }
        Optional<Goal.Metric> missed = forecast.missedByRunTimes().map(Goal::metric);
        OptionalInt least = missed.isPresent() ? OptionalInt.empty() : search.apply(forecast);
        Cores cores = forecast.design.cores();
        Optional<Integer> asked = scenario.find(PlanKeys.WORKERS);
        if (least.isPresent()) {
            return least;
        } else if (forecast.design.resources() != null
                && asked.filter(forecast::meets).isPresent()) {
            // Where jobs compete, the search can step over the few sizes that meet the goals.
            return Search.leastNear(forecast, asked.orElseThrow());
        } else if (missed.isPresent()) {
            refuse(
                    Verdict.UNREACHABLE,
                    new PlanDoubt.RunTimesMissGoal(
                            missed.get().toString(),
                            missed.get().millisOf(forecast.runTimes()),
                            forecast.design.leastWait() > 0));
        } else if (limits != null && blameLimits(limits.raise())) {
            return least;
        } else if (cores != null) {
            refuse(Verdict.UNREACHABLE, new PlanDoubt.TooMuchCpu(forecast.offeredToCores(), cores.count()));
        } else if (forecast.traffic instanceof DrawnTraffic
                && !forecast.isExact()
                && forecast.design.isIdeal()
                && !forecast.overloads(forecast.design.mostWorkers())) {
            // The law allows the goal and nothing has to wait, so only the luck of the sample can have missed it.
            doubts.add(PlanDoubt.Plain.GOAL_NEAR_RUN_TIMES);
        } else {
            refuse(Verdict.UNREACHABLE, new PlanDoubt.NoPoolMeetsGoal(forecast.design.mostWorkers()));
        }
        return least;
    }

    /** If larger limits have been found that let a pool meet the goals, that pool is the advice. Returns whether so. */
    boolean blameLimits(Optional<LimitAdvice.Raise> raise) {
        raise.ifPresent(found -> {
            advised = OptionalInt.of(found.workers());
            refuse(Verdict.UNREACHABLE, found.why());
        });
        return raise.isPresent();
    }

    boolean isRefused() {
        return verdict != Verdict.OK;
    }

    /**
     * Adds a doubt about the run times themselves. A later refusal, such as "unreachable", may then be wrong too, so it
     * becomes one more doubt and not the verdict.
     */
    void doubtRunTimes(Doubt why) {
        trustsRunTimes = false;
        doubts.add(why);
    }

    private void refuse(Verdict graver, Doubt why) {
        if (trustsRunTimes) {
            verdict = graver;
            doubts.add(0, why);
        } else {
            doubts.add(why);
        }
    }

    /** The size that the plan describes: the one that was asked about, or else the advice. */
    OptionalInt described() {
        return scenario.find(PlanKeys.WORKERS).map(OptionalInt::of).orElse(advised);
    }

    /** Like {@link #described}, but empty if that size is overloaded and so has no response times. */
    OptionalInt describedIfStable() {
        return described().stream()
                .filter(workers -> !forecast.overloads(workers))
                .findAny();
    }

    Result finish(Sizing sizing) {
        boolean isAsked = scenario.isGiven(PlanKeys.WORKERS);
        IntStream others = IntStream.concat(
                advised.stream(), Stream.ofNullable(replayWorkers).mapToInt(Integer::intValue));
        List<PlanFigures.Size> sizes =
                described().isPresent() ? sizing.around(described().getAsInt(), others) : List.of();
        Optional<PlanFigures.Size> answer = sizes.stream()
                .filter(size -> size.workers() == described().getAsInt())
                .findAny();
        if (isAsked && describedIfStable().isEmpty() && verdict == Verdict.OK) {
            refuse(Verdict.OVERLOADED, overload(described().getAsInt()));
        }
        answer.filter(size -> size.meetsGoal() && size.workers() < advised.orElse(0))
                .ifPresent(size -> doubts.add(new PlanDoubt.BelowAdvice(size.workers(), advised.getAsInt())));
        Cores cores = forecast.design.cores();
        int replicas = forecast.design.replicas().count;
        List<Figures> figures = new ArrayList<>();
        answer.ifPresent(size -> figures.add(new PlanFigures.Answer(size.workers())));
        figures.add(new PlanFigures.Planned(new PlanFigures.Plan(
                forecast.goals.all(),
                method(),
                forecast.traffic.rate(),
                forecast.runTimes(),
                answer.orElse(null),
                sizes,
                answer.map(sizing::traffic).orElse(List.of()),
                replay,
                List.copyOf(assumptions),
                Stream.concat(doubts.stream().skip(1).map(PlanDoubt.Further::new), warnings.stream())
                        .toList(),
                range,
                replayWorkers,
                isAsked && advised.isPresent() ? advised.getAsInt() : null,
                spreadWorkers,
                growthWorkers,
                replicas > 1 ? replicas : null,
                cores == null ? null : cores.count(),
                forecast.goals.hasWindows() ? forecast.windows() : null,
                course == null ? null : course.worst(),
                course == null ? null : course.stretches(),
                pool,
                limits == null
                        ? null
                        : limits.figures(answer.map(PlanFigures.Size::workers).orElse(null)),
                limits == null ? null : limits.advised())));
        Result result =
                Result.measured(EngineKind.PLAN, scenario, doubts.stream().findFirst(), null, figures);
        return verdict == Verdict.OK ? result : result.judged(verdict, doubts.get(0));
    }

    private Doubt overload(int workers) {
        if (forecast.overloadsCores()) {
            return new PlanDoubt.TooMuchCpu(
                    forecast.offeredToCores(),
                    Objects.requireNonNull(forecast.design.cores()).count());
        }
        return forecast.overloadedLimit()
                .<Doubt>map(limit -> new PlanDoubt.LimitOverloaded(
                        limit.name(), limit.kind(), limit.size(), forecast.offeredTo(limit)))
                .orElseGet(() -> new PlanDoubt.PoolOverloaded(forecast.busy(workers) + forecast.design.ownThreads()));
    }

    private String method() {
        return forecast.isExact()
                ? "Erlang's formula"
                : forecast.traffic instanceof DrawnTraffic stream
                        ? "a simulation of " + stream.jobs() + " jobs"
                        : "a replay of the trace";
    }
}
