package dev.skua.runtime.queue;

import java.util.concurrent.atomic.AtomicIntegerFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * Clears the slots of one ring behind the deque's top, for one thread at a time.
 *
 * <p>A thief cannot simply clear the slot that it took: the owner may have refilled it by then, even with the same
 * object. So the owner keeps within one ring's length of {@link #swept}, which moves only after the slots are clear.
 * Nobody waits here. A thread that finds another at work leaves its slots to that one, which reads the top again when
 * it is through.
 */
final class Sweeper {
    private static final AtomicIntegerFieldUpdater<Sweeper> BUSY =
            AtomicIntegerFieldUpdater.newUpdater(Sweeper.class, "busy");

    private final @Nullable Object[] ring;
    private volatile long swept;

    @SuppressWarnings("UnusedVariable") // The updater reads it.
    private volatile int busy;

    Sweeper(@Nullable Object[] ring, long firstIndex) {
        this.ring = ring;
        swept = firstIndex;
    }

    /** The slots of the indices before this one are clear. */
    long swept() {
        return swept;
    }

    void sweep(DequeFields.ThiefSide deque) {
        while (deque.top != swept && BUSY.compareAndSet(this, 0, 1)) {
            try {
                long start = swept;
                long end = deque.top;
                for (long index = start; index != end && index - start < ring.length; index++) {
                    int slot = ChaseLevDeque.slot(ring, index);
                    if (ring[slot] != null) {
                        ring[slot] = null;
                    }
                }
                swept = end;
            } finally {
                busy = 0;
            }
        }
    }
}
