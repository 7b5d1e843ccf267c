package dev.skua.runtime.queue;

import java.util.concurrent.atomic.AtomicLongFieldUpdater;

/**
 * A long on a cache line of its own, for what a thread writes with every job. A collector packs objects together, so a
 * plain field would sooner or later share its line with something that another thread reads as often.
 */
@SuppressWarnings({"unused", "UnusedVariable"})
public final class PaddedLong {
    private static final AtomicLongFieldUpdater<PaddedLong> VALUE =
            AtomicLongFieldUpdater.newUpdater(PaddedLong.class, "value");

    // HotSpot keeps the fields of one size in their order.
    private long p0, p1, p2, p3, p4, p5, p6;
    private volatile long value;
    private long q0, q1, q2, q3, q4, q5, q6;

    public PaddedLong(long value) {
        this.value = value;
    }

    public long get() {
        return value;
    }

    public void setRelease(long next) {
        VALUE.lazySet(this, next);
    }

    public void add(long amount) {
        VALUE.getAndAdd(this, amount);
    }

    public boolean compareAndSet(long expected, long next) {
        return VALUE.compareAndSet(this, expected, next);
    }
}
