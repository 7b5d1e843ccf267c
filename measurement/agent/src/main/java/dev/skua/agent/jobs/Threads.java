package dev.skua.agent.jobs;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Reads threads' CPU times and the locks that they wait for. Without the module {@code java.management}, CPU times and
 * the identities of monitors are unknown.
 */
final class Threads {
    private static final boolean HAS_MODULE =
            ModuleLayer.boot().findModule("java.management").isPresent();

    /** The object that a thread waits on. */
    record Lock(String className, int hash) {}

    /** Holds every reference to {@code java.management}, so that the outer class loads without that module. */
    private static final class Bean {
        static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

        static long cpuNanos() {
            return THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
        }

        @SuppressWarnings("deprecation") // Its successor is not in Java 17.
        static @Nullable Lock monitorOf(Thread thread) {
            ThreadInfo info = THREADS.getThreadInfo(thread.getId());
            LockInfo lock = info == null ? null : info.getLockInfo();
            return lock == null ? null : new Lock(lock.getClassName(), lock.getIdentityHashCode());
        }
    }

    private Threads() {}

    /** The CPU time of the calling thread, or a negative number if it is not known. */
    static long cpuNanos() {
        return HAS_MODULE ? Bean.cpuNanos() : -1;
    }

    /** The object that the thread waits on. Null if the thread runs or sleeps, or if the JVM does not say. */
    static @Nullable Lock lockOf(Thread thread) {
        Object blocker = LockSupport.getBlocker(thread);
        Thread.State state = thread.getState();
        if (state == Thread.State.RUNNABLE) {
            return null;
        } else if (blocker != null && !(blocker instanceof ForkJoinPool)) {
            // On Java 17 the workers of that pool leave it set as their blocker when they wake.
            return new Lock(blocker.getClass().getName(), System.identityHashCode(blocker));
        }
        Lock monitor = HAS_MODULE ? Bean.monitorOf(thread) : null;
        // The bean knows no virtual threads, so all their monitors count as one.
        return monitor == null && state == Thread.State.BLOCKED ? new Lock("", 0) : monitor;
    }
}
