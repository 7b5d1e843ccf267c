package dev.skua.runtime.core;

import dev.skua.runtime.elastic.BlockingWatcher;
import dev.skua.runtime.elastic.CapGuard;
import dev.skua.runtime.policy.StealRules;
import dev.skua.runtime.policy.Take;
import dev.skua.runtime.timer.Timers;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;

/**
 * Real pools with no threads, whose workers' steps the actors take. These tests share the core's package in order to
 * reach it.
 */
final class Threadless {
    static final Runnable JOB = () -> {};

    private Threadless() {}

    static Pool resting() {
        Settings settings = new Settings(
                2,
                StealRules.eager(Take.HALF, 2),
                "stress",
                true,
                null,
                null,
                0,
                Settings.Overflow.REJECT,
                0,
                false,
                List.of(),
                false,
                0,
                0,
                null,
                true,
                true,
                Settings.Tuning.tinyQueuesFrom(0));
        return new Pool(settings, Timers::new, BlockingWatcher::new, CapGuard::new);
    }

    /** The first worker searches, and the second is busy. */
    static Pool searcherAndBusyWorker() {
        Pool pool = resting();
        pool.idle.wake(pool.registry.fixed(0));
        pool.idle.wake(pool.registry.fixed(1));
        pool.idle.endSearch(pool.registry.fixed(1));
        return pool;
    }

    /** The searcher goes idle, and says whether it then sees a task that the busy worker has. */
    static boolean goesIdleAndSees(Pool pool) {
        pool.idle.goIdle(pool.registry.fixed(0));
        return pool.registry.fixed(1).hasTasks();
    }

    static boolean accepts(Pool pool) {
        try {
            pool.admission.submit(JOB);
            return true;
        } catch (RejectedExecutionException e) {
            return false;
        }
    }

    static Fork<Integer> task(Runnable body) {
        return new Fork<>() {
            @Override
            protected Integer compute() {
                body.run();
                return 1;
            }
        };
    }
}
