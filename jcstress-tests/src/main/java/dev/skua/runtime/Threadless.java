package dev.skua.runtime;

import java.util.concurrent.RejectedExecutionException;

/**
 * Real pools with no threads, whose workers' steps the actors take. These tests share the runtime's package in order to
 * reach its internals.
 */
final class Threadless {
    static final Runnable JOB = () -> {};

    private Threadless() {}

    static Pool resting() {
        return new Pool(
                Scheduler.builder().workers(2).name("stress").tinyQueues(0).settings());
    }

    static Pool searcherAndBusyWorker() {
        Pool pool = resting();
        pool.idle.resume(pool.stations[0].seat);
        pool.idle.resume(pool.stations[1].seat);
        pool.idle.endSearch();
        return pool;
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
