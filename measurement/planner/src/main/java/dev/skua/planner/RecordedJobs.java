package dev.skua.planner;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.Words;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.Goals;
import dev.skua.planner.question.LimitSizes;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.replay.Cores;
import dev.skua.planner.replay.Cycles;
import dev.skua.planner.replay.Design;
import dev.skua.planner.replay.JettyThreads;
import dev.skua.planner.replay.Limit;
import dev.skua.planner.replay.Replicas;
import dev.skua.planner.replay.Resources;
import dev.skua.planner.sizing.Forecast;
import dev.skua.planner.traffic.Jobs;
import dev.skua.workloads.PoolKind;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Stages;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The jobs of a recording, with their waits for limits subtracted. If the number of cores is known, their waits for a
 * core are subtracted too.
 */
final class RecordedJobs {
    final Recording recording;

    /** A job's id is its place in the recording. */
    final Jobs jobs;

    private final Scenario scenario;
    private final Cores.@Nullable Split split;
    private final Stages stages;
    private final Stages.Needs needs;
    private final List<Recording.Limit> limits;
    private final double cpuTime;

    RecordedJobs(Scenario scenario, Recording recording, boolean hasSizes) {
        this.scenario = scenario;
        this.recording = recording;
        Double cores = recording.cores() != null
                ? Double.valueOf(recording.cores())
                : givenCores().orElse(null);
        Recording.Work work = recording.work();
        split = cores == null || recording.cpuTimes() == null || !hasSizes
                ? null
                : Cores.split(work, recording.workers(), cores);
        stages = split == null ? work.stages() : split.stages();
        needs = stages.needs(work.limits().size());
        limits = hasSizes ? work.limits() : List.of();
        cpuTime = Arrays.stream(work.cpuTimes()).sum();
        Jobs.Builder all = new Jobs.Builder(recording.waits().length);
        for (int id = 0; id < recording.waits().length; id++) {
            all.accept(recording.submissions()[id], needs.sizes()[id], id);
        }
        jobs = all.build();
    }

    private Optional<Double> givenCores() {
        return scenario.isGiven(PlanKeys.CORES) ? scenario.find(PlanKeys.CORES) : Optional.empty();
    }

    /** The cores and limits that the plan assumes for this subset of the jobs; null if the jobs compete for neither. */
    @Nullable
    Resources planned(Jobs some) {
        Integer stated = recording.cores();
        return resources(
                some,
                givenCores().orElse(stated != null ? stated : split == null ? 0 : split.recordedCores()),
                LimitSizes.of(scenario, limits));
    }

    private @Nullable Resources resources(Jobs some, double cores, List<Recording.Limit> sized) {
        if (split == null && limits.isEmpty()) {
            return null;
        }
        BitSet breakers = limits.isEmpty() ? new BitSet() : Cycles.breakers(stages, limits);
        return new Resources(
                stages,
                split == null ? null : new Cores(cores, share(some, needs.cpuTimes())),
                IntStream.range(0, sized.size())
                        .mapToObj(number -> new Limit(
                                sized.get(number).name(),
                                sized.get(number).kind(),
                                sized.get(number).size(),
                                share(some, needs.holdTimes()[number]),
                                stages.mostAtOnce(number),
                                breakers.get(number)))
                        .toList());
    }

    private static double share(Jobs some, double[] timesById) {
        return IntStream.range(0, some.jobs())
                        .mapToDouble(job -> timesById[some.id(job)])
                        .sum()
                / (some.jobs() * some.meanSize());
    }

    /** Null unless the agent recorded the pool. */
    PlanFigures.@Nullable Pool pool(Design design) {
        Recording.Server server = recording.server();
        return server == null
                ? null
                : new PlanFigures.Pool(
                        recording.pool(), Words.of(server.kind()), server.kind().setting, design.ownThreads());
    }

    /** Null unless the pool is Jetty's. */
    @Nullable
    JettyThreads plannedJetty() {
        return jetty(givenCores().map(cores -> (int) Math.ceil(cores)).orElse(recording.cores()));
    }

    private @Nullable JettyThreads jetty(@Nullable Integer cores) {
        Recording.Server server = recording.server();
        return server == null || server.kind() != PoolKind.JETTY
                ? null
                : new JettyThreads(server, Objects.requireNonNullElse(cores, 1));
    }

    /** The number of cores on which the jobs are taken to have been recorded, if the recording does not state it. */
    Optional<Double> assumedCores() {
        return Optional.ofNullable(split)
                .filter(known -> recording.cores() == null)
                .map(Cores.Split::recordedCores);
    }

    /**
     * The number of cores that the recording states, if the plan relies on it although the jobs ran faster than that
     * many cores allow.
     */
    Optional<Integer> exceededCores() {
        return Optional.ofNullable(recording.cores())
                .filter(stated -> split != null
                        && split.recordedCores() > stated
                        && givenCores().isEmpty());
    }

    /** The part of the run times that was CPU time, if that is known and the cores are not. */
    Optional<Double> cpuShareOnUnknownCores() {
        return recording.cpuTimes() == null || split != null
                ? Optional.empty()
                : Optional.of(cpuTime / (jobs.jobs() * jobs.meanSize()));
    }

    /** Replays some of the jobs on the pool that served them, under the limits that they had. */
    PlanFigures.Replay replay(Jobs some, Deadline deadline) {
        JettyThreads jetty = jetty(recording.cores());
        Design design = new Design(
                2,
                scenario.seconds(Keys.WAKE_COST),
                scenario.seconds(Keys.STEAL_COST),
                0,
                Replicas.asRecorded(recording.replicas(), some),
                resources(some, split == null ? 0 : split.recordedCores(), limits),
                jetty);
        Forecast forecast = new Forecast(some, design, Goals.of(scenario).overall(), deadline);
        int workers = Math.max(design.leastWorkers(), Math.min(recording.workers(), design.mostWorkers()));
        return new PlanFigures.Replay(
                recording.workers(),
                recorded(forecast, some, recording.waits()),
                forecast.waits(workers),
                recorded(forecast, some, recording.responses()),
                forecast.response(workers));
    }

    private static Latency recorded(Forecast forecast, Jobs some, double[] timesById) {
        return forecast.latencyOf(IntStream.range(0, some.jobs()).mapToDouble(job -> timesById[some.id(job)]));
    }
}
