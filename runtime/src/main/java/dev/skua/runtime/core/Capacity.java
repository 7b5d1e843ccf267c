package dev.skua.runtime.core;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;

/** The bound on waiting jobs. Without one it counts nothing. */
public final class Capacity {
    private final int bound;
    private final AtomicInteger taken = new AtomicInteger();

    /** With a bound of 0 for none. */
    Capacity(int bound) {
        this.bound = bound;
    }

    void acquire() {
        if (bound == 0) {
            return;
        }
        int before;
        do {
            before = taken.get();
            if (before >= bound) {
                throw new RejectedExecutionException("the scheduler is at its bound of " + bound + " waiting tasks");
            }
        } while (!taken.compareAndSet(before, before + 1));
    }

    /** For a job that was accepted earlier, and so cannot be refused. */
    void acquireAnyway() {
        if (bound != 0) {
            taken.incrementAndGet();
        }
    }

    /** Frees the place of a job that has stopped waiting. */
    void release() {
        if (bound != 0) {
            taken.decrementAndGet();
        }
    }

    public int left() {
        return bound == 0 ? Integer.MAX_VALUE : Math.max(0, bound - taken.get());
    }
}
