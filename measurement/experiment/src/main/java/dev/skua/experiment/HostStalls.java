package dev.skua.experiment;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The times at which the host kept each thread of a live run from running, for its {@link Twin} to meet too. Times are in
 * mean service times. Immutable.
 */
public final class HostStalls {
    public static final HostStalls NONE = new HostStalls(new double[0][], false, false);

    private final double[][] bounds;
    private final boolean hasSubmitter;
    private final boolean pausesWork;

    /**
     * Takes over the arrays.
     *
     * @param bounds for each thread, the start and the end of each stall, strictly rising
     * @param hasSubmitter whether the last thread is no worker, and releases all arrivals
     * @param pausesWork whether a task is an amount of work, which a stall holds up. Otherwise it lasts until a time.
     */
    public HostStalls(double[][] bounds, boolean hasSubmitter, boolean pausesWork) {
        this.bounds = bounds;
        this.hasSubmitter = hasSubmitter;
        this.pausesWork = pausesWork;
    }

    /** The time at which a thread does what is due at {@code time}: then, or at the end of the stall that it is in. */
    public double resume(int thread, double time) {
        if (thread >= bounds.length) {
            return time;
        }
        int next = nextBound(thread, time);
        return next % 2 == 1 ? bounds[thread][next] : time;
    }

    private int nextBound(int thread, double time) {
        int found = Arrays.binarySearch(bounds[thread], time);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** When a job that arrives at a worker at {@code time} is handed to the pool. */
    public double release(int worker, double time) {
        return resume(hasSubmitter ? bounds.length - 1 : worker, time);
    }

    /** When a task of a length ends. */
    public double end(int worker, double start, double length) {
        if (!pausesWork) {
            return resume(worker, start + length);
        }
        double[] own = bounds[worker];
        double running = resume(worker, start);
        double end = running + length;
        for (int next = nextBound(worker, running); next < own.length && own[next] < end; next += 2) {
            end += own[next + 1] - own[next];
        }
        return end;
    }

    public long count() {
        return Arrays.stream(bounds).mapToLong(own -> own.length / 2).sum();
    }

    /** The length of the stalls, summed over the threads. */
    public double total() {
        return Arrays.stream(bounds).flatMapToDouble(HostStalls::lengths).sum();
    }

    /** The squared lengths of the stalls, summed, for the average thread that releases arrivals. */
    public double squaresPerReleaser() {
        return Arrays.stream(bounds, hasSubmitter ? bounds.length - 1 : 0, bounds.length)
                .mapToDouble(own -> lengths(own).map(length -> length * length).sum())
                .average()
                .orElse(0);
    }

    private static DoubleStream lengths(double[] own) {
        return IntStream.range(0, own.length / 2).mapToDouble(stall -> own[2 * stall + 1] - own[2 * stall]);
    }
}
