package dev.skua.planner;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.traffic.ClosedLoop;
import dev.skua.planner.traffic.Jobs;
import dev.skua.planner.traffic.Sample;
import dev.skua.workloads.PoolKind;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import dev.skua.workloads.TraceNote;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The doubts, warnings and assumptions that come from the trace itself, whichever pool is planned. */
final class Caveats {
    /** A replay that differs from the recording by more than this share gets a warning. */
    private static final double REPLAY_ERROR = 0.1;

    /**
     * A replay that differs by more than this share, and also by more than {@link #SHARE_OF_GOAL} of the goal, puts the
     * plan in doubt.
     */
    private static final double GRAVE_REPLAY_ERROR = 0.2;

    private static final double SHARE_OF_GOAL = 0.05;

    /** The plan is in doubt if more than this share of the jobs is missing, since that changes the load too much. */
    private static final double MOST_MISSING_JOBS = 0.02;

    /**
     * The plan is in doubt if more than this share of the work served no request, since the replay leaves that work
     * out.
     */
    private static final double MOST_OTHER_WORK = 0.1;

    /** Above this load, jobs queue in a pool that the replay leaves out. */
    private static final double MOST_FED_LOAD = 0.7;

    /** A quantile with fewer jobs than this above it is mostly chance, and gets a warning. */
    private static final int LEAST_BEYOND = 20;

    /**
     * Waits can be inferred from a log only if a job of mean size lasts at least this many ticks of the log's clock.
     */
    private static final double LEAST_TICKS = 5;

    /**
     * The test for a closed loop looks at about this many jobs from the middle of the trace; more would add nothing.
     */
    private static final int JOBS_FOR_LOOP = 200_000;

    private final Scenario scenario;
    private final Trace trace;
    private final Sample sample;
    private final @Nullable RecordedJobs recorded;
    private final PlanFigures.@Nullable Replay replay;
    private final boolean isClosed;

    Caveats(Scenario scenario, Trace trace, Sample sample, @Nullable RecordedJobs recorded, Deadline deadline) {
        this.scenario = scenario;
        this.trace = trace;
        this.sample = sample;
        this.recorded = recorded;
        Jobs given = sample.asGiven();
        replay = recorded != null && trace.hasSizes() ? recorded.replay(given, deadline) : null;
        int from = Math.max(0, (given.jobs() - JOBS_FOR_LOOP) / 2);
        Jobs middle = given.slice(from, given.jobs() - from);
        isClosed = recorded != null
                ? ClosedLoop.seemsSo(
                        middle.arrivals(),
                        middle.withSizes(job -> recorded.recording.responses()[middle.id(job)])
                                .sizes())
                : sample.spread == 0 && trace.hasSizes() && ClosedLoop.seemsSo(middle.arrivals(), middle.sizes());
    }

    /** Adds the reasons to doubt that the trace's jobs represent the service. */
    void addFlawsTo(Draft draft) {
        if (scenario.isGiven(PlanKeys.SERVED_BY)) {
            if (Math.max(sample.spread, sample.clock.step()) * LEAST_TICKS > sample.jobs.meanSize()) {
                draft.doubtRunTimes(PlanDoubt.Plain.CLOCK_HIDES_WAITS);
            } else if (sample.isOfLargerPool) {
                draft.doubtRunTimes(new PlanDoubt.NotServedBy(scenario.get(PlanKeys.SERVED_BY)));
            }
        }
        if (recorded != null) {
            recorded.exceededCores().ifPresent(cores -> draft.doubtRunTimes(new PlanDoubt.CoresExceeded(cores)));
        }
        for (TraceNote note : notes()) {
            if (note instanceof TraceNote.UnknownLimit && hasMoreTraffic(draft)) {
                draft.doubtRunTimes(new Doubt.OfTrace(note));
            } else if (isGrave(note)) {
                draft.doubts.add(new Doubt.OfTrace(note));
            }
        }
        draft.replay = replay;
        if (replay != null) {
            for (Goal goal : draft.forecast.goals.all()) {
                compareReplay(draft, replay, goal.metric(), goal.millis());
            }
            if (draft.forecast.goals.all().isEmpty()) {
                compareReplay(draft, replay, Goal.Metric.P99, 0);
            }
        }
    }

    private List<TraceNote> notes() {
        return trace.source().notes();
    }

    private boolean isGrave(TraceNote note) {
        double growth = scenario.get(PlanKeys.GROWTH);
        double most = MOST_MISSING_JOBS * trace.jobs();
        return (note == TraceNote.Plain.MIXED_POOLS && !scenario.isGiven(PlanKeys.REPLICAS))
                || (note instanceof TraceNote.JobsWithoutEvent missing && missing.jobs() > most)
                || (note instanceof TraceNote.WaitsForOwnPool own && own.waits() > most)
                || (note instanceof TraceNote.ConnectionsRefused refused && refused.requests() > most)
                || (note instanceof TraceNote.PoolLeftOut pool
                        && (pool.isFed() || growth > 1)
                        && pool.load() * growth > MOST_FED_LOAD)
                || (note instanceof TraceNote.SeveralServices services && services.isGrave())
                || (note instanceof TraceNote.OtherWork other && other.share() > MOST_OTHER_WORK);
    }

