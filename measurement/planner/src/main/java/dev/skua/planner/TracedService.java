package dev.skua.planner;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Deadline;
import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.Goals;
import dev.skua.planner.question.GrowthKind;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.replay.Design;
import dev.skua.planner.replay.Limit;
import dev.skua.planner.replay.Replicas;
import dev.skua.planner.replay.Resources;
import dev.skua.planner.sizing.Course;
import dev.skua.planner.sizing.Forecast;
import dev.skua.planner.sizing.LimitSearch;
import dev.skua.planner.sizing.Resamples;
import dev.skua.planner.sizing.Resampling;
import dev.skua.planner.sizing.Search;
import dev.skua.planner.sizing.Shortfalls;
import dev.skua.planner.sizing.Sizing;
import dev.skua.planner.traffic.Growth;
import dev.skua.planner.traffic.Jobs;
import dev.skua.planner.traffic.Sample;
import dev.skua.planner.traffic.Traffic;
import dev.skua.workloads.Randomness;
import dev.skua.workloads.Trace;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** A service of which a trace or a recording is a sample. */
final class TracedService implements Service {
    /**
     * Two sizes count as different answers if they differ by more than this factor. It is used when the plan is
     * repeated with another kind of growth, or with tied arrivals spread out.
     */
    private static final double DIFFERS = 1.1;

    /** A stretch whose figure is more than so many times the goal is warned of. */
    private static final double BAD_STRETCH = 2;

    private static final int MOST_WINDOWS = 100_000;

    /**
     * If growth adds jobs, the search for the most traffic that a pool can serve stops at this many jobs, or at twice
     * the planned number if that is more.
     */
    private static final double MOST_JOBS_TRIED = 2e6;

    /**
     * For a trace with over four times this many jobs, the search starts from the size that this many of its first jobs
     * need.
     */
    private static final int JOBS_FOR_GUESS = 500_000;

    private final Scenario scenario;
    private final Goals goals;
    private final Sample sample;
    private final Growth growth;
    private final Traffic traffic;
    private final Replicas replicas;
    private final @Nullable RecordedJobs recorded;
    private final @Nullable Resources resources;
    private final Caveats caveats;

    TracedService(Scenario scenario, Trace trace, Deadline deadline) {
        this.scenario = scenario;
        goals = Goals.of(scenario);
        recorded = trace.recording()
                .map(recording -> new RecordedJobs(scenario, recording, trace.hasSizes()))
                .orElse(null);
        sample = new Sample(scenario, trace, recorded == null ? Jobs.of(trace) : recorded.jobs);
        if (sample.jobs.meanSize() == 0) {
            throw new BadInputException("every job in the chosen part of the trace has a run time of 0");
        } else if (sample.jobs.span() > MOST_WINDOWS * goals.window()) {
            throw new BadInputException(
                    "goal-window would cut the trace into over " + MOST_WINDOWS + " windows; give a longer one");
        }
        growth = new Growth(scenario.find(PlanKeys.GROWTH_BY).orElse(GrowthKind.SPEED), scenario.get(PlanKeys.GROWTH));
        if (!growth.fitsInMemory(sample.jobs.jobs())) {
            throw new BadInputException("this growth would make over " + Growth.MOST_JOBS
                    + " jobs; plan for a part of the trace with --from and --to");
        }
        traffic = grown(growth, sample.jobs);
        replicas = recorded == null || scenario.isGiven(PlanKeys.REPLICAS)
                ? Replicas.behind(
                        scenario.get(PlanKeys.BALANCER),
                        scenario.find(PlanKeys.REPLICAS).orElse(1))
                : Replicas.asRecorded(recorded.recording.replicas(), sample.first());
        resources = recorded == null ? null : recorded.planned(sample.first());
        caveats = new Caveats(scenario, trace, sample, recorded, deadline);
    }

    private Traffic grown(Growth by, Traffic jobs) {
        return by.of(jobs, new Randomness(scenario.get(Keys.SEED), Long.MIN_VALUE));
    }

    @Override
    public Design design(Scenario pool) {
        Design design = Design.of(
                pool,
                replicas,
                resources,
                recorded == null || pool.get(PlanKeys.EXECUTOR) != ExecutorKind.THREADPOOL
                        ? null
                        : recorded.plannedJetty());
        if (pool.find(PlanKeys.WORKERS).orElse(Integer.MAX_VALUE) < design.leastWorkers()) {
            throw new BadInputException("this Jetty does not start with fewer than " + design.leastWorkers()
                    + " threads, since its acceptors, selectors and reserved threads count too");
        }
        return design;
    }

    @Override
    public Traffic trafficFor(double seconds) {
        return traffic;
    }

