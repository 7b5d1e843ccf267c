package dev.skua.agent.libraries;

import static java.util.Objects.requireNonNull;
import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;

import dev.skua.agent.jobs.Job;
import dev.skua.agent.jobs.Pool;
import dev.skua.agent.jobs.Tracker;
import dev.skua.agent.weaving.Access;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Probe;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Jetty 12. The threads of its QueuedThreadPool also run acceptors and selectors, which are endless tasks and do not
 * count as jobs. A selector that finds work either queues it in the pool, or lets a reserved thread (an idle one that
 * Jetty keeps ready) take over the selecting, and does the work itself.
 */
public final class Jetty {
    private static final String THREADS = "org.eclipse.jetty.util.thread.";
    private static final String POOL = THREADS + "QueuedThreadPool";

    private final Tracker tracker;
    private final Access access;
    private final Consumer<String> notes;

    private Jetty(Tracker tracker, Access access, Consumer<String> notes) {
        this.tracker = tracker;
        this.access = access;
        this.notes = notes;
    }

    public static Library of(Tracker tracker, Access access, Consumer<String> notes) {
        Jetty jetty = new Jetty(tracker, access, notes);
        return new Library(
                "the server of Jetty 12",
                Probe.around(POOL, named("execute"), (pool, arguments) -> jetty.queue(pool, arguments[0])),
                Probe.around(POOL, named("runJob"), (executor, arguments) -> {
                    Pool pool = tracker.pools.find(executor);
                    return pool == null ? null : jetty.ending(tracker.start(pool, requireNonNull(arguments[0])));
                }),
                Probe.around(
                        THREADS + "strategy.AdaptiveExecutionStrategy",
                        named("consumeTask").and(takesArguments(2)),
                        (strategy, arguments) -> jetty.consume(strategy, (Enum<?>) requireNonNull(arguments[1]))),
                Probe.before(
                        "org.eclipse.jetty.server.internal.HttpChannelState$HandlerInvoker",
                        named("run"),
                        (invoker, arguments) -> tracker.beginRequest()));
    }

    private Probe.@Nullable Exit queue(Object executor, @Nullable Object task) {
        return task == null || isOwn(task) ? null : ThreadPools.submit(tracker, executor, task, this::describe);
    }

    /** Whether the task accepts, selects, or makes its thread a reserved one. */
    private static boolean isOwn(Object task) {
        String name = task.getClass().getName();
        return name.startsWith(THREADS + "ReservedThreadExecutor")
                || name.startsWith(THREADS + "strategy.")
                || name.startsWith("org.eclipse.jetty.io.ManagedSelector$$Lambda")
                || name.equals("org.eclipse.jetty.server.AbstractConnector$Acceptor");
    }

    /** Work that the selector does itself is a job with no wait. */
    private Probe.@Nullable Exit consume(Object strategy, Enum<?> how) {
        Object executor = access.field(strategy, "_executor");
        if (how.name().equals("PRODUCE_EXECUTE_CONSUME")) {
            return null;
        } else if (!isQueuedThreadPool(executor.getClass())) {
            if (executor.getClass().getName().equals(THREADS + "ExecutorThreadPool")) {
                notes.accept("the agent does not know Jetty's ExecutorThreadPool, whose jobs are not all requests");
            }
            return null;
        }
        Pool pool = tracker.pools.of(executor, this::describe);
        return pool == null || tracker.isRunning(pool) ? null : ending(tracker.start(tracker.create(pool)));
    }

    private static boolean isQueuedThreadPool(@Nullable Class<?> type) {
        return type != null && (type.getName().equals(POOL) || isQueuedThreadPool(type.getSuperclass()));
    }

    private Probe.@Nullable Exit ending(@Nullable Job job) {
        return job == null ? null : (result, thrown) -> tracker.end(job);
    }

    /**
     * Jetty leases threads of the pool to acceptors, selectors and reserved threads. Subtracting the reserved ones
     * leaves the threads that never run jobs.
     */
    private Pool.Facts describe(Object pool) {
        int reserved = access.number(pool, "getMaxReservedThreads");
        return new Pool.Facts(
                Pool.Kind.JETTY,
                (String) access.call(pool, "getName"),
                owner -> access.number(owner, "getMaxThreads"),
                null,
                Math.max(0, access.number(pool, "getMaxLeasedThreads") - reserved),
                access.number(pool, "getReservedThreads"),
                reserved > 0 && boundsReserveRequests(access.field(pool, "_tryExecutor")));
    }

    private boolean boundsReserveRequests(Object reserve) {
        try {
            return (Integer) access.field(reserve, "_maxPending") > 0;
        } catch (IllegalStateException earlyVersion) {
            return true;
        }
    }
}
