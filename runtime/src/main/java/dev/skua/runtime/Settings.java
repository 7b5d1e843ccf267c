package dev.skua.runtime;

import dev.skua.runtime.harness.Harness;
import dev.skua.runtime.policy.StealRules;
import java.util.concurrent.ThreadFactory;
import org.jspecify.annotations.Nullable;

/**
 * What a builder chose.
 *
 * @param maxWaiting the bound on waiting jobs, or 0 for none
 * @param firstIndex where the deques' indices start, so that a test can see them wrap
 */
record Settings(
        int workers,
        StealRules rules,
        String name,
        boolean daemon,
        @Nullable ThreadFactory threadFactory,
        Thread.@Nullable UncaughtExceptionHandler handler,
        int maxWaiting,
        int maxSpares,
        boolean pinned,
        boolean tinyQueues,
        long firstIndex,
        @Nullable Harness harness) {
    int capacity(int usual) {
        return tinyQueues ? 2 : usual;
    }
}