    @Override
    public Result plan(Design design, Deadline deadline) {
        Forecast forecast = new Forecast(traffic, design, goals, deadline);
        Draft draft = new Draft(scenario, forecast);
        caveats.addFlawsTo(draft);
        Shortfalls shortfalls = new Shortfalls(forecast, sample.first());
        List<Doubt> ofAdvice = new ArrayList<>();
        Resamples resamples = new Resamples(sample.jobs, growth, traffic.jobs());
        LimitAdvice limits = design.limits().isEmpty() ? null : new LimitAdvice(new LimitSearch(forecast, resamples));
        draft.limits = limits;
        draft.pool = recorded == null ? null : recorded.pool(design);
        draft.search(this::least).ifPresent(own -> {
            Resampling resampling = Resampling.of(forecast, resamples, own);
            if (limits != null && resampling.isOftenOutOfReach() && draft.blameLimits(limits.raiseForResamples())) {
                return;
            }
            draft.replayWorkers = own;
            draft.range = resampling.range();
            draft.advised = OptionalInt.of(resampling.advised());
            compareSpread(draft, forecast, own);
            compareGrowth(draft, forecast, own);
            shortfalls.of(resampling).ifPresent(ofAdvice::add);
            if (limits != null) {
                limits.lowerFor(resampling.advised());
            }
        });
        Optional<LimitSearch.Sizes> raised = limits == null ? Optional.empty() : limits.raised();
        raised.ifPresent(sizes -> checkRaised(draft, sizes, resamples));
        draft.describedIfStable().ifPresent(workers -> {
            addDeadlocks(draft, design, workers);
            if (raised.isEmpty()) {
                draft.doubts.addAll(shortfalls.at(workers));
            }
            Course course = Course.of(forecast, workers, sample.start);
            draft.course = course;
            if (course.excess() > BAD_STRETCH
                    && !goals.hasWindows()
                    && !draft.isRefused()
                    && workers >= draft.advised.orElse(Integer.MAX_VALUE)) {
                draft.warnings.add(
                        new PlanDoubt.BadStretch(course.excess(), course.worst().seconds()));
            }
        });
        draft.doubts.addAll(ofAdvice);
        caveats.addNotesTo(draft);
        double mostMultiple = growth.kind() == GrowthKind.SPEED
                ? Double.MAX_VALUE
                : Math.max(
                        1,
                        Math.min(
                                Math.max(2, MOST_JOBS_TRIED / traffic.jobs()),
                                (double) Growth.MOST_JOBS / traffic.jobs()));
        return draft.finish(new Sizing(forecast, multiple -> grown(growth.times(multiple), sample.jobs), mostMultiple));
    }

    /** Checks advice that needs larger limits in the same ways as a plan that is made with those limits. */
    private void checkRaised(Draft draft, LimitSearch.Sizes raised, Resamples resamples) {
        Forecast forecast = raised.forecast();
        int own = Search.leastNear(forecast, raised.workers()).orElse(raised.workers());
        compareSpread(draft, forecast, own);
        compareGrowth(draft, forecast, own);
        Shortfalls shortfalls = new Shortfalls(forecast, sample.first());
        draft.doubts.addAll(shortfalls.at(raised.workers()));
        shortfalls.of(Resampling.of(forecast, resamples, own)).ifPresent(draft.doubts::add);
    }

    private static void addDeadlocks(Draft draft, Design design, int workers) {
        for (Limit limit : design.limits()) {
            long safe = limit.safeSize(design.forJobs(workers));
            if (safe > limit.size()) {
                draft.doubts.add(new PlanDoubt.MayDeadlock(
                        limit.name(), limit.kind(), limit.size(), limit.atOnce(), limit.breaksCycle(), workers, safe));
            }
        }
    }

    private OptionalInt least(Forecast forecast) {
        Jobs first = sample.first();
        Jobs part = first.slice(0, Math.min(first.jobs(), JOBS_FOR_GUESS));
        return first.jobs() > 4 * JOBS_FOR_GUESS && part.span() > 0 && part.meanSize() > 0
                ? Search.least(forecast, part.faster(growth.factor()))
                : Search.least(forecast);
    }

    /**
     * Plans again with tied arrivals spread over the clock's tick, and adds a doubt if the size differs. Equal
     * timestamps in a plain table may be a true burst, or may come from a coarse clock.
     */
    private void compareSpread(Draft draft, Forecast forecast, int own) {
        if (sample.spread > 0 || scenario.isGiven(PlanKeys.SPREAD) || !sample.clock.hasTies()) {
            return;
        }
        Traffic spread = grown(growth, sample.spreadOverClockStep(new Randomness(scenario.get(Keys.SEED), 0)));
        Search.least(forecast.of(spread)).ifPresent(other -> {
            draft.spreadWorkers = other;
            if (Math.max(own, other) > DIFFERS * Math.min(own, other)) {
                draft.doubts.add(new PlanDoubt.SharedStamps(sample.clock.step(), own, other));
            }
        });
    }

    /**
     * Plans again with the other kinds of growth, and adds a doubt if one needs more workers. The default,
     * {@link GrowthKind#SPEED}, often needs the fewest.
     */
    private void compareGrowth(Draft draft, Forecast forecast, int own) {
        if (growth.factor() == 1 || scenario.isGiven(PlanKeys.GROWTH_BY)) {
            return;
        }
        Map<String, Integer> needs = new LinkedHashMap<>();
        List<Doubt> doubts = new ArrayList<>();
        for (GrowthKind kind : List.of(GrowthKind.SIZE, GrowthKind.COPIES)) {
            Growth other = new Growth(kind, growth.factor());
            OptionalInt need = other.fitsInMemory(sample.jobs.jobs())
                    ? Search.leastNear(forecast.of(grown(other, sample.jobs)), own)
                    : OptionalInt.empty();
            need.ifPresent(workers -> needs.put(Words.of(kind), workers));
            if (need.isEmpty()) {
                doubts.add(new PlanDoubt.GrowthUnknown(Words.of(kind)));
            } else if (need.getAsInt() > Math.max(DIFFERS * own, draft.advised.orElseThrow())) {
                doubts.add(new PlanDoubt.GrowthDiffers(Words.of(kind), need.getAsInt()));
            }
        }
        draft.growthWorkers = needs;
        doubts.stream().limit(1).forEach(draft.doubts::add);
    }
}
