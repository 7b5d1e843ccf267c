package dev.skua.simulator.plan;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.Words;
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

    List<String> assumptions() {
        List<String> all = new ArrayList<>();
        all.add(
                "Run times stay the same whatever the pool's size. They do not if the jobs compete for cores, a lock or a database");
        if (trace.filter(Trace::hasSizes).isPresent() && recording.isEmpty()) {
            all.add("The trace's sizes are run times. If they include a wait for a worker, the plan is too large");
        }
        if (spread > 0) {
            all.add("Each job arrived at a random time within " + Words.millis(1e3 * spread)
                    + " of its stamp; --spread changes that");
        }
        if (trace.isPresent()) {
            all.add("More traffic means that the same jobs come faster, so bursts get denser and not larger");
        }
        return all;
    }

    List<String> warnings(OptionalInt workers) {
        List<String> all = new ArrayList<>();
        if (isClosed) {
            all.add(
                    "This looks like a closed loop, whose arrivals wait for answers. Another pool would get other arrivals, and independent clients would come in worse bursts");
        }
        replay.ifPresent(
                own -> goals.stream()
                        .filter(goal -> Math.abs(goal.metric().millisOf(own.simulatedResponse())
                                                / goal.metric().millisOf(own.recordedResponse())
                                        - 1)
                                > REPLAY_ERROR)
                        .forEach(
                                goal -> all.add(
                                        "The replay's " + goal.metric() + " is "
                                                + Words.millis(goal.metric().millisOf(own.simulatedResponse()))
                                                + " and the recording's "
                                                + Words.millis(goal.metric().millisOf(own.recordedResponse()))
                                                + ", so the plan may be as far off. Pauses, a full CPU or missing jobs can do that; for short jobs, see --wake-cost")));
        cpuShortage(workers).ifPresent(all::add);
        if (Doubts.hasWildMean(scenario.get(Keys.SERVICE))) {
            all.add(
                    "Under this Pareto law the mean responses rest on jobs too rare to simulate, and may be far too low");
        }
        trace.ifPresent(jobs -> goals.forEach(goal -> goal.metric()
                .quantile()
                .filter(quantile -> quantile.tail * jobs.jobs() < LEAST_BEYOND)
                .ifPresent(quantile -> all.add(jobs.jobs() + " jobs say little of the service's " + goal.metric()
                        + "; that takes " + Math.round(LEAST_BEYOND / quantile.tail) + " or more"))));
        trace.ifPresent(jobs -> jobs.source().notes().stream()
                .filter(note -> recording.isPresent())
                .forEach(note -> all.add(Words.capitalized(note))));
        if (spread == 0
                && !scenario.isGiven(PlanKeys.SPREAD)
                && trace.filter(Caveats::hasManyTies).isPresent()) {
            all.add(
                    "Many jobs share a stamp, and are taken to have come at once. If the clock was coarse, give its step with --spread");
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
    Optional<String> flaw() {
        if (overfillsCores()) {
            return Optional.of("the jobs would need more CPU time than there is");
        }
        return scenario.isGiven(PlanKeys.MEAN) && Doubts.hasWildMean(scenario.get(Keys.SERVICE))
                ? Optional.of("under this Pareto law a simulated mean cannot be trusted; plan for a quantile")
                : Optional.empty();
    }

    private boolean overfillsCores() {
        return cpuShare() * traffic.offered() > scenario.get(PlanKeys.CORES);
    }

    private double cpuShare() {
        return recording.map(Recording::cpuShare).orElse(0.0);
    }

    private Optional<String> cpuShortage(OptionalInt workers) {
        double cores = scenario.get(PlanKeys.CORES);
        String given = (scenario.isGiven(PlanKeys.CORES) ? "--cores is " : "this host has ")
                + Words.of(cores)
                + (scenario.isGiven(PlanKeys.CORES) ? "" : " (see --cores)");
        if (overfillsCores()) {
            return Optional.of(Words.format(
                    "The recorded CPU time would take %.3g cores on average, and %s. More workers will not help",
                    cpuShare() * traffic.offered(), given));
        }
        return cpuShare() * workers.orElse(0) > cores
                ? Optional.of(Words.format(
                        "When all workers are busy, the recorded CPU time would take %.3g cores, and %s. Jobs would then run longer",
                        cpuShare() * workers.orElse(0), given))
                : Optional.empty();
    }
}
