package dev.skua.simulator.plan;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.plan.ClosedLoop;
import dev.skua.experiment.plan.PlanKeys;
import dev.skua.experiment.plan.TracedTraffic;
import dev.skua.experiment.plan.Traffic;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TraceKeys;
import dev.skua.experiment.stats.TimeSeries;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Trace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** How far a plan's jobs can be trusted to stand for the service. */
final class Caveats {
    /** A replay that is further than this from the recording is warned of. */
    private static final double REPLAY_ERROR = 0.1;

    /** A quantile with fewer jobs beyond it is mostly luck. */
    private static final int LEAST_BEYOND = 20;

    private final Scenario scenario;
    private final Traffic traffic;
    private final List<Goal> goals;
    private final Optional<Trace> trace;
    private final Optional<Recording> recording;
    private final double spread;
    private final boolean isClosed;

    /** The recording at its own pool size. */
    final Optional<PlanFigures.Replay> replay;

    Caveats(Scenario scenario, Traffic traffic) {
        this.scenario = scenario;
        this.traffic = traffic;
        goals = PlanKeys.goals(scenario);
        trace = TraceKeys.read(scenario);
        recording = trace.flatMap(Trace::recording);
        spread = trace.map(jobs -> TracedTraffic.spread(scenario, jobs)).orElse(0.0);
        Optional<TracedTraffic> own = trace.filter(Trace::hasSizes).map(TracedTraffic::asRecorded);
        replay = recording.flatMap(pool -> own.map(jobs -> replay(pool, jobs)));
        isClosed = recording
                .map(pool -> ClosedLoop.seemsSo(pool.submissions(), pool.responses()))
                .orElseGet(() -> spread == 0 && own.filter(Caveats::seemsClosed).isPresent());
    }

    private static boolean seemsClosed(TracedTraffic jobs) {
        DoubleStream.Builder arrivals = DoubleStream.builder();
        DoubleStream.Builder sizes = DoubleStream.builder();
        jobs.play(0, (arrival, size) -> {
            arrivals.add(arrival);
            sizes.add(size);
        });
        return ClosedLoop.seemsSo(arrivals.build().toArray(), sizes.build().toArray());
    }

    private PlanFigures.Replay replay(Recording pool, TracedTraffic jobs) {
        Forecast forecast = new Forecast(jobs, Design.of(scenario).sharing(), goals, Deadline.of(scenario));
        int workers = Math.min(pool.workers(), jobs.jobs());
        return new PlanFigures.Replay(
                pool.workers(),
                latency(pool.waits(), forecast.unit),
                forecast.waits(workers),
                latency(pool.responses(), forecast.unit),
                forecast.response(workers, 1));
    }

    private static Latency latency(double[] seconds, double unit) {
        TimeSeries series = new TimeSeries();
        Arrays.stream(seconds).forEach(time -> series.record(0.5, time / unit));
        return Latency.of(series.summarize(0, 1).orElseThrow().estimate(), unit);
    }

    List<Doubt> assumptions() {
        List<Doubt> all = new ArrayList<>();
        all.add(PlanDoubt.Plain.FIXED_RUN_TIMES);
        if (trace.filter(Trace::hasSizes).isPresent() && recording.isEmpty()) {
            all.add(PlanDoubt.Plain.SIZES_ARE_RUN_TIMES);
        }
        if (spread > 0) {
            all.add(new PlanDoubt.SpreadArrivals(1e3 * spread));
        }
        if (trace.isPresent()) {
            all.add(PlanDoubt.Plain.GROWTH_BY_SPEED);
        }
        return all;
    }

    List<Doubt> warnings(OptionalInt workers) {
        List<Doubt> all = new ArrayList<>();
        if (isClosed) {
            all.add(PlanDoubt.Plain.CLOSED_LOOP);
        }
        replay.ifPresent(own -> goals.stream()
                .filter(goal -> Math.abs(goal.metric().millisOf(own.simulatedResponse())
                                        / goal.metric().millisOf(own.recordedResponse())
                                - 1)
                        > REPLAY_ERROR)
                .forEach(goal -> all.add(new PlanDoubt.ReplayDiffers(
                        goal.metric().toString(),
                        goal.metric().millisOf(own.simulatedResponse()),
                        goal.metric().millisOf(own.recordedResponse())))));
        cpuShortage(workers).ifPresent(all::add);
        if (Doubts.hasWildMean(scenario.get(Keys.SERVICE))) {
            all.add(PlanDoubt.Plain.RARE_JOBS_IN_MEAN);
        }
        trace.ifPresent(jobs -> goals.forEach(goal -> goal.metric()
                .quantile()
                .filter(quantile -> quantile.tail * jobs.jobs() < LEAST_BEYOND)
                .ifPresent(quantile -> all.add(new PlanDoubt.FewJobsForQuantile(
                        jobs.jobs(), goal.metric().toString(), Math.round(LEAST_BEYOND / quantile.tail))))));
        trace.ifPresent(jobs -> jobs.source().notes().stream()
                .filter(note -> recording.isPresent())
                .forEach(note -> all.add(new PlanDoubt.OfRecording(note))));
        if (spread == 0
                && !scenario.isGiven(PlanKeys.SPREAD)
                && trace.filter(Caveats::hasManyTies).isPresent()) {
            all.add(PlanDoubt.Plain.SHARED_STAMPS);
        }
        return all;
    }

    private static boolean hasManyTies(Trace jobs) {
        return 4
                        * IntStream.range(1, jobs.jobs())
                                .filter(job -> jobs.time(job) == jobs.time(job - 1))
                                .count()
                > jobs.jobs();
    }

    /** Why no answer for these jobs can be quoted, if none can. */
    Optional<Doubt> flaw() {
        if (overfillsCores()) {
            return Optional.of(PlanDoubt.Plain.TOO_MUCH_CPU);
        }
        return scenario.isGiven(PlanKeys.MEAN) && Doubts.hasWildMean(scenario.get(Keys.SERVICE))
                ? Optional.of(PlanDoubt.Plain.WILD_MEAN)
                : Optional.empty();
    }

    private boolean overfillsCores() {
        return cpuShare() * traffic.offered() > scenario.get(PlanKeys.CORES);
    }

    private double cpuShare() {
        return recording.map(Recording::cpuShare).orElse(0.0);
    }

    private Optional<Doubt> cpuShortage(OptionalInt workers) {
        PlanDoubt.Cores cores = new PlanDoubt.Cores(scenario.get(PlanKeys.CORES), scenario.isGiven(PlanKeys.CORES));
        if (overfillsCores()) {
            return Optional.of(new PlanDoubt.CoresOverfilled(cpuShare() * traffic.offered(), cores));
        }
        double whenBusy = cpuShare() * workers.orElse(0);
        return whenBusy > cores.count()
                ? Optional.of(new PlanDoubt.CoresShortWhenBusy(whenBusy, cores))
                : Optional.empty();
    }
}
