package dev.skua.planner.replay;

import dev.skua.workloads.PoolKind;

/**
 * A connection pool or another thread pool of each replica, for whose units the jobs wait in line.
 *
 * @param share how long the jobs hold a unit, over their sizes
 */
public record Limit(String name, PoolKind kind, int size, double share) {
    /** The size of a limit for which nobody waits. */
    public static final int LIFTED = Integer.MAX_VALUE;

    public Limit withSize(int other) {
        return new Limit(name, kind, other, share);
    }
}
