package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;

/** What the forks of one job have in common: the pool that may run them, and whether they should still start. */
public class Scope {
    final Pool pool;
    volatile boolean cancelled;

    public Scope(Pool pool) {
        this.pool = pool;
    }

    final boolean isStopped() {
        return cancelled || pool.lifecycle.isStopping();
    }
}
