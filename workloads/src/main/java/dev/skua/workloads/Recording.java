package dev.skua.workloads;

import org.jspecify.annotations.Nullable;

/**
 * What a recording knows beyond a trace. Times are in seconds, and the jobs in no order.
 *
 * @param workers the pool's size; for one that had none, the most jobs that ran at once
 * @param cpuShare the part of the run times that was spent on a CPU, if that is known
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared, and nobody writes the arrays.
public record Recording(
        String pool,
        int workers,
        @Nullable Double cpuShare,
        double[] submissions,
        double[] waits,
        double[] responses) {}
