package dev.skua.runtime.queue;

import java.lang.invoke.VarHandle;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A deque served last in, first out: the owner pops at the bottom, with a compare-and-set only for the last item.
 *
 * <p>A batch must be stolen item by item. With one compare-and-set for the lot, a thief could copy A and B out of A, B,
 * C and stall; the owner would pop C and B without touching {@code top}; the thief would then succeed, and B would run
 * twice.
 *
 * @param <T> the type of the items
 */
public final class ForkDeque<T> extends ChaseLevDeque<T> {

    public ForkDeque(int capacity) {
        this(capacity, 0);
    }

    /** Starts the indices at {@code firstIndex}, so that a test can see them wrap. */
    public ForkDeque(int capacity, long firstIndex) {
        super(capacity, firstIndex);
    }

    /** The newest item, or null if there is none. A thief may take it at any time. Owner only. */
    public @Nullable T peek() {
        long last = bottom - 1;
        return last - top < 0 ? null : itemAt(slots, last);
    }

    /** Takes the newest item, or returns null if there is none. Owner only; wait-free. */
    public @Nullable T pop() {
        T item = peek();
        return item != null && popIf(item) ? item : null;
    }

    /** Takes the newest item if it is {@code expected}, and then has made a full fence. Owner only; wait-free. */
    @SuppressWarnings("ReferenceEquality")
    public boolean popIf(T expected) {
        long last = bottom - 1;
        @Nullable Object[] ring = slots;
        int slot = slot(ring, last);
        if (ring[slot] != expected) {
            return false;
        }
        boolean clear = false;
        try {
            long start = retreatTo(last);
            clear = last - start > 0;
            boolean won = clear || (last == start && casTop(start, start + 1));
            ring[slot] = null;
            return won;
        } finally {
            // No call is made here, so not even a stack overflow can leave bottom behind top.
            if (!clear) {
                bottom = last + 1;
            }
        }
    }

    /**
     * Moves the bottom back, and then reads the top. The fence pairs with a thief's compare-and-set and its next read of
     * the bottom. Without it both can take the same item. See PopAgainstSteal and its weakened twin.
     */
    private long retreatTo(long end) {
        setBottomRelease(end);
        VarHandle.fullFence();
        return top;
    }

    /**
     * Drops the newest items for as long as they pass the test. An item that has passed
     * must pass for good. Unless thieves are near, one fence serves them all. Owner only.
     */
    public void dropWhile(Predicate<T> test) {
        long end = bottom;
        long start = top;
        @Nullable Object[] ring = slots;
        long kept = end;
        while (kept - start > 0) {
            T item = itemAt(ring, kept - 1);
            if (item == null || !test.test(item)) {
                break;
            }
            kept--;
        }
        // The oldest item is always left to popIf, which races the thieves for it.
        long cut = kept == start ? kept + 1 : kept;
        if (end - cut > 1) {
            dropFrom(cut, end, ring);
        }
        for (T item = peek(); item != null && test.test(item); item = peek()) {
            popIf(item);
        }
    }

    private void dropFrom(long cut, long end, @Nullable Object[] ring) {
        boolean clear = false;
        try {
            // A thief that has read the old bottom can take only the item at the top.
            clear = cut - retreatTo(cut) > 0;
        } finally {
            if (!clear) {
                bottom = end;
            }
        }
        for (long index = cut; clear && index != end; index++) {
            ring[(int) index & (ring.length - 1)] = null;
        }
    }

    /**
     * Returns, and leaves where it is, an item that was pushed at or after {@code mark} and that {@code wanted} accepts.
     * It looks at the oldest few. Any thread; wait-free.
     */
    @SuppressWarnings("ReferenceEquality")
    public @Nullable T find(long mark, int mostLooks, Predicate<T> wanted) {
        @Nullable Object[] ring = slots;
        long start = top;
        long first = start - mark < 0 ? mark : start;
        long end = bottom;
        for (long index = first; index - end < 0 && index - first < mostLooks; index++) {
            T item = itemAt(ring, index);
            VarHandle.acquireFence();
            // In a ring that has been the deque's all along, the slot holds this index or a later one.
            if (item != null && slots == ring && wanted.test(item)) {
                return item;
            }
        }
        return null;
    }

    /** The index that the next push will get. Owner only. */
    public long mark() {
        return bottom;
    }

    /**
     * Takes up to {@code most} of the oldest items and hands them to {@code loot} in order. Any thread; lock-free.
     *
     * @return the number taken, 0 if there was none, or {@link #LOST_RACE}
     */
    public int steal(int most, Consumer<T> loot) {
        int count = 0;
        while (count < most && !isEmpty()) {
            T item = stealOne();
            if (item == null) {
                return count == 0 ? LOST_RACE : count;
            }
            count++;
            loot.accept(item);
        }
        return count;
    }

    /**
     * Takes the oldest item if it was pushed at or after {@code mark} and {@code wanted} accepts it. The test runs after
     * the item is read and before it is taken. Any thread; lock-free.
     */
    public @Nullable T stealIf(long mark, Predicate<T> wanted) {
        long start = top;
        if (bottom - start <= 0 || start - mark < 0) {
            return null;
        }
        T item = itemAt(slots, start);
        return item != null && wanted.test(item) ? takeAt(start, item) : null;
    }

    /** Takes the oldest item, however old, if {@code wanted} accepts it. Any thread; lock-free. */
    public @Nullable T stealIf(Predicate<T> wanted) {
        return stealIf(top, wanted);
    }

    /** About how many items pass the test. Any thread; takes time in proportion to the size. */
    public int count(Predicate<T> test) {
        long start = top;
        long end = bottom;
        @Nullable Object[] ring = slots;
        int count = 0;
        for (long index = start; index - end < 0 && index - start < ring.length; index++) {
            T item = itemAt(ring, index);
            count += item != null && test.test(item) ? 1 : 0;
        }
        return count;
    }
}
