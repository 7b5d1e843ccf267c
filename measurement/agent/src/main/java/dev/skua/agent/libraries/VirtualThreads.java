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
 * Virtual threads. Each thread is a job that is submitted when the thread is created. Threads whose names differ only
 * in their number, such as {@code handler-1} and {@code handler-2}, form a pool. The agent wraps each thread's task,
 * which shows only in stack traces.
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

    /** Whether the task is the endless loop of a pool's worker or of one of the JDK's pollers, and so is not a job. */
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
