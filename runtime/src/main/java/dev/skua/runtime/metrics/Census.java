package dev.skua.runtime.metrics;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Remote;
import dev.skua.runtime.idle.Parker;

/**
 * A pool's threads at about one moment, without the watcher and the timers' thread.
 *
 * @param active those that run a task, blocked or not
 */
public record Census(int threads, int spares, int active, int blocked) {
    public static Census of(Pool pool) {
        int threads = 0;
        int spares = 0;
        int active = 0;
        int blocked = 0;
        for (Remote worker : pool.lifecycle.isTerminated() ? new Remote[0] : pool.roster.all()) {
            Parker parker = worker.parker;
            if (parker.hasThread()) {
                threads++;
                spares += parker.isSpare() ? 1 : 0;
                active += parker.isBusy() || parker.isBlocked() ? 1 : 0;
                blocked += parker.isBlocked() ? 1 : 0;
            }
        }
        return new Census(threads, spares, active, blocked);
    }
}
