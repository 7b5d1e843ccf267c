package dev.skua.workloads;

import org.jspecify.annotations.Nullable;

/**
 * What a recording knows beyond a trace. Times are in seconds, and the jobs in no order but the same in each array.
 *
 * @param workers the pool's size; for one that had none, the most jobs that ran at once in one replica
 * @param cores those of the process, if the recording states them; the fewest, if it joins several
 * @param cpuTimes null if most jobs have none; those that have none get the others' share of their run time
 * @param replicas which instance of the service ran each job, counted from 0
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
        int[] replicas) {}
