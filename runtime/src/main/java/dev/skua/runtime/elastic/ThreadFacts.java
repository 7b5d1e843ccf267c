package dev.skua.runtime.elastic;

import java.lang.management.LockInfo;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.lang.management.ThreadMXBean;
import java.util.concurrent.locks.LockSupport;

/**
 * What the JVM says of a thread. Most of it comes from the management interface. The library runs without that module,
 * and then knows less.
 */
@SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
final class ThreadFacts {
    /** An object that a thread waits for. Two objects seldom have the same class and hash. */
    record Blocker(String className, int identityHash) {
        static final Blocker NONE = new Blocker("", 0);
        static final Blocker UNKNOWN_MONITOR = new Blocker(Object.class.getName(), 0);
    }

    private static final boolean AVAILABLE =
            ModuleLayer.boot().findModule("java.management").isPresent();

    /** The only class here that refers to {@code java.management}, so that the rest loads without that module. */
    private static final class Bean {
        static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

        static long cpuNanosOf(Thread thread) {
            return THREADS.isThreadCpuTimeSupported() ? THREADS.getThreadCpuTime(thread.getId()) : -1;
        }

        static boolean isInNative(Thread thread) {
            ThreadInfo info = THREADS.getThreadInfo(thread.getId());
            return info == null || info.isInNative();
        }

        static Blocker monitorOf(Thread thread) {
            ThreadInfo info = THREADS.getThreadInfo(thread.getId());
            LockInfo lock = info == null ? null : info.getLockInfo();
            return lock == null
                    ? Blocker.UNKNOWN_MONITOR
                    : new Blocker(lock.getClassName(), lock.getIdentityHashCode());
        }
    }

    private ThreadFacts() {}

    /**
     * Loads the management classes, which takes tens of milliseconds that a blocked worker should not wait for. It also
     * links the record's methods, which could fail for good on a full heap.
     */
    static void load() {
        cpuNanosOf(Thread.currentThread());
        Blocker blocker = monitorOf(Thread.currentThread());
        boolean unused = blocker.hashCode() == 0 || blocker.equals(Blocker.NONE);
    }

    /** The CPU time that the thread has used, or a negative number if that is not known. */
    static long cpuNanosOf(Thread thread) {
        return AVAILABLE ? Bean.cpuNanosOf(thread) : -1;
    }

    /** Whether the thread is in native code, as for all I/O. True if that is not known. */
    static boolean mayBeInNative(Thread thread) {
        return !AVAILABLE || Bean.isInNative(thread);
    }

    /** The monitor that the thread waits to enter. */
    static Blocker monitorOf(Thread thread) {
        return AVAILABLE ? Bean.monitorOf(thread) : Blocker.UNKNOWN_MONITOR;
    }

    /** The object that the thread is parked on. */
    static Blocker parkedOn(Thread thread) {
        Object blocker = LockSupport.getBlocker(thread);
        return blocker == null
                ? Blocker.NONE
                : new Blocker(blocker.getClass().getName(), System.identityHashCode(blocker));
    }

    /** Whether the thread waits for what another must do, with a timeout or without. A sleep or I/O is no such wait. */
    static boolean waitsForOthers(Thread thread) {
        Thread.State state = thread.getState();
        if (state != Thread.State.TIMED_WAITING) {
            return state == Thread.State.WAITING || state == Thread.State.BLOCKED;
        }
        if (LockSupport.getBlocker(thread) != null) {
            return true;
        }
        StackTraceElement[] frames = thread.getStackTrace();
        return frames.length > 0 && frames[0].getClassName().equals(Object.class.getName());
    }
}
