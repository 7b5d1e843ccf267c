package dev.skua.agent.libraries;

import static net.bytebuddy.matcher.ElementMatchers.named;
import static net.bytebuddy.matcher.ElementMatchers.takesArgument;

import dev.skua.agent.jobs.Job;
import dev.skua.agent.jobs.Names;
import dev.skua.agent.jobs.Pool;
import dev.skua.agent.jobs.Tracker;
import dev.skua.agent.weaving.Library;
import dev.skua.agent.weaving.Probe;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Virtual threads. Each is a job that is submitted when the thread is made, and those with one stem in their names are a
 * pool. A thread's task is wrapped, which no code can see but a stack trace.
 */
public final class VirtualThreads {
    private static final int MOST_NAMES = 100;

    /** Keeps one string for each name, since pools are found by identity. */
    private final Map<String, String> names = new ConcurrentHashMap<>();

    private final Tracker tracker;

    private VirtualThreads(Tracker tracker) {
        this.tracker = tracker;
    }

    /** For Java 21 and later. */
    public static Library of(Tracker tracker) {
        VirtualThreads threads = new VirtualThreads(tracker);
        return new Library(
                "the virtual threads of Java 21 to 25",
                Probe.replacingTask(
                        "java.lang.ThreadBuilders",
                        named("newVirtualThread")
                                .and(takesArgument(1, String.class))
                                .and(takesArgument(3, Runnable.class)),
                        (type, arguments) -> arguments[3] instanceof Runnable task && !isLoop(task)
                                ? threads.wrap(task, (String) arguments[1])
                                : null));
    }

    /** The workers of a pool and the JDK's pollers run for good. */
    private static boolean isLoop(Runnable task) {
        String name = task.getClass().getName();
        return name.endsWith("ThreadPoolExecutor$Worker") || name.startsWith("sun.nio.");
    }

    private @Nullable Runnable wrap(Runnable task, @Nullable String threadName) {
        String stem = threadName == null ? "" : Names.ofThread(threadName);
        String name = names.computeIfAbsent(
                stem.isEmpty() || (names.size() >= MOST_NAMES && !names.containsKey(stem)) ? "virtual-threads" : stem,
                first -> first);
        Pool pool = tracker.pools.of(name, unused -> new Pool.Facts(Pool.Kind.VIRTUAL, name, owner -> Pool.NO_SIZE));
        if (pool == null) {
            return null;
        }
        Job job = tracker.create(pool);
        return () -> {
            try {
                tracker.start(job);
            } catch (Throwable ignored) {
                // The task matters more than its record.
            }
            try {
                task.run();
            } finally {
                try {
                    tracker.end(job);
                } catch (Throwable ignored) {
                    // As above.
                }
            }
        };
    }
}
