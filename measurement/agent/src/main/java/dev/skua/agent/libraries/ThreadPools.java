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
import java.util.concurrent.Delayed;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's ThreadPoolExecutor. A worker stays in the loop of {@code runWorker} for life, and a method that is running keeps
 * its old code. So jobs are seen in {@code beforeExecute} and {@code afterExecute}, which that loop calls for each.
 */
public final class ThreadPools {
    private static final String POOL = "java.util.concurrent.ThreadPoolExecutor";

    /** A pool that may have more threads has no size to speak of. */
    private static final int MOST_THREADS = 32_767;

    private ThreadPools() {}

    public static Library of(Tracker tracker) {
        List<Probe> probes = new ArrayList<>(shared(POOL, tracker, ThreadPools::describe));
        probes.add(
                Probe.before(POOL, named("reject"), (pool, arguments) -> tracker.refuse(requireNonNull(arguments[0]))));
        // A job with a delay is a timer, whose wait says nothing of the pool.
        probes.add(Probe.before(
                "java.util.concurrent.ScheduledThreadPoolExecutor", named("delayedExecute"), (pool, arguments) -> {
                    if (arguments[0] instanceof Delayed job && job.getDelay(TimeUnit.NANOSECONDS) <= 0) {
                        submit(tracker, pool, job, ThreadPools::describe);
                    }
                }));
        return new Library("the ThreadPoolExecutor of Java 17 to 25", probes);
    }

    /** The probes that also fit Tomcat's copy of the class. */
    static List<Probe> shared(String className, Tracker tracker, Function<Object, Pool.Facts> describe) {
        return List.of(
                Probe.around(className, named("execute").and(takesArguments(Runnable.class)), (executor, arguments) -> {
                    Object task = arguments[0];
                    return task == null || !submit(tracker, executor, task, describe)
                            ? null
                            : (result, thrown) -> {
                                if (thrown != null) {
                                    tracker.refuse(task);
                                }
                            };
                }),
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

    static boolean submit(
            Tracker tracker, Object executor, @Nullable Object task, Function<Object, Pool.Facts> describe) {
        Pool pool = isHikarisOwn(executor) ? null : tracker.pools.of(executor, describe);
        if (pool == null || task == null) {
            return false;
        }
        tracker.submit(pool, task);
        return true;
    }

    /** HikariCP opens and closes connections on pools of its own, which nobody sizes. */
    private static boolean isHikarisOwn(Object executor) {
        return executor instanceof ThreadPoolExecutor pool
                && pool.getThreadFactory().getClass().getName().startsWith("com.zaxxer.hikari.");
    }

    /** Threads beyond the core start only when the queue is full, which a queue with no room always is. */
    private static Pool.Facts describe(Object executor) {
        boolean handsOff = ((ThreadPoolExecutor) executor).getQueue() instanceof SynchronousQueue;
        return new Pool.Facts(Pool.Kind.THREADPOOL, null, owner -> {
            ThreadPoolExecutor pool = (ThreadPoolExecutor) owner;
            int size = handsOff ? pool.getMaximumPoolSize() : Math.max(1, pool.getCorePoolSize());
            return size > MOST_THREADS ? Pool.NO_SIZE : size;
        });
    }
}
