package dev.skua.planner.replay;

import dev.skua.planner.traffic.Jobs;
import dev.skua.workloads.Recording;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;

/**
 * The cores of each replica, and what the jobs need of them.
 *
 * @param cpuShare the part of the jobs' sizes that is time on a core
 */
public record Cores(double count, Stages stages, double cpuShare) {
    /** A recording whose jobs would end later than they did, by this share of their run times, had more cores. */
    private static final double MOST_OVERSHOOT = 0.05;

    /** The cores for jobs that have the sizes of their stages. */
    public static Cores of(double count, Stages stages, Jobs jobs) {
        double cpuTime = IntStream.range(0, jobs.jobs())
                .mapToDouble(job -> stages.cpuTime(jobs.id(job)))
                .sum();
        return new Cores(count, stages, cpuTime / (jobs.jobs() * jobs.meanSize()));
    }

    /** What a recording's jobs do, and on how many cores they were taken to have done it. */
    public record Split(Stages stages, double recordedCores) {}

    /**
     * Splits recorded run times into stages. A run time holds the job's CPU time, its waits for a core, and its other waits.
     * Each job is taken to have computed first. Its recorded start then fixes when it had done so on the shared cores, and
     * the rest of its run time is a wait that no number of cores shortens.
     *
     * @param cores those that the service had; more are assumed if the recording is too fast for so few
     */
    public static Split split(Recording recording, double cores) {
        double[] cpuTimes = Objects.requireNonNull(recording.cpuTimes());
        Stages.Builder computing = new Stages.Builder();
        Arrays.stream(cpuTimes)
                .forEach(time -> computing.add(Stages.Kind.COMPUTE, time).endJob());
        Stages computations = computing.build();
        double[] runTimes = MathArrays.ebeSubtract(recording.responses(), recording.waits());
        double allowed = MOST_OVERSHOOT * StatUtils.sum(runTimes);
        for (double tried = cores; ; tried = Math.floor(Math.max(tried + 1, 1.25 * tried))) {
            double[] rests = MathArrays.ebeSubtract(runTimes, timesToCompute(recording, computations, tried));
            if (tried >= cpuTimes.length
                    || -Arrays.stream(rests).filter(rest -> rest < 0).sum() <= allowed) {
                Stages.Builder stages = new Stages.Builder();
                for (int id = 0; id < rests.length; id++) {
                    stages.add(Stages.Kind.COMPUTE, cpuTimes[id])
                            .add(Stages.Kind.WAIT, rests[id])
                            .endJob();
                }
                return new Split(stages.build(), tried);
            }
        }
    }

    /** By id. Each job starts when it did, whether or not the recorded pool would have a worker for it. */
    private static double[] timesToCompute(Recording recording, Stages computations, double cores) {
        int jobs = recording.waits().length;
        Jobs.Builder starts = new Jobs.Builder(jobs);
        // The size plays no part in a replay of stages, so it can carry the id to the sink.
        IntStream.range(0, jobs)
                .forEach(id ->
                        starts.accept(recording.submissions()[id] + recording.waits()[id], id, id));
        Jobs started = starts.build();
        double[] times = new double[jobs];
        Design design =
                new Design(2, 0, 0, 0, Replicas.asRecorded(recording, started), new Cores(cores, computations, 1));
        // Where too few cores are tried, jobs pile up. Their waits then count, and show that as well.
        design.replay(started, 0, 4 * recording.workers(), (start, wait, response, id) -> times[(int) id] = response);
        return times;
    }
}
