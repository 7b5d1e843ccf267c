package dev.skua.runtime.core;

import dev.skua.runtime.policy.Victims;
import java.util.Arrays;

/**
 * Changes the number of a running pool's workers. No task moves. Surplus workers become spares that end as soon as they
 * are idle with empty deques, so the usual rules make them step down and let others take their tasks.
 */
public final class Resizing {
    private Resizing() {}

    /**
     * Gives the pool this many fixed workers.
     *
     * @throws UnsupportedOperationException if the pool's policy or its pinning does not allow that
     */
    public static void resize(Pool pool, int size) {
        StackProbe.ensure(4);
        Worker[] before;
        Worker[] after;
        synchronized (pool.idle) {
            before = pool.registry.layout().fixed();
            if (size == before.length) {
                return;
            }
            checkAllowed(pool);
            after = Arrays.copyOf(before, size);
            for (int index = before.length; index < size; index++) {
                after[index] = new Worker(pool, index, false);
            }
            pool.registry.setLayout(new Layout(after, new Victims(pool.settings.rules(), size)));
            pool.idle.resize(before, after);
        }
        for (int index = before.length; index < size && !pool.settings.elastic() && pool.idle.hasVacancy(); index++) {
            pool.signals.wake(after[index]); // Without a vacancy, the thread starts when work first needs it.
        }
        pool.registry.recheckForking();
        pool.signals.repeatAll();
    }

    private static void checkAllowed(Pool pool) {
        if (pool.settings.rules().toSteal(2) == 0) {
            throw new UnsupportedOperationException(
                    "a scheduler under StealPolicy.none() or a threshold above 2 cannot be resized, since each worker has jobs that no other may take; use stealOne(), stealHalf() or hierarchical()");
        }
        if (pool.pinning != null) {
            throw new UnsupportedOperationException(
                    "a pinned scheduler cannot be resized, since its workers were spread over the CPUs when it was built; build it without pinned(true)");
        }
    }
}
