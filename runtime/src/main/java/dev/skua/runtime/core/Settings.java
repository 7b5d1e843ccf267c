package dev.skua.runtime.core;

import dev.skua.runtime.policy.StealRules;
import java.util.List;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * What a builder chose.
 *
 * @param workers the pool's first size; {@link WorkerCounts#size} has the present one
 * @param maxWaiting the bound on waiting jobs, or 0 for none
 * @param capGivesWay whether {@code maxSpares} is the default, which rises when it alone stops progress
 * @param pinnedTo the CPUs over which pinned workers are spread if the policy names none; empty if workers are not
 *     pinned
 * @param keepAliveNanos how long a thread that may end stays idle before it does
 * @param stackBytes the size of a worker's stack, or 0 for the JVM's default
 */
public record Settings(
        int workers,
        StealRules rules,
        String name,
        boolean daemon,
        @Nullable ThreadFactory threadFactory,
        Thread.@Nullable UncaughtExceptionHandler handler,
        int maxWaiting,
        Overflow overflow,
        int maxSpares,
        boolean capGivesWay,
        List<Integer> pinnedTo,
        boolean elastic,
        long keepAliveNanos,
        long stackBytes,
        @Nullable Decorator decorator,
        boolean runsInPlace,
        boolean runsDelayedAfterShutdown,
        Tuning tuning) {

    /** The constants of the public {@code WhenFull}, whose package the core does not import. */
    public enum Overflow {
        REJECT,
        CALLER_RUNS,
        BLOCK
    }

    /**
     * What only tests change.
     *
     * @param tinyQueues whether the queues must grow at once
     * @param firstIndex where the deques' indices start, so that they can be seen to wrap
     */
    public record Tuning(boolean tinyQueues, long firstIndex, long spinNanos) {
        public static final Tuning USUAL = new Tuning(false, 0, Spinner.SPIN_NANOS);

        public static Tuning tinyQueuesFrom(long firstIndex) {
            return new Tuning(true, firstIndex, USUAL.spinNanos);
        }

        int capacity(int usual) {
            return tinyQueues ? 2 : usual;
        }
    }

    /** Whether any idle worker will take any waiting task, so that it does not matter where a task is put. */
    public boolean sharesAll() {
        return workers == 1 || rules.toSteal(2) > 0;
    }
}
