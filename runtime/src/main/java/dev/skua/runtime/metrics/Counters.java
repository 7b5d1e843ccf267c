package dev.skua.runtime.metrics;

/**
 * The indices of a worker's counts, which are a plain array. Only the worker adds to it, and an increment is no call,
 * so it cannot overflow the stack. Other threads read recent values, which together are not of one instant.
 */
public final class Counters {
    /** Unused cells on each side, which keep other objects off the counts' cache lines. */
    private static final int PAD = 8;

    /** A correction to the number of submitted jobs, most of which the queues count as they are added. */
    public static final int SUBMITTED = PAD;
    /**
     * Summed over the pool, the number of spent entries in the queues of jobs. Whoever claims a queued future without
     * taking its entry adds one, and whoever drops such an entry takes one off.
     */
    public static final int SPENT = PAD + 1;

    public static final int COMPLETED = PAD + 2;
    public static final int FAILED = PAD + 3;
    public static final int STEALS = PAD + 4;
    public static final int EMPTY_STEALS = PAD + 5;
    public static final int LOST_STEALS = PAD + 6;
    public static final int TASKS_STOLEN = PAD + 7;
    public static final int REMOTE_STEALS = PAD + 8;
    public static final int PARKS = PAD + 9;
    /**
     * Shows that the queues move. It goes up when a task ends that a worker took at its turn, though not for each of a
     * run of jobs from one queue.
     */
    public static final int TURNS_ENDED = PAD + 10;

    public static final int REJECTED = PAD + 11;

    /** No worker adds to this one. It is filled in from the lengths of the queues. */
    public static final int WAITING = PAD + 12;

    private Counters() {}

    public static long[] newCounts() {
        return new long[WAITING + 1 + PAD];
    }

    public static void addTo(long[] sums, long[] counts) {
        for (int counter = SUBMITTED; counter <= WAITING; counter++) {
            sums[counter] += counts[counter];
        }
    }
}
