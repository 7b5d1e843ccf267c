package dev.skua.runtime.recording;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;

/** The calling thread's CPU time. Asking for it is a system call, so shortly after one the thread is taken to have run since. */
final class CpuClock {
    /** Also the most by which a reading is too high. */
    private static final long FRESH_NANOS = 10_000;

    private static final boolean HAS_MODULE =
            ModuleLayer.boot().findModule("java.management").isPresent();
    private static final ThreadLocal<CpuClock> OWN = ThreadLocal.withInitial(CpuClock::new);

    /** The only class that names the module. */
    private static final class Bean {
        static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

        static long cpuNanos() {
            return THREADS.isCurrentThreadCpuTimeSupported() ? THREADS.getCurrentThreadCpuTime() : -1;
        }
    }

    private long cpuNanos = -1;
    private long askedAt;

    private CpuClock() {}

    /** Loads the management classes, which would else count as the first job's time. */
    static void load() {
        long unused = read(System.nanoTime());
    }

    /** Negative if it is not known, as on a virtual thread. */
    static long read(long nowNanos) {
        if (!HAS_MODULE) {
            return -1;
        }
        CpuClock clock = OWN.get();
        if (clock.cpuNanos < 0 || nowNanos - clock.askedAt > FRESH_NANOS) {
            clock.cpuNanos = Bean.cpuNanos();
            clock.askedAt = nowNanos;
        }
        return clock.cpuNanos + (nowNanos - clock.askedAt);
    }
}
