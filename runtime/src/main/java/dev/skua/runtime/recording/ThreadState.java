package dev.skua.runtime.recording;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import org.jspecify.annotations.Nullable;

/** What the recorder keeps for one thread, which alone uses it. */
final class ThreadState {
    /**
     * Asking for the CPU time is a system call, so for this long after such a call, the thread is assumed to have run
     * without a break. The value is Linux's timer slack, and so about the shortest sleep.
     */
    private static final long FRESH_NANOS = 50_000;

    private static final boolean HAS_MODULE =
            ModuleLayer.boot().findModule("java.management").isPresent();
    private static final ThreadLocal<ThreadState> OWN = ThreadLocal.withInitial(ThreadState::new);

    /** The only class here that refers to {@code java.management}, so that the rest loads without that module. */
    private static final class Bean {
        static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

        static long cpuNanos() {
            return THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
        }
    }

    /** The pool whose job the thread is running. */
    @Nullable
    String pool;

    private long cpuNanos = -1;
    private long askedAt;

    private ThreadState() {}

    /** Loads the management classes, which would else count as the first job's time. */
    static void load() {
        long unused = own().cpuNanos(System.nanoTime());
    }

    static ThreadState own() {
        return OWN.get();
    }

    /** The thread's CPU time. Negative if it is not known, as on a virtual thread. */
    long cpuNanos(long nowNanos) {
        if (cpuNanos < 0 || nowNanos - askedAt > FRESH_NANOS) {
            cpuNanos = HAS_MODULE ? Bean.cpuNanos() : -1;
            askedAt = nowNanos;
        }
        return cpuNanos + (nowNanos - askedAt);
    }
}
