package dev.skua.runtime.elastic;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;

/** What the JVM's management interface says of a thread. The library runs without that module, and then knows none of it. */
@SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
final class ThreadFacts {
    private static final boolean AVAILABLE =
            ModuleLayer.boot().findModule("java.management").isPresent();

    /** The only class that names the module. */
    private static final class Bean {
        static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

        static long cpuNanosOf(Thread thread) {
            return THREADS.isThreadCpuTimeSupported() ? THREADS.getThreadCpuTime(thread.getId()) : -1;
        }

        static boolean isInNative(Thread thread) {
            ThreadInfo info = THREADS.getThreadInfo(thread.getId());
            return info == null || info.isInNative();
        }

        static String monitorClassOf(Thread thread) {
            ThreadInfo info = THREADS.getThreadInfo(thread.getId());
            LockInfo lock = info == null ? null : info.getLockInfo();
            return lock == null ? "" : lock.getClassName();
        }
    }

    private ThreadFacts() {}

    /** Loads the management classes, which takes tens of milliseconds that a blocked worker should not wait for. */
    static void load() {
        cpuNanosOf(Thread.currentThread());
        monitorClassOf(Thread.currentThread());
    }

    /** The CPU time that the thread has used, or a negative number if that is not known. */
    static long cpuNanosOf(Thread thread) {
        return AVAILABLE ? Bean.cpuNanosOf(thread) : -1;
    }

    /** Whether the thread is in native code, as for all I/O. True if that is not known. */
    static boolean mayBeInNative(Thread thread) {
        return !AVAILABLE || Bean.isInNative(thread);
    }

    /** The class of the monitor that the thread waits for, or an empty name. */
    static String monitorClassOf(Thread thread) {
        return AVAILABLE ? Bean.monitorClassOf(thread) : "";
    }
}
