package dev.skua.runtime.queue;

import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
import java.util.concurrent.atomic.AtomicLongFieldUpdater;
import org.jspecify.annotations.Nullable;

/**
 * The growable ring of Chase and Lev's "Dynamic Circular Work-Stealing Deque". One thread, the owner, adds at the
 * bottom; any thread takes from the top by a compare-and-set.
 *
 * <p>Invariants:
 *
 * <ul>
 *   <li>The items are those at indices from {@code top} up to {@code bottom}. Indices are compared by their difference,
 *       so they may wrap.
 *   <li>A thief reads {@code top}, {@code bottom}, the ring and the slots in that order, and then moves {@code top}. If
 *       that succeeds, no slot that it read had been reused: the owner reuses a slot only after {@code top} has passed
 *       it.
 *   <li>Whoever steals then calls {@link #sweep}, so a busy owner keeps no stolen item alive. The owner reuses a slot
 *       only after its {@link Sweeper} has passed it, so a late sweep cannot clear a new item.
 *   <li>A new ring is allocated and filled before it is published, so a failed growth changes nothing. The old ring
 *       gets no new item, and a thief that still holds it reads the right ones.
 * </ul>
 *
 * <p>Unlike in the paper, the garbage collector reclaims old rings, and the ring shrinks only when the owner asks.
 *
 * @param <T> the type of the items
 */
public abstract class ChaseLevDeque<T> extends DequeFields.TrailingPad {
    /** The outcome of a steal that saw an item but lost it to another taker. An empty deque gives 0. */
    public static final int LOST_RACE = -1;

    private static final int MAX_CAPACITY = 1 << 30;
    private static final int MOST_TO_REJUVENATE = 1 << 14;
    private static final int PUSHES_PER_CHECK = 4096;

    /** Not a VarHandle, whose first call from each place allocates, and so can fail on a full heap. */
    private static final AtomicLongFieldUpdater<DequeFields.ThiefSide> TOP =
            AtomicLongFieldUpdater.newUpdater(DequeFields.ThiefSide.class, "top");

    private static final AtomicLongFieldUpdater<DequeFields.OwnerSide> BOTTOM =
            AtomicLongFieldUpdater.newUpdater(DequeFields.OwnerSide.class, "bottom");

    private final int leastCapacity;
    private WeakReference<Object> sinceCollection = new WeakReference<>(new Object());

    ChaseLevDeque(int capacity, long firstIndex) {
        if (Integer.bitCount(capacity) != 1) {
            throw new IllegalArgumentException("the capacity must be a power of two, not " + capacity);
        }
        leastCapacity = capacity;
        top = firstIndex;
        bottom = firstIndex;
        slots = new Object[capacity];
        sweeper = new Sweeper(slots, firstIndex);
        limit = firstIndex + capacity;
    }

    /**
     * Adds an item. Owner only; wait-free but for growth.
     *
     * <p>The write of {@code bottom} is volatile, and so comes before the caller's look for a sleeper to wake. With a
     * release alone, the pusher and a worker that goes idle can each miss the other's write. See ParkAgainstFork.
     */
    public final void push(T item) {
        bottom = fill(item);
    }

    /** As {@link #push}, for a caller that makes a full fence before it looks for a sleeper. */
    public final void pushUnfenced(T item) {
        setBottomRelease(fill(item));
    }

    final void setBottomRelease(long end) {
        BOTTOM.lazySet(this, end);
    }

    /** Puts the item after the newest, and returns the bottom that includes it. */
    private long fill(T item) {
        long end = bottom;
        @Nullable Object[] ring = slots;
        if (end - limit >= 0 || (~pushes & (PUSHES_PER_CHECK - 1)) == 0) {
            ring = prepareRing();
            end = bottom; // A compaction lowers it.
        }
        ring[(int) end & (ring.length - 1)] = item;
        pushes++;
        return end + 1;
    }

    private @Nullable Object[] prepareRing() {
        rejuvenate();
        return reserve(1);
    }

    /** The number of items: exact when no one else is at work on the deque, and an estimate otherwise. Any thread. */
    public final int size() {
        long start = top;
        return (int) Math.max(0, Math.min(bottom - start, MAX_CAPACITY));
    }

    public final boolean isEmpty() {
        long start = top;
        return bottom - start <= 0;
    }

