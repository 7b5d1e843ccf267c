package dev.skua.runtime.queue;

import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A deque served last in, first out: the owner pops at the bottom, with a compare-and-set on the top only for the last
 * item. An item can become <em>spent</em> while it is here, and stays so for good. The deque drops such items when that
 * is cheap, and before it grows.
 *
 * <p>A batch must be stolen item by item. With one compare-and-set for the lot, a thief could copy A and B out of A, B,
 * C and be delayed; the owner would pop C and B without touching {@code top}; the thief would then succeed, and B would
 * be taken twice.
 *
 * @param <T> the type of the items
 */
public final class ForkDeque<T> extends ChaseLevDeque<T> {
    private final Predicate<T> isSpent;

    /** Makes a deque whose items are never spent. */
    public ForkDeque(int capacity) {
        this(capacity, 0, item -> false);
    }

    /** Starts the indices at {@code firstIndex}, so that a test can see them wrap. */
    public ForkDeque(int capacity, long firstIndex, Predicate<T> isSpent) {
        super(capacity, firstIndex);
        this.isSpent = isSpent;
    }

    /** The newest item; or if there is none, null or an item that has just been stolen. Owner only. */
    public @Nullable T peek() {
        return itemAt(slots, bottom - 1);
    }

    /** Takes the newest item, or returns null if there is none. Owner only; wait-free. */
    public @Nullable T pop() {
        long last = bottom - 1;
        if (last - top < 0) {
            return null;
        }
        @Nullable Object[] ring = slots;
        T item = itemAt(ring, last);
        boolean isClear = false;
        // This volatile write is a fence, which pairs with a thief's compare-and-set and its next read of the bottom.
        // Without it both can take the same item. See PopAgainstSteal and its weakened copy.
        bottom = last;
        try {
            long start = top;
            isClear = last - start > 0;
            boolean won = isClear || (last == start && casTop(start, start + 1));
            ring[(int) last & (ring.length - 1)] = null;
            return won ? item : null;
        } finally {
            // No call is made here, so not even a stack overflow can leave the bottom behind the top.
            if (!isClear) {
                bottom = last + 1;
            }
        }
    }

    /**
     * If the item is the newest, tries to claim it, and says whether that succeeded. The item has then left the deque,
     * though a thief may have got it too. Owner only; wait-free.
     *
     * @param claim makes the item spent by a compare-and-set, which also serves as the fence of the pop. See
     *     ClaimAgainstSteal.
     */
    @SuppressWarnings("ReferenceEquality")
    public boolean popAndClaim(T item, Predicate<T> claim) {
        long last = bottom - 1;
        @Nullable Object[] ring = slots;
        int slot = slot(ring, last);
        if (ring[slot] != item) {
            return false;
        }
        boolean claimed = false;
        try {
            setBottomRelease(last);
            claimed = claim.test(item);
            if (claimed) {
                long start = top;
                if (last - start > 0) {
                    ring[slot] = null;
                    return true;
                }
                casTop(last, last + 1);
                ring[slot] = null;
            }
        } catch (StackOverflowError e) {
            // The item stays in the deque. If it has been claimed, the caller must hear of that.
        }
        bottom = last + 1;
        return claimed;
    }

    /** Drops the newest items for as long as they are spent. Owner only. */
    public void dropSpent() {
        long start = top;
        long kept = bottom;
        while (kept - start > 0 && isSpentAt(kept - 1)) {
            kept--;
        }
        // If all are spent, thieves may be about to take the oldest, so that one goes by a pop, which races them for
        // it.
        removeSpentFrom(kept == start ? kept + 1 : kept, true);
        while (kept == start && !isEmpty() && isSpentAt(bottom - 1)) {
            pop();
        }
    }

    private boolean isSpentAt(long index) {
        T item = itemAt(slots, index);
        return item != null && isSpent.test(item);
    }

    /**
     * Drops the spent items of a full ring, if that frees half of it. They pile up under the others while forks are
     * joined out of order, or by other workers.
     */
    @Override
    boolean compact() {
        if (countUnspent() > capacity() / 2) {
            return false;
        }
        removeSpentFrom(top + 1, false);
        return size() <= capacity() / 2;
    }

    /** Drops the spent items from an index on, with one fence, unless thieves are about to reach that index. */
    private void removeSpentFrom(long first, boolean allSpent) {
        long end = bottom;
        if (end - first <= 0) {
            return;
        }
        @Nullable Object[] ring = slots;
        long newEnd = end;
        bottom = first;
        try {
            // A thief that has read the old bottom can take only the item at the top.
            if (first - top > 0) {
                long kept = first;
                for (long index = first; !allSpent && index != end; index++) {
                    if (!isSpentAt(index)) {
                        ring[slot(ring, kept++)] = ring[slot(ring, index)];
                    }
                }
                for (newEnd = kept; kept != end; kept++) {
                    ring[(int) kept & (ring.length - 1)] = null;
                }
            }
        } finally {
            // After a stack overflow an item may be here twice, which its claim makes harmless.
            if (newEnd != first) {
                bottom = newEnd;
            }
        }
    }

    /** Steals the oldest items for as long as they are spent, and says whether there was any. Any thread; lock-free. */
    public boolean stealSpent() {
        boolean stole = false;
        for (long start = top; bottom - start > 0; start = top) {
            T item = itemAt(slots, start);
            if (item == null || !isSpent.test(item)) {
                break;
            }
            stole |= takeAt(start, item) != null;
        }
        return stole;
    }

    /**
     * Takes up to {@code most} of the oldest items and hands them to {@code taker} in order. Any thread; lock-free.
     *
     * @return the number taken, 0 if there was none, or {@link #LOST_RACE}
     */
    public int steal(int most, Consumer<T> taker) {
        int count = 0;
        while (count < most && !isEmpty()) {
            T item = stealOne();
            if (item == null) {
                return count == 0 ? LOST_RACE : count;
            }
            count++;
            taker.accept(item);
        }
        return count;
    }

    /** About how many items are not spent. Any thread; takes time in proportion to the size. */
    public int countUnspent() {
        long start = top;
        int count = 0;
        for (int i = size() - 1; i >= 0; i--) {
            T item = peekAt(start + i);
            count += item != null && !isSpent.test(item) ? 1 : 0;
        }
        return count;
    }
}
