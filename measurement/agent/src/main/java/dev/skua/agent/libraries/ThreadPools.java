package dev.skua.agent.libraries;

import static java.util.Objects.requireNonNull;
import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArguments;

import dev.skua.agent.jobs.Pool;
import dev.skua.agent.jobs.Tracker;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Probe;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Delayed;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionHandler;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's ThreadPoolExecutor. A worker stays in the loop of {@code runWorker} for life, and a method that is running keeps
 * its old code. So jobs are seen in {@code beforeExecute} and {@code afterExecute}, which that loop calls for each.
 */
public final class ThreadPools {
    private static final String POOL = "java.util.concurrent.ThreadPoolExecutor";

    /** A pool whose size is above this counts as unbounded, and gets {@link Pool#NO_SIZE}. */
    private static final int MOST_THREADS = 32_767;

    private ThreadPools() {}

    public static Library of(Tracker tracker) {
        List<Probe> probes = new ArrayList<>(shared(POOL, tracker, ThreadPools::describe));
        probes.add(Probe.before(
                POOL,
                named("reject"),
                (pool, arguments) -> reject(tracker, (ThreadPoolExecutor) pool, requireNonNull(arguments[0]))));
        // A job with a delay is a timer, whose wait says nothing of the pool.
        probes.add(Probe.before(
                "java.util.concurrent.ScheduledThreadPoolExecutor", named("delayedExecute"), (pool, arguments) -> {
                    if (arguments[0] instanceof Delayed job && job.getDelay(TimeUnit.NANOSECONDS) <= 0) {
                        Probe.Exit unused = submit(tracker, pool, job, ThreadPools::describe);
                    }
                }));
        return new Library("the ThreadPoolExecutor of Java 17 to 25", probes);
    }

    /** The probes that also fit Tomcat's copy of the class. */
    static List<Probe> shared(String className, Tracker tracker, Function<Object, Pool.Facts> describe) {
        return List.of(
                Probe.around(
                        className,
                        named("execute").and(takesArguments(Runnable.class)),
                        (executor, arguments) -> submit(tracker, executor, arguments[0], describe)),
                Probe.around(className, named("remove"), (executor, arguments) -> {
                    Pool pool = tracker.pools.find(executor);
                    Object task = arguments[0];
                    return pool == null || task == null
                            ? null
                            : (removed, thrown) -> {
                                if (Boolean.TRUE.equals(removed)) {
                                    tracker.remove(pool, task);
                                }
                            };
                }),
                // An override may or may not call the method of its superclass, so only the first call counts.
                Probe.before(
                                className,
                                named("beforeExecute").and(takesArguments(Thread.class, Runnable.class)),
                                (executor, arguments) -> {
                                    Pool pool = tracker.pools.find(executor);
                                    if (pool != null && !tracker.isRunning(pool)) {
                                        tracker.start(pool, requireNonNull(arguments[1]));
                                    }
                                })
                        .withSubclasses(),
                Probe.before(
                                className,
                                named("afterExecute").and(takesArguments(Runnable.class, Throwable.class)),
                                (executor, arguments) -> {
                                    Pool pool = tracker.pools.find(executor);
                                    if (pool != null) {
                                        tracker.end(pool);
                                    }
                                })
                        .withSubclasses());
    }

    /** Notes the submission of a task. The returned exit hook, if any, is to be run when the submitting call ends. */
    static Probe.@Nullable Exit submit(
            Tracker tracker, Object executor, @Nullable Object task, Function<Object, Pool.Facts> describe) {
        Pool pool = isLeftOut(executor) ? null : tracker.pools.of(executor, describe);
        if (pool == null || task == null) {
            return null;
        }
        Consumer<Boolean> end = tracker.submit(pool, task);
        return (result, thrown) -> end.accept(thrown != null);
    }

    /**
     * Withdraws a rejected task's job if the rejection handler is one of the JDK's, which are taken not to queue the
     * task. An application's own handler may still queue it, for example by waiting for room.
     */
    private static void reject(Tracker tracker, ThreadPoolExecutor executor, Object task) {
        Pool pool = tracker.pools.find(executor);
        RejectedExecutionHandler handler = executor.getRejectedExecutionHandler();
        if (pool != null && handler.getClass().getName().startsWith(POOL)) {
            tracker.refuse(pool, task);
            Object oldest = handler instanceof ThreadPoolExecutor.DiscardOldestPolicy
                    ? executor.getQueue().peek()
                    : null;
            if (oldest != null) {
                tracker.remove(pool, oldest);
            }
        }
    }

    /**
     * Whether the executor is not recorded. HikariCP's internal pools only open and close connections, and nobody sizes
     * them. Tomcat's pool extends the JDK's class only in versions that the agent does not support.
     */
    private static boolean isLeftOut(Object executor) {
        return executor instanceof ThreadPoolExecutor pool
                && (pool.getThreadFactory().getClass().getName().startsWith("com.zaxxer.hikari.")
                        || pool.getClass().getName().equals(Tomcat.POOL));
    }

    /**
     * The recorded size is the core size, since further threads start only when the queue is full. A
     * {@code SynchronousQueue} is always full, so with one the size is the maximum size.
     */
    private static Pool.Facts describe(Object executor) {
        BlockingQueue<Runnable> queue = ((ThreadPoolExecutor) executor).getQueue();
        boolean handsOff = queue instanceof SynchronousQueue;
        boolean isInOrder = queue instanceof LinkedBlockingQueue || queue instanceof ArrayBlockingQueue;
        return new Pool.Facts(
                handsOff ? Pool.Kind.HANDOFF : Pool.Kind.THREADPOOL,
                null,
                owner -> {
                    ThreadPoolExecutor pool = (ThreadPoolExecutor) owner;
                    int size = handsOff ? pool.getMaximumPoolSize() : Math.max(1, pool.getCorePoolSize());
                    return size > MOST_THREADS ? Pool.NO_SIZE : size;
                },
                handsOff || isInOrder
                        ? owner -> ((ThreadPoolExecutor) owner).getQueue().size()
                        : null,
                0,
                0,
                false);
    }
}
