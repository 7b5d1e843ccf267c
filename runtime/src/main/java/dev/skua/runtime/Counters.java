package dev.skua.runtime;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;

/** One worker's counts. Only the thread that holds its station writes them, so an update is a plain add. */
final class Counters {
    static final int SUBMITTED = 0;
    static final int COMPLETED = 1;
    static final int FAILED = 2;
    static final int STEALS = 3;
    static final int EMPTY_STEALS = 4;
    static final int LOST_STEALS = 5;
    static final int TASKS_STOLEN = 6;
    static final int REMOTE_STEALS = 7;
    static final int PARKS = 8;
    static final int COUNT = 9;

    /** Unused cells on each side, which keep other objects off the counts' cache lines. */
    private static final int PAD = 8;

    private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(long[].class);

    private final long[] cells = new long[COUNT + 2 * PAD];

    void add(int counter, long amount) {
        // The deque operations around this write publish it.
        cells[PAD + counter] += amount;
    }

    /** For the writer itself. */
    long own(int counter) {
        return cells[PAD + counter];
    }

    long get(int counter) {
        return (long) CELL.getOpaque(cells, PAD + counter);
    }

    /** A copy for any thread. Each count is recent; together they are not one instant. */
    long[] read() {
        long[] copy = new long[COUNT];
        Arrays.setAll(copy, this::get);
        return copy;
    }
}
