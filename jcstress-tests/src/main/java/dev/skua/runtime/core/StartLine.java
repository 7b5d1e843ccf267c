package dev.skua.runtime.core;

import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Starts two actors together. Actors of unequal length otherwise drift apart, and hardly ever race on one state. */
final class StartLine {
    private static final int MOST_SPINS = 100;

    /** Larger than the caches. */
    private static final long[] COLD = new long[1 << 23];

    private static final int SLOW_STORES = 8;

    private final AtomicInteger arrived = new AtomicInteger();

    /** Waits a moment for the other actor. */
    void await() {
        arrived.incrementAndGet();
        for (int spin = 0; spin < MOST_SPINS && arrived.get() < 2; spin++) {
            Thread.onSpinWait();
        }
    }

    /**
     * Waits as {@link #await} does, and then makes stores that miss the cache. On x86 later stores wait behind them, so
     * a missing fence shows.
     */
    void awaitAndDelayStores() {
        await();
        ThreadLocalRandom random = ThreadLocalRandom.current();
        for (int store = 0; store < SLOW_STORES; store++) {
            COLD[random.nextInt(COLD.length)] = store;
        }
    }
}