    /** How many items were ever pushed. Another thread gets a recent number. */
    public final long pushes() {
        return pushes;
    }

    public final int capacity() {
        return slots.length;
    }

    /** The index of the oldest item, which goes up with each item that leaves by the top. Any thread. */
    public final long topIndex() {
        return top;
    }

    /** The index that the next push will get. Any thread. */
    public final long bottomIndex() {
        return bottom;
    }

    /**
     * The item at an index, which stays where it is. Unless the caller is the owner, it may get null or a later item.
     */
    public final @Nullable T peekAt(long index) {
        T item = itemAt(slots, index);
        VarHandle.acquireFence();
        return item;
    }

    /** Makes room for {@code more} items, so that pushing them cannot fail, and returns the ring. Owner only. */
    public final @Nullable Object[] reserve(int more) {
        if (bottom + more - limit > 0) {
            makeRoom(more);
        }
        return slots;
    }

    private void makeRoom(int more) {
        sweep();
        limit = sweeper.swept() + slots.length;
        if (bottom + more - limit > 0) {
            // The ring is full, or a thief is delayed in its sweep, which the owner does not wait for.
            long needed = (long) size() + more;
            if (compact() && bottom + more - limit <= 0) {
                return;
            }
            if (needed > MAX_CAPACITY) {
                throw new OutOfMemoryError("a worker's queue cannot hold more than " + MAX_CAPACITY + " tasks");
            }
            replaceRing(Math.max(slots.length, powerOfTwoAtLeast(needed)));
        }
    }

    /** Drops what need not be kept from a ring that is full, and says whether that has freed half of it. */
    boolean compact() {
        return false;
    }

    /**
     * Clears the slots of the items that have left by the top, so that they can be collected. Any thread; lock-free.
     */
    public final void sweep() {
        sweeper.sweep(this);
    }

    /**
     * Takes the oldest item, or returns null if there is none or another taker was faster. Any thread; lock-free.
     */
    public final @Nullable T stealOne() {
        long start = top;
        return bottom - start > 0 ? takeAt(start, itemAt(slots, start)) : null;
    }

    final @Nullable T takeAt(long start, @Nullable T item) {
        if (item == null || !casTop(start, start + 1)) {
            return null;
        }
        sweep();
        return item;
    }

    /** Gives back a ring that has become far too large. Owner only. */
    public final void shrink() {
        if (2 * roomyCapacity() <= slots.length) {
            replaceRing(powerOfTwoAtLeast(roomyCapacity()));
        }
    }

    private long roomyCapacity() {
        return Math.max(leastCapacity, 4L * size());
    }

    /**
     * Replaces a small ring if a garbage collection has run since it was made. Storing a reference in an array of the
     * old generation costs a full fence under G1, as much as the rest of a push and a pop; this keeps the ring young
     * for one small allocation per collection.
     */
    private void rejuvenate() {
        if (sinceCollection.refersTo(null) && slots.length <= MOST_TO_REJUVENATE) {
            try {
                replaceRing(slots.length);
                sinceCollection = new WeakReference<>(new Object());
            } catch (OutOfMemoryError e) {
                // The old ring still works, only more slowly.
            }
        }
    }

    private void replaceRing(int capacity) {
        @Nullable Object[] fresh = new Object[capacity];
        @Nullable Object[] old = slots;
        long start = top;
        long end = bottom;
        for (long index = start; index - end < 0; index++) {
            fresh[slot(fresh, index)] = old[slot(old, index)];
        }
        sweeper = new Sweeper(fresh, start);
        slots = fresh;
        limit = start + capacity;
        sweep(); // For the copies of what was stolen meanwhile.
    }

    private static int powerOfTwoAtLeast(long value) {
        return (int) Long.highestOneBit(2 * value - 1);
    }

    static int slot(@Nullable Object[] ring, long index) {
        return (int) index & (ring.length - 1);
    }

    @SuppressWarnings("unchecked") // Only push and stealInto fill the ring, both with items of type T.
    final @Nullable T itemAt(@Nullable Object[] ring, long index) {
        return (T) ring[slot(ring, index)];
    }

    final boolean casTop(long expected, long next) {
        return TOP.compareAndSet(this, expected, next);
    }
}
