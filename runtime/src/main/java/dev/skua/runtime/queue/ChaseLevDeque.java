package dev.skua.runtime.queue;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.ref.WeakReference;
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
 *       that succeeds, no slot that it read had been reused: the owner reuses a slot only after {@code top} has passed it.
 *   <li>A thief never clears a slot, since the owner may have refilled it. The owner does, in {@link #sweep}.
 *   <li>A new ring is allocated and filled before it is published, so a failed growth changes nothing. The old ring is
 *       never written again, and a thief that still holds it reads the right items.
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
    private static final VarHandle TOP = handle(DequeFields.ThiefSide.class, "top");
    private static final VarHandle BOTTOM = handle(DequeFields.OwnerSide.class, "bottom");

    private final int leastCapacity;
    private WeakReference<Object> sinceCollection = new WeakReference<>(new Object());

    ChaseLevDeque(int capacity, long firstIndex) {
        if (Integer.bitCount(capacity) != 1) {
            throw new IllegalArgumentException("the capacity must be a power of two, not " + capacity);
        }
        leastCapacity = capacity;
        top = firstIndex;
        bottom = firstIndex;
        swept = firstIndex;
        slots = new Object[capacity];
    }

    private static VarHandle handle(Class<?> holder, String field) {
        try {
            return MethodHandles.lookup().findVarHandle(holder, field, long.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError(field, e);
        }
    }

    /** Adds an item, and returns about how many were there before it. Owner only; wait-free but for growth. */
    public final long push(T item) {
        long end = bottom;
        long before = end - top;
        @Nullable Object[] ring = slots;
        if (before >= ring.length || --pushesUntilCheck < 0) {
            ring = prepareRing();
        }
        ring[slot(ring, end)] = item;
        setBottomRelease(end + 1);
        return before;
    }

    private @Nullable Object[] prepareRing() {
        pushesUntilCheck = PUSHES_PER_CHECK;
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

    public final int capacity() {
        return slots.length;
    }

    /** Makes room for {@code more} items, so that pushing them cannot fail, and returns the ring. Owner only. */
    public final @Nullable Object[] reserve(int more) {
        long needed = (long) size() + more;
        if (needed > slots.length) {
            if (needed > MAX_CAPACITY) {
                throw new OutOfMemoryError("a worker's queue cannot hold more than " + MAX_CAPACITY + " tasks");
            }
            replaceRing(powerOfTwoAtLeast(needed));
        }
        return slots;
    }

    /** Clears the slots of stolen items, so that they can be collected. Owner only. */
    public final void sweep() {
        long start = top;
        @Nullable Object[] ring = slots;
        long unreused = bottom - ring.length;
        for (long index = swept - unreused > 0 ? swept : unreused; index - start < 0; index++) {
            ring[slot(ring, index)] = null;
        }
        swept = start;
    }

    /** Gives back a ring that has become far too large. Owner only. */
    public final void shrink() {
        if (canShrink()) {
            replaceRing(powerOfTwoAtLeast(roomyCapacity()));
        }
    }

    public final boolean canShrink() {
        return 2 * roomyCapacity() <= slots.length;
    }

    private long roomyCapacity() {
        return Math.max(leastCapacity, 4L * size());
    }

    /**
     * Replaces a small ring if a garbage collection has run since it was made. Storing a reference in an array of the old
     * generation costs a full fence under G1, as much as the rest of a push and a pop; this keeps the ring young for one
     * small allocation per collection.
     */
    private void rejuvenate() {
        if (sinceCollection.refersTo(null) && slots.length <= MOST_TO_REJUVENATE) {
            try {
                replaceRing(slots.length);
                sinceCollection = new WeakReference<>(new Object());
            } catch (OutOfMemoryError e) {
                // The old ring serves as well.
            }
        }
    }

    /** A number that changes whenever an item is taken from the top. Any thread. */
    public final long progress() {
        return top;
    }

    final void replaceRing(int capacity) {
        @Nullable Object[] fresh = new Object[capacity];
        @Nullable Object[] old = slots;
        long start = top;
        long end = bottom;
        for (long index = start; index - end < 0; index++) {
            fresh[slot(fresh, index)] = old[slot(old, index)];
        }
        swept = start;
        slots = fresh;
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
        return TOP.compareAndSet((DequeFields.ThiefSide) this, expected, next);
    }

    final void setBottomRelease(long next) {
        BOTTOM.setRelease((DequeFields.OwnerSide) this, next);
    }
}
