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
 */
public record Harness(List<? extends ArrivalSource> sources, long unitNanos, long seed) {
    /** Implemented by the scheduler's package, whose internals are not public. */
    public interface Access {
        Scheduler start(StealRules rules, Harness harness);

        WorkerPort currentPort();
    }

    private static volatile @Nullable Access access;

    public static void install(Access implementation) {
        access = implementation;
    }

    /** Starts a scheduler with one worker per source. */
    public Scheduler start(StealRules rules) {
        return access().start(rules, this);
    }

    /** The worker that runs the caller. */
    public static WorkerPort currentPort() {
        return access().currentPort();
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
