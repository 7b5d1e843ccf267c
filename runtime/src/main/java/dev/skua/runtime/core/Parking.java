package dev.skua.runtime.core;

import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Every park of a worker or a waiter. The model checks let a park in this class end only by an unpark, since a timeout
 * or a spurious return would hide a lost wake-up.
 */
public final class Parking {
    private Parking() {}

    static void park(Object blocker) {
        LockSupport.park(blocker);
    }

    static void parkNanos(Object blocker, long nanos) {
        LockSupport.parkNanos(blocker, nanos);
    }

    static void unpark(@Nullable Thread thread) {
        LockSupport.unpark(thread);
    }
}
