package dev.skua.runtime.elastic;

/**
 * How many blocked workers an elastic pool should expect, so that it need not find each blocked job anew. That is the
 * most that the watcher has seen in the last half second to one second.
 *
 * <p>A <em>leaf</em> is a blocked job that has no task waiting or running in the pool, and so waits for something else.
 * Only leaves show that more threads would get more done. A job that waits for its children counts only beside a leaf,
 * or else a tree of such jobs would be run breadth first, on a thread for each.
 */
final class Demand {
    private static final long WINDOW_NANOS = 500_000_000;
    /** A call often goes through a few jobs that each wait for the next. */
    private static final int JOBS_PER_LEAF = 4;
    /** While cores are idle, the pool grows by one part in so many at each look. So it overshoots by no more. */
    private static final int GROWTH_ONE_IN = 4;

    private long windowStartNanos;
    private int mostInWindow;
    private int mostInLastWindow;

    /**
     * Takes the counts of one look.
     *
     * @param wantsMore whether tasks wait while fewer threads compute than the pool has workers
     */
    void update(long now, int blocked, int leaves, boolean wantsMore) {
        if (expected() == 0 || now - windowStartNanos >= WINDOW_NANOS) {
            windowStartNanos = now;
            mostInLastWindow = mostInWindow;
            mostInWindow = 0;
        }
        int seen = Math.min(blocked, JOBS_PER_LEAF * leaves);
        mostInWindow = Math.max(mostInWindow, seen + (wantsMore ? seen / GROWTH_ONE_IN : 0));
    }

    int expected() {
        return Math.max(mostInWindow, mostInLastWindow);
    }

    void forget() {
        mostInWindow = 0;
        mostInLastWindow = 0;
    }
}
