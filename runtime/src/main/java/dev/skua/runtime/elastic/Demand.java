package dev.skua.runtime.elastic;

/**
 * How many blocked workers an elastic pool should expect, so that it need not find each blocked job anew. That is the
 * most that the watcher has seen in the last half second to one second.
 *
 * <p>Only leaves count, as {@link Survey} defines them, and the jobs that wait for one. If every job that waits for its
 * children counted, a tree of them would be run breadth first, on a thread for each.
 */
final class Demand {
    private static final long WINDOW_NANOS = 500_000_000;
    /**
     * While tasks wait, each look expects a quarter more blocked workers than it saw. So the pool overshoots by no more
     * than that.
     */
    private static final int GROWTH_ONE_IN = 4;

    private long windowStartNanos;
    private int mostInWindow;
    private int mostInLastWindow;

    /**
     * Takes the counts of one look. While the cores are in use, threads that have been blocked for long give no reason
     * to grow, since the new threads would most likely compute.
     */
    void update(long now, Survey survey, boolean tasksWait) {
        if (expected() == 0 || now - windowStartNanos >= WINDOW_NANOS) {
            windowStartNanos = now;
            mostInLastWindow = mostInWindow;
            mostInWindow = 0;
        }
        int seen = survey.needed();
        int growth = (survey.hasIdleCores() ? seen : survey.neededBriefly()) / GROWTH_ONE_IN;
        mostInWindow = Math.max(mostInWindow, seen + (tasksWait ? growth : 0));
    }

    int expected() {
        return Math.max(mostInWindow, mostInLastWindow);
    }

    void forget() {
        mostInWindow = 0;
        mostInLastWindow = 0;
    }
}
