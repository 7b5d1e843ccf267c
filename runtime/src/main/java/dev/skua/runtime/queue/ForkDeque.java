package dev.skua.runtime.queue;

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

    /** Takes the newest item if it is {@code expected}. Owner only; wait-free. */
    @SuppressWarnings("ReferenceEquality")
    public boolean popIf(T expected) {
        long last = bottom - 1;
        @Nullable Object[] ring = slots;
        int slot = slot(ring, last);
        if (ring[slot] != expected) {
            return false;
        }
        // A volatile write, then a volatile read: the full fence that pairs with a thief's compare-and-set and its next
        // read of bottom. Without it both can take the same item. See PopAgainstSteal and its weakened twin.
        bottom = last;
        long start = top;
        if (last - start > 0) {
            ring[slot] = null;
            return true;
        }
        try {
            boolean won = last == start && casTop(start, start + 1);
            ring[slot] = null;
            return won;
        } finally {
            // No call is made here, so not even a stack overflow can leave bottom behind top.
            bottom = last + 1;
        }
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
