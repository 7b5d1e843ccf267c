package dev.skua.planner.replay;

import dev.skua.planner.traffic.Jobs;
import dev.skua.workloads.Recording;
import dev.skua.workloads.Stages;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * The cores of each replica, and what the jobs need of them.
 *
 * @param cpuShare the jobs' time on a core, over their sizes
 */
public record Cores(double count, double cpuShare) {
    /**
     * If the jobs would end later than recorded by more than this share of their run times, the service must have had
     * more cores than were tried.
     */
    private static final double MOST_OVERSHOOT = 0.05;

    /** What a recording's jobs do, and on how many cores they were taken to have done it. */
    public record Split(Stages stages, double recordedCores) {}

    /**
     * Splits recorded run times into stages. A run time holds the job's CPU time, its waits for a core, and its other waits.
     * Each job is taken to have computed first. Its recorded start then fixes when it had done so on the shared cores, and
     * the rest of its run time is a wait that no number of cores shortens.
     *
     * @param workers the size of the recorded pool
     * @param cores those that the service had; more are assumed if the recording is too fast for so few
     */
    public static Split split(Recording.Work work, int workers, double cores) {
        Stages computations = Stages.of(Stages.Kind.COMPUTE, work.cpuTimes());
        double[] runTimes = IntStream.range(0, computations.jobs())
                .mapToDouble(work.stages()::ownTime)
                .toArray();
        double allowed = MOST_OVERSHOOT * StatUtils.sum(runTimes);
        int threads =
                workers + work.limits().stream().mapToInt(Recording.Limit::size).sum();
        for (double tried = cores; ; tried = Math.floor(Math.max(tried + 1, 1.25 * tried))) {
            double[] rests = MathArrays.ebeSubtract(runTimes, timesToCompute(work, threads, computations, tried));
            if (tried >= runTimes.length
                    || -Arrays.stream(rests).filter(rest -> rest < 0).sum() <= allowed) {
                return new Split(work.stages().divided(work.cpuTimes(), rests), tried);
            }
        }
    }

    /**
     * How long each job, by its id, takes to get its CPU time on this many shared cores. Each job starts at its
     * recorded time, whether or not the recorded pool would have a worker for it.
     */
    private static double[] timesToCompute(Recording.Work work, int threads, Stages computations, double cores) {
        int jobs = computations.jobs();
        Jobs.Builder starts = new Jobs.Builder(jobs);
        // The size plays no part in a replay of stages, so it can carry the id to the sink.
        IntStream.range(0, jobs).forEach(id -> starts.accept(work.starts()[id], id, id));
        Jobs started = starts.build();
        double[] times = new double[jobs];
        Design design = new Design(
                2,
                0,
                0,
                0,
                Replicas.asRecorded(work.replicas(), started),
                new Resources(computations, new Cores(cores, 1), List.of()),
                null);
        // Where too few cores are tried, jobs pile up. Their waits then count, and show that as well.
        design.replay(started, 0, 4 * threads, (start, wait, response, id) -> times[(int) id] = response);
        return times;
    }
}
