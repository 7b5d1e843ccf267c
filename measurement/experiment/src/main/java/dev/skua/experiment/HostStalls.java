package dev.skua.experiment;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The times at which the host kept each thread of a live run from running, so that the run's {@link Twin} can simulate
 * the same stalls. Times are in mean service times. Immutable.
 */
public final class HostStalls {
    public static final HostStalls NONE = new HostStalls(new double[0][], false, false);

    private final double[][] bounds;
    private final boolean hasSubmitter;
    private final boolean pausesWork;

    /**
     * Keeps the arrays without copying them.
     *
     * @param bounds for each thread, the start and the end of each stall, strictly rising
     * @param hasSubmitter whether the last thread is the submitter, which releases all arrivals and is not a worker
     * @param pausesWork whether a task is an amount of work, which a stall holds up. Otherwise a task lasts until a
     *     fixed time, as a sleep does.
     */
    public HostStalls(double[][] bounds, boolean hasSubmitter, boolean pausesWork) {
        this.bounds = bounds;
        this.hasSubmitter = hasSubmitter;
        this.pausesWork = pausesWork;
    }

    /**
     * When a thread does what is due at {@code time}: at that time or, if it is stalled then, at the end of the stall.
     */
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

    /** When a task of this length ends if it is due to start at {@code start}, allowing for the worker's stalls. */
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

    /** The sum of the squared lengths of a thread's stalls, averaged over the threads that release arrivals. */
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
