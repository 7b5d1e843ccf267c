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

    /** What the holder of a lock does. */
    enum Holder {
        /** There is none, as of a semaphore, or it is not known. */
        NONE,
        COMPUTES,
        WAITS
    }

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

        static Blocker monitorOf(Thread thread) {
            ThreadInfo info = THREADS.getThreadInfo(thread.getId());
            LockInfo lock = info == null ? null : info.getLockInfo();
            return lock == null
                    ? Blocker.UNKNOWN_MONITOR
                    : new Blocker(lock.getClassName(), lock.getIdentityHashCode());
        }

        static Holder holderFor(Thread waiter) {
            ThreadInfo info = THREADS.getThreadInfo(waiter.getId());
            ThreadInfo owner =
                    info == null || info.getLockOwnerId() <= 0 ? null : THREADS.getThreadInfo(info.getLockOwnerId());
            if (owner == null) {
                return Holder.NONE;
            }
            return owner.getThreadState() == Thread.State.RUNNABLE && !owner.isInNative()
                    ? Holder.COMPUTES
                    : Holder.WAITS;
        }
    }

    private ThreadFacts() {}

    /** Loads the management classes, which takes tens of milliseconds that a blocked worker should not wait for. */
    static void load() {
        cpuNanosOf(Thread.currentThread());
        monitorOf(Thread.currentThread());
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

    /** The holder of the lock that the thread waits for. */
    static Holder holderFor(Thread waiter) {
        return AVAILABLE ? Bean.holderFor(waiter) : Holder.NONE;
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
