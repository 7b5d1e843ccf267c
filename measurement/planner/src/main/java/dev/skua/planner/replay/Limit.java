package dev.skua.planner.replay;

import dev.skua.workloads.PoolKind;

/**
 * A connection pool or another thread pool of each replica, for whose units the jobs wait in line.
 *
 * @param share how long the jobs hold a unit, over their sizes
 * @param atOnce the most units that a job holds at once, counting one job that it waits for
 * @param breaksCycle whether it must never run out, since jobs take it and another limit in opposite orders
 */
public record Limit(String name, PoolKind kind, int size, double share, int atOnce, boolean breaksCycle) {
    /** The size of a limit for which nobody waits. */
    public static final int LIFTED = Integer.MAX_VALUE;

    public Limit withSize(int other) {
        return new Limit(name, kind, other, share, atOnce, breaksCycle);
    }

    /**
     * The least size at which this many concurrent jobs cannot deadlock, each waiting for its last unit. For example,
     * 10 jobs that each hold 2 connections at once need 11.
     */
    public long safeSize(int jobs) {
        return breaksCycle ? (long) jobs * atOnce : (long) jobs * Math.max(0, atOnce - 1) + 1;
    }
}
