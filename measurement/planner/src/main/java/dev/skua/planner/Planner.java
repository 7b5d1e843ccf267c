package dev.skua.planner;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Deadline;
import dev.skua.experiment.Engine;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.Trials;
import dev.skua.experiment.doubt.KeyNote;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.planner.question.Balancer;
import dev.skua.planner.question.Conflicts;
import dev.skua.planner.question.Goals;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.replay.Design;
import dev.skua.planner.replay.Replicas;
import dev.skua.planner.sizing.Forecast;
import dev.skua.planner.traffic.DrawnTraffic;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The engine of {@code skua plan}. It is used by one thread at a time, and spreads its own work over the cores. */
public final class Planner implements Engine {
    /** The replays of a trace end by themselves, so only a duration that the user gives limits them. */
    private static final Duration NO_LIMIT = Duration.ofDays(365);

    /** A guess at what one cell takes for each job of a trace. */
    private static final long NANOS_PER_JOB = 600;

    /** The service of the cells at hand, which differ only in their pools. Pools that behave alike share one outcome. */
    private record Question(Scenario scenario, Service service, Map<Design, Result> outcomes) {}

    private final Trials trials;
    private final Function<Scenario, Deadline> deadlines;
    private @Nullable Question last;

    /** {@code trials} makes the live runs that the key {@code live} asks for. */
    public Planner(Trials trials) {
        this(
                trials,
                scenario -> scenario.isGiven(Keys.TRACE) && !scenario.isGiven(Keys.DURATION)
                        ? new Deadline(NO_LIMIT)
                        : Deadline.of(scenario));
    }

    Planner(Trials trials, Function<Scenario, Deadline> deadlines) {
        this.trials = trials;
        this.deadlines = deadlines;
    }

    @Override
    public void check(Scenario scenario) {
        Conflicts.check(scenario);
        Goals.of(scenario);
        int most = Design.of(
                        scenario,
                        Replicas.behind(
                                Balancer.RANDOM,
                                scenario.find(PlanKeys.REPLICAS).orElse(1)))
                .mostWorkers();
        if (scenario.find(PlanKeys.WORKERS).orElse(1) > most) {
            throw new BadInputException("with so many replicas, workers must be at most " + most);
        }
    }

    @Override
    public boolean isTimed(Scenario scenario) {
        return true;
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        Optional<Trace> trace = TraceKeys.read(scenario);
        DescribedService described = new DescribedService(scenario);
        boolean drawsNothing = trace.isEmpty()
                && new Forecast(
                                DrawnTraffic.of(scenario),
                                described.design(scenario),
                                Goals.of(scenario),
                                Deadline.of(scenario))
                        .isExact();
        return new UnusedKeys()
                .when(drawsNothing && !scenario.get(PlanKeys.LIVE), KeyNote.Why.NOTHING_DRAWN, Keys.SEED)
                .when(scenario.find(PlanKeys.REPLICAS).orElse(1) == 1, KeyNote.Why.NO_BALANCER, PlanKeys.BALANCER)
                .when(
                        trace.filter(Trace::hasSizes)
                                .flatMap(Trace::recording)
                                .map(Recording::cpuTimes)
                                .isEmpty(),
                        KeyNote.Why.NO_CPU_TIMES,
                        PlanKeys.CORES);
    }

    @Override
    public List<Result> answer(Scenario scenario) throws InterruptedException {
        try {
            Deadline deadline = deadlines.apply(scenario);
            Question question = question(scenario, deadline);
            Design design = question.service.design(scenario);
            Result plan = question.outcomes
                    .computeIfAbsent(design, alike -> question.service.plan(design, deadline))
                    .about(scenario);
            return List.of(
                    scenario.get(PlanKeys.LIVE)
                            ? new LiveCheck(scenario, trials).of(plan, question.service, design)
                            : plan);
        } catch (NoAnswerException e) {
            return List.of(e.asResult(EngineKind.PLAN, scenario));
        }
    }

    private Question question(Scenario scenario, Deadline deadline) {
        Scenario common =
                scenario.without(PlanKeys.EXECUTOR).without(PlanKeys.POLICY).without(PlanKeys.THRESHOLD);
        Question question = last;
        if (question == null || !question.scenario.equals(common)) {
            last = null; // Its jobs may take much of the heap.
            question = new Question(common, Service.of(common, deadline), new HashMap<>());
            last = question;
        }
        return question;
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofSeconds(1)
                .plusNanos(NANOS_PER_JOB
                        * TraceKeys.read(scenario).map(Trace::jobs).orElse(0))
                .plus(scenario.get(PlanKeys.LIVE) ? scenario.get(Keys.DURATION) : Duration.ZERO);
    }
}
