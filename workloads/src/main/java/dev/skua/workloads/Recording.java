package dev.skua.workloads;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a recording knows beyond a trace. Times are in seconds, and the jobs in no order but the same in each array.
 *
 * @param workers the pool's size; for one that had none, the most jobs that ran at once in one replica
 * @param cores those of the process, if the recording states them; the fewest, if it joins several
 * @param cpuTimes null if most jobs have none; those that have none get the others' share of their run time
 * @param replicas which instance of the service ran each job, counted from 0
 * @param server null unless the agent made the recording
 * @param dependencies null if the jobs use no connections and wait for no other pool, as far as the recording shows
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and nobody writes the arrays.
public record Recording(
        String pool,
        int workers,
        @Nullable Integer cores,
        double[] submissions,
        double[] waits,
        double[] responses,
        double @Nullable [] cpuTimes,
        int[] replicas,
        @Nullable Server server,
        @Nullable Work dependencies) {
    /**
     * What kind of pool it is. The other components concern Jetty.
     *
     * @param ownThreads the acceptors and the selectors, which are threads of the pool and run no jobs
     * @param reservedThreads the setting of that name; negative if Jetty chooses it from the size and the cores
     * @param boundsReserveRequests whether no more requests for a reserved thread are queued than there may be such threads
     */
    public record Server(PoolKind kind, int ownThreads, int reservedThreads, boolean boundsReserveRequests) {}

    /** A connection pool that the jobs use, or a thread pool whose jobs they wait for. */
    public record Limit(String name, PoolKind kind, int size) {}

    /**
     * The stages of the pool's jobs and of the work that they depend on. The pool's jobs come first, with their indexes
     * in the recording as ids; jobs of other pools follow. All of a job's own time is of the kind {@code WAIT}, and
     * excludes its waits for a limit or for another job.
     *
     * @param starts when each began to run
     * @param hasOtherUsers whether work that the pool's jobs do not wait for uses the limits too
     */
    public record Work(
            Stages stages,
            double[] starts,
            double[] cpuTimes,
            int[] replicas,
            List<Limit> limits,
            boolean hasOtherUsers) {}

    /** The dependencies, or else each job as one stage. */
    public Work work() {
        if (dependencies != null) {
            return dependencies;
        }
        double[] runs = new double[waits.length];
        Arrays.setAll(runs, job -> responses[job] - waits[job]);
        return new Work(
                Stages.of(Stages.Kind.WAIT, runs),
                IntStream.range(0, runs.length)
                        .mapToDouble(job -> submissions[job] + waits[job])
                        .toArray(),
                cpuTimes == null ? new double[runs.length] : cpuTimes,
                replicas,
                List.of(),
                false);
    }
}
