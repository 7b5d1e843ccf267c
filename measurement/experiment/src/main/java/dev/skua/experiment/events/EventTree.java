package dev.skua.experiment.events;

import java.util.Arrays;

/** The earliest of a fixed number of timers, as a tournament tree: setting one takes one pass from leaf to root. */
public final class EventTree {
    private final int leaves;

    /** The times as raw bits. No time is negative, so the bits sort as the times do, and compare without a branch. */
    private final long[] times;

    private final int[] winners;

    public EventTree(int timers) {
        leaves = Integer.highestOneBit(2 * timers - 1);
        times = new long[2 * leaves];
        winners = new int[2 * leaves];
        Arrays.fill(times, Double.doubleToRawLongBits(Double.POSITIVE_INFINITY));
    }

    public void set(int timer, double time) {
        set(timer, time, time);
    }

    /** Sets the timer to the earlier of two times. */
    public void set(int timer, double time, double otherTime) {
        long best = Double.doubleToRawLongBits(time);
        long earlier = Double.doubleToRawLongBits(otherTime) - best;
        best += earlier & (earlier >> 63);
        int winner = timer;
        int node = leaves + timer;
        times[node] = best;
        winners[node] = winner;
        while (node > 1) {
            long lead = times[node ^ 1] - best;
            long siblingWins = lead >> 63;
            best += lead & siblingWins;
            winner ^= (winner ^ winners[node ^ 1]) & (int) siblingWins;
            node >>= 1;
            times[node] = best;
            winners[node] = winner;
        }
    }

    public int first() {
        return winners[1];
    }

    public double firstTime() {
        return Double.longBitsToDouble(times[1]);
    }
}
