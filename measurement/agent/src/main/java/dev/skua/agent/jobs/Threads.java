package dev.skua.agent.jobs;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** What the JVM tells of threads. Without the module {@code java.management} it tells less. */
final class Threads {
    private static final boolean HAS_MODULE =
            ModuleLayer.boot().findModule("java.management").isPresent();

    /** The object that a thread waits on. */
    record Lock(String className, int hash) {}

    /** The only class that names the module. */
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

    /** That of the calling thread, or a negative number. */
    static long cpuNanos() {
        return HAS_MODULE ? Bean.cpuNanos() : -1;
    }

    /** Null if the thread runs or sleeps, or if the JVM does not say. */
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
