package dev.skua.runtime;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Settings.Tuning;
import dev.skua.runtime.idle.Parker;
import java.util.concurrent.RejectedExecutionException;

/**
 * Real pools with no threads, whose workers' steps the actors take. These tests share the runtime's package in order to
 * reach its internals.
 */
public final class Threadless {
    static final Runnable JOB = () -> {};

    private Threadless() {}

    public static Pool resting() {
        return new Pool(Scheduler.builder()
                .workers(2)
                .name("stress")
                .tuning(Tuning.tinyQueuesFrom(0))
                .settings());
    }

    static Pool searcherAndBusyWorker() {
        Pool pool = resting();
        pool.idle.wake(parker(pool, 0));
        pool.idle.wake(parker(pool, 1));
        pool.idle.endSearch(parker(pool, 1));
        return pool;
    }

    private static Parker parker(Pool pool, int worker) {
        return pool.roster.fixed(worker).parker;
    }

    /** The searcher goes idle, and says whether it then sees a task of the busy worker. */
    static boolean goesIdleAndSees(Pool pool) {
        pool.idle.goIdle(parker(pool, 0));
        return pool.roster.fixed(1).waiting() > 0;
    }

    static boolean accepts(Pool pool) {
        try {
            pool.submit(JOB);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }
}