    /** Whether more jobs than in the recording reach each replica, or more get through a limit that is known. */
    private boolean hasMoreTraffic(Draft draft) {
        int replicas = recorded == null
                ? 1
                : 1 + Arrays.stream(recorded.recording.replicas()).max().orElseThrow();
        return scenario.get(PlanKeys.GROWTH) > 1
                || scenario.isGiven(PlanKeys.LIMIT)
                || draft.forecast.design.replicas().count < replicas;
    }

    private static void compareReplay(Draft draft, PlanFigures.Replay replay, Goal.Metric metric, double goalMillis) {
        double simulated = metric.millisOf(replay.simulatedResponse());
        double real = metric.millisOf(replay.recordedResponse());
        double error = Math.abs(simulated - real);
        if (error > Math.max(GRAVE_REPLAY_ERROR * real, SHARE_OF_GOAL * goalMillis)) {
            draft.doubts.add(new PlanDoubt.ReplayDiffers(metric.toString(), simulated, real));
        } else if (error > REPLAY_ERROR * real) {
            draft.warnings.add(new PlanDoubt.Further(new PlanDoubt.ReplayDiffers(metric.toString(), simulated, real)));
        }
    }

    /** Adds the warnings and the assumptions, once the size is known. */
    void addNotesTo(Draft draft) {
        if (isClosed) {
            draft.warnings.add(PlanDoubt.Plain.CLOSED_LOOP);
        }
        if (sample.strays > 0) {
            draft.warnings.add(new PlanDoubt.StraysLeftOut(sample.strays));
        }
        int jobs = sample.jobs.jobs();
        draft.forecast
                .goals
                .all()
                .forEach(goal -> goal.metric()
                        .quantile()
                        .filter(quantile -> quantile.tail * jobs < LEAST_BEYOND)
                        .ifPresent(quantile -> draft.warnings.add(new PlanDoubt.FewJobsForQuantile(
                                jobs, goal.metric().toString(), Math.round(LEAST_BEYOND / quantile.tail)))));
        if (sample.spread > 0) {
            (scenario.isGiven(PlanKeys.SPREAD) ? draft.assumptions : draft.warnings)
                    .add(new PlanDoubt.SpreadArrivals(1e3 * sample.spread));
        }
        if (recorded != null) {
            addCores(draft, recorded);
            addNotesOfRecording(draft, recorded.recording);
        } else if (trace.hasSizes() && !scenario.isGiven(PlanKeys.SERVED_BY)) {
            draft.assumptions.add(PlanDoubt.Plain.SIZES_ARE_RUN_TIMES);
        }
        if (!scenario.isGiven(PlanKeys.GROWTH_BY)) {
            draft.assumptions.add(PlanDoubt.Plain.GROWTH_BY_SPEED);
        }
    }

    private void addNotesOfRecording(Draft draft, Recording recording) {
        boolean hasMoreThreads = draft.described().orElse(0) > recording.workers();
        for (TraceNote note : notes()) {
            if (note instanceof TraceNote.PoolChosen) {
                draft.assumptions.add(new PlanDoubt.OfRecording(note));
            } else if (!(note instanceof TraceNote.UnknownLimit) || !(hasMoreTraffic(draft) || hasMoreThreads)) {
                draft.warnings.add(new PlanDoubt.OfRecording(note));
            } else if (!hasMoreTraffic(draft)) {
                draft.doubts.add(draft.isRefused() ? 1 : 0, new Doubt.OfTrace(note));
            }
        }
        if (draft.forecast.design.limits().stream().anyMatch(limit -> limit.kind() == PoolKind.HIKARI)) {
            draft.assumptions.add(PlanDoubt.Plain.FIXED_HOLDS);
        }
        if (recording.dependencies() != null && recording.dependencies().hasOtherUsers()) {
            draft.assumptions.add(PlanDoubt.Plain.OTHER_USERS_GROW);
        }
    }

    /**
     * Adds the notes on cores. If their number is unknown, a plan may still count on one core, and on as many as the
     * recorded traffic used.
     */
    private void addCores(Draft draft, RecordedJobs jobs) {
        jobs.assumedCores().ifPresent(cores -> draft.assumptions.add(new PlanDoubt.RecordedOnCores(cores)));
        jobs.cpuShareOnUnknownCores().ifPresent(share -> {
            double needed = share * draft.forecast.offered();
            if (needed > 1 && scenario.get(PlanKeys.GROWTH) > 1) {
                draft.doubts.add(new PlanDoubt.CoresUnknown(needed));
            } else if (share * draft.described().orElse(jobs.recording.workers()) > 1) {
                draft.warnings.add(new PlanDoubt.Further(new PlanDoubt.CoresUnknown(needed)));
            }
        });
    }
}
