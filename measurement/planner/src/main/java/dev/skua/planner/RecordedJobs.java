package dev.skua.planner;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.Goals;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.replay.Cores;
import dev.skua.planner.replay.Design;
import dev.skua.planner.replay.Replicas;
import dev.skua.planner.sizing.Forecast;
import dev.skua.planner.traffic.Jobs;
import dev.skua.workloads.Recording;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.jspecify.annotations.Nullable;

/** The jobs of a recording, with the waits for a core taken out of their run times where the cores are known. */
final class RecordedJobs {
    final Recording recording;

    /** A job's id is its place in the recording. */
    final Jobs jobs;

    private final Scenario scenario;
    private final Cores.@Nullable Split split;

    RecordedJobs(Scenario scenario, Recording recording, boolean hasSizes) {
        this.scenario = scenario;
        this.recording = recording;
        Double cores = recording.cores() != null
                ? Double.valueOf(recording.cores())
                : givenCores().orElse(null);
        Cores.Split known =
                cores == null || recording.cpuTimes() == null || !hasSizes ? null : Cores.split(recording, cores);
        split = known;
        Jobs.Builder all = new Jobs.Builder(recording.waits().length);
        for (int id = 0; id < recording.waits().length; id++) {
            all.accept(
                    recording.submissions()[id],
                    known == null
                            ? recording.responses()[id] - recording.waits()[id]
                            : known.stages().size(id),
                    id);
        }
        jobs = all.build();
    }

    private Optional<Double> givenCores() {
        return scenario.isGiven(PlanKeys.CORES) ? scenario.find(PlanKeys.CORES) : Optional.empty();
    }

    /** The cores to plan some of these jobs on; null if they play no part. */
    @Nullable
    Cores plannedCores(Jobs some) {
        Integer stated = recording.cores();
        return split == null
                ? null
                : Cores.of(givenCores().orElse(stated == null ? split.recordedCores() : stated), split.stages(), some);
    }

    /** The number of cores on which the jobs are taken to have been recorded, if the recording does not state it. */
    Optional<Double> assumedCores() {
        return Optional.ofNullable(split)
                .filter(known -> recording.cores() == null)
                .map(Cores.Split::recordedCores);
    }

    /** The cores that the plan counts on because the recording states them, if its jobs were too fast for so few. */
    Optional<Integer> exceededCores() {
        return Optional.ofNullable(recording.cores())
                .filter(stated -> split != null
                        && split.recordedCores() > stated
                        && givenCores().isEmpty());
    }

    /** The part of the run times that was CPU time, if that is known and the cores are not. */
    Optional<Double> cpuShareOnUnknownCores() {
        return Optional.ofNullable(recording.cpuTimes())
                .filter(times -> split == null)
                .map(times -> StatUtils.sum(times) / (jobs.jobs() * jobs.meanSize()));
    }

    /** Replays some of the jobs on the pool that served them. */
    PlanFigures.Replay replay(Jobs some, Deadline deadline) {
        Design design = new Design(
                2,
                scenario.seconds(Keys.WAKE_COST),
                scenario.seconds(Keys.STEAL_COST),
                0,
                Replicas.asRecorded(recording, some),
                split == null ? null : Cores.of(split.recordedCores(), split.stages(), some));
        Forecast forecast = new Forecast(some, design, Goals.of(scenario).overall(), deadline);
        int workers = Math.min(recording.workers(), Math.min(design.mostWorkers(), some.jobs()));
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
