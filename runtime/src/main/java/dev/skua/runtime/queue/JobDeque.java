package dev.skua.runtime.queue;

import java.util.Collection;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A deque served first come, first served: the owner takes from the thieves' end, by the same compare-and-set as they
 * do. That is what makes it safe to steal a whole batch with one compare-and-set.
 *
 * @param <T> the type of the items
 */
public final class JobDeque<T> extends ChaseLevDeque<T> {
    public JobDeque(int capacity) {
        this(capacity, 0);
    }

    /** Starts the indices at {@code firstIndex}, so that a test can see them wrap. */
    public JobDeque(int capacity, long firstIndex) {
        super(capacity, firstIndex);
        mark = firstIndex;
    }

    /** Takes the oldest item and sets the mark, or returns null if there is none. Owner only; lock-free. */
    public @Nullable T take() {
        long end = bottom;
        @Nullable Object[] ring = slots;
        for (long start = top; end - start > 0; start = top) {
            T item = itemAt(ring, start); // Before the claim, after which a thief's sweep may clear it.
            if (casTop(start, start + 1)) {
                ring[slot(ring, start)] = null;
                mark = end;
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
     * Overwrites {@code item} with {@code replacement}, so that {@code item} can be garbage collected. A thief may get
     * either. Owner only.
     *
     * @param indexHint the low 16 bits of the item's index; if they are wrong, nothing is replaced
     */
    @SuppressWarnings("ReferenceEquality")
    public void replace(T item, char indexHint, T replacement) {
        @Nullable Object[] ring = slots;
        for (int slot = slot(ring, indexHint); slot < ring.length; slot += 1 << Character.SIZE) {
            if (ring[slot] == item) {
                ring[slot] = replacement;
                return;
            }
        }
    }

    /**
     * Drops the items that pass the test, and returns how many. The others keep their order, under new indices. It is a
     * steal of the whole deque by its owner, so thieves may find the deque empty meanwhile, and it does nothing if one
     * of them is faster. Owner only.
     */
    public int removeIf(Predicate<T> test) {
        @Nullable Object[] ring = reserve(size());
        long start = top;
        long end = bottom;
        long newEnd = end;
        long newMark = end;
        boolean moved = false;
        try {
            for (long index = start; index - end < 0; index++) {
                T item = itemAt(ring, index);
                if (item != null && !test.test(item)) {
                    ring[slot(ring, newEnd++)] = item;
                }
                newMark = index - mark < 0 ? newEnd : newMark;
            }
            moved = casTop(start, end);
        } finally {
            // No call is made here, so a stack overflow loses no item.
            if (moved) {
                mark = newMark;
                bottom = newEnd;
            }
            for (long index = end; !moved && index != newEnd; index++) {
                ring[(int) index & (ring.length - 1)] = null;
            }
        }
        sweep();
        return moved ? (int) (end - start - (newEnd - end)) : 0;
    }

    /** Sets the mark, which divides the items that are here now from later ones. Owner only. */
    public void setMark() {
        long end = bottom;
        if (mark != end) {
            mark = end;
        }
    }

    /** A recent value of the mark. Any thread. */
    public long markIndex() {
        return mark;
    }

    /** About how many of the items were pushed after the mark was set. Any thread. */
    public int sizeFromMark() {
        return (int) Math.max(0, Math.min(size(), bottom - mark));
    }

    /** Whether the oldest item is older than the mark, as far as another thread can tell. */
    public boolean hasItemBeforeMark() {
        long start = top;
        return bottom - start > 0 && start - mark < 0;
    }

    /**
     * Moves up to {@code most} of the oldest items, in order, to the bottom of the caller's own deque. Any thread but
     * the owner; lock-free but for growth of {@code own}, which comes before anything is taken.
     *
     * @return the number moved, 0 if there was none, or {@link #LOST_RACE}
     */
    public int stealInto(JobDeque<T> own, int most) {
        long start = top;
        return move(own, start, Math.min(bottom - start, most));
    }

    /** As {@link #stealInto(JobDeque, int)}, but moves only items before {@code endIndex}. */
    public int stealInto(JobDeque<T> own, int most, long endIndex) {
        long start = top;
        return move(own, start, Math.min(Math.min(bottom - start, endIndex - start), most));
    }

    private int move(JobDeque<T> own, long start, long wanted) {
        if (wanted <= 0) {
            return 0;
        }
        int count = (int) wanted;
        @Nullable Object[] ring = slots;
        @Nullable Object[] thiefRing = own.reserve(count);
        long thiefEnd = own.bottom;
        // The copies lie past the thief's bottom, where nobody looks until the steal has succeeded.
        for (int i = 0; i < count; i++) {
            thiefRing[slot(thiefRing, thiefEnd + i)] = ring[slot(ring, start + i)];
        }
        if (casTop(start, start + count)) {
            own.bottom = thiefEnd + count;
            sweep();
            return count;
        }
        for (int i = 0; i < count; i++) {
            thiefRing[slot(thiefRing, thiefEnd + i)] = null;
        }
        return LOST_RACE;
    }

    /** Takes items until there is none. Any thread. */
    public void drainTo(Collection<T> sink) {
        while (!isEmpty()) {
            T item = stealOne();
            if (item != null) {
                sink.add(item);
            }
        }
    }
}
