package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;

/** What the forks of one job have in common: the pool that may run them, and whether they should still start. */
class Scope {
    final Pool pool;
    volatile boolean cancelled;

    /** Whether a fork or a cancel has had a part in it, so that it cannot serve another job. */
    boolean isUsed;

    Scope(Pool pool) {
        this.pool = pool;
    }

    final boolean isStopped() {
        return cancelled || pool.lifecycle.isStopping();
    }
}
