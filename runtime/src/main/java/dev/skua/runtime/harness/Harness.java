package dev.skua.runtime.harness;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.policy.StealRules;
import java.lang.invoke.MethodHandles;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The harness's way into the scheduler.
 *
 * @param sources the arrivals of each worker
 * @param unitNanos the mean service time, which is the unit of the policy's rates
 * @param seed the seed of the workers' random choices
 * @param pinned whether to pin the workers
 */
public record Harness(List<? extends ArrivalSource> sources, long unitNanos, long seed, boolean pinned) {
    /** Implemented by the scheduler's package, whose internals are not public. */
    public interface Access {
        Scheduler start(StealRules rules, Harness harness);

        int waitingJobs(Scheduler scheduler, int worker);
    }

    private static volatile @Nullable Access access;

    public static void install(Access implementation) {
        access = implementation;
    }

    /** Starts a scheduler with one worker per source. */
    public Scheduler start(StealRules rules) {
        return access().start(rules, this);
    }

    /** The jobs in a worker's queues or on their way to it. Any thread. */
    public static int waitingJobs(Scheduler scheduler, int worker) {
        return access().waitingJobs(scheduler, worker);
    }

    private static Access access() {
        if (access == null) {
            try {
                MethodHandles.lookup().ensureInitialized(Scheduler.class);
            } catch (IllegalAccessException e) {
                throw new LinkageError("Scheduler is public", e);
            }
        }
        return Objects.requireNonNull(access);
    }
}
