package dev.skua.runtime.metrics;

import java.util.concurrent.atomic.AtomicLongArray;

/** One set of counts. Either one thread alone calls {@link #add}, or any threads call {@link #addShared}. */
public final class Counters {
    public static final int SUBMITTED = 0;
    public static final int COMPLETED = 1;
    public static final int FAILED = 2;
    public static final int STEALS = 3;
    public static final int EMPTY_STEALS = 4;
    public static final int LOST_STEALS = 5;
    public static final int TASKS_STOLEN = 6;
    public static final int REMOTE_STEALS = 7;
    public static final int PARKS = 8;

    /** Never added to: it is read from the lengths of the queues, less {@link #SPENT}. */
    public static final int WAITING = 9;

    /** The entries of jobs that were cancelled or run in place, less those dropped. Only a pool's sum means anything. */
    public static final int SPENT = 10;

    public static final int COUNT = 11;

    /** Unused cells on each side, which keep other objects off the counts' cache lines. */
    private static final int PAD = 8;

    private final AtomicLongArray cells = new AtomicLongArray(COUNT + 2 * PAD);

    public Counters() {
        // The first call of each kind allocates, which a worker cannot afford on a full heap.
        add(SUBMITTED, 0);
        addShared(SUBMITTED, get(SUBMITTED));
    }

    public void add(int counter, long amount) {
        cells.setOpaque(PAD + counter, cells.getPlain(PAD + counter) + amount);
    }

    public void addShared(int counter, long amount) {
        cells.getAndAdd(PAD + counter, amount);
    }

    public long get(int counter) {
        return cells.getOpaque(PAD + counter);
    }

    /** Adds the counts to {@code sums}. Each count is recent; together they are not one instant. */
    public void addTo(long[] sums) {
        for (int counter = 0; counter < COUNT; counter++) {
            sums[counter] += get(counter);
        }
    }
}
