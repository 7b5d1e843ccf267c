package dev.skua.runtime.queue;

import org.jspecify.annotations.Nullable;

/**
 * A deque served first come, first served: the owner takes from the thieves' end, by the same compare-and-set as they
 * do. That is what makes it safe to steal a whole batch with one compare-and-set.
 *
 * @param <T> the type of the items
 */
public final class JobDeque<T> extends ChaseLevDeque<T> {
    /** Keeps a replacement to about a microsecond. */
    private static final int MOST_LOOKS = 1024;

    private long lastReplaced;

    public JobDeque(int capacity) {
        this(capacity, 0);
    }

    /** Starts the indices at {@code firstIndex}, so that a test can see them wrap. */
    public JobDeque(int capacity, long firstIndex) {
        super(capacity, firstIndex);
    }

    /** Takes the oldest item and clears its slot, or returns null if there is none. Owner only; lock-free. */
    public @Nullable T take() {
        long end = bottom;
        @Nullable Object[] ring = slots;
        for (long start = top; end - start > 0; start = top) {
            T item = itemAt(ring, start); // Before the claim, after which a thief's sweep may clear it.
            if (casTop(start, start + 1)) {
                ring[slot(ring, start)] = null;
                return item;
            }
        }
        return null;
    }

    /** Takes the oldest item if it is {@code expected}. Owner only; wait-free. */
    @SuppressWarnings("ReferenceEquality")
    public boolean takeIf(T expected) {
        long start = top;
        @Nullable Object[] ring = slots;
        if (bottom - start <= 0 || itemAt(ring, start) != expected || !casTop(start, start + 1)) {
            return false;
        }
        ring[slot(ring, start)] = null;
        return true;
    }

    /**
     * Puts a stand-in in the place of an item, so that the item can be collected. A thief may get either. It looks next to
     * the last one replaced, and among the newest. Owner only.
     */
    @SuppressWarnings("ReferenceEquality")
    public void replace(T item, T standIn) {
        @Nullable Object[] ring = slots;
        long index = lastReplaced + 1;
        long end = bottom;
        long looks = Math.min(end - top, MOST_LOOKS);
        for (long back = 1; itemAt(ring, index) != item; back++) {
            if (back > looks) {
                return;
            }
            index = end - back;
        }
        ring[slot(ring, index)] = standIn;
        lastReplaced = index;
    }

    /** A count that goes up with each item that leaves. Any thread. */
    public long taken() {
        return top;
    }

    /**
     * Moves up to {@code most} of the oldest items, in order, to the bottom of the caller's own deque. Any thread but
     * the owner; lock-free but for growth of {@code loot}, which comes before anything is taken.
     *
     * @return the number moved, 0 if there was none, or {@link #LOST_RACE}
     */
    public int stealInto(JobDeque<T> loot, int most) {
        long start = top;
        int count = (int) Math.min(Math.max(bottom - start, 0), most);
        if (count == 0) {
            return 0;
        }
        @Nullable Object[] ring = slots;
        @Nullable Object[] lootRing = loot.reserve(count);
        long lootEnd = loot.bottom;
        // The copies lie past the thief's bottom, where nobody looks until the steal has succeeded.
        for (int i = 0; i < count; i++) {
            lootRing[slot(lootRing, lootEnd + i)] = ring[slot(ring, start + i)];
        }
        if (casTop(start, start + count)) {
            loot.bottom = lootEnd + count;
            sweep();
            return count;
        }
        for (int i = 0; i < count; i++) {
            lootRing[slot(lootRing, lootEnd + i)] = null;
        }
        return LOST_RACE;
    }
}
