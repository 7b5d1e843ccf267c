package dev.skua.experiment.events;

/**
 * A growable ring buffer of tasks. Each takes three longs: a stamp, a size and a tag, whose meaning is up to the
 * caller.
 */
public final class TaskQueue {
    private static final int WORDS = 3;

    private long[] ring = new long[4 * WORDS];
    private int head;
    private int size;

    public int size() {
        return size;
    }

    public void add(double stamp, double work, long tag) {
        if (WORDS * size == ring.length) {
            long[] larger = new long[2 * ring.length];
            System.arraycopy(ring, head, larger, 0, ring.length - head);
            System.arraycopy(ring, 0, larger, ring.length - head, head);
            ring = larger;
            head = 0;
        }
        int slot = slot(size++);
        ring[slot] = Double.doubleToRawLongBits(stamp);
        ring[slot + 1] = Double.doubleToRawLongBits(work);
        ring[slot + 2] = tag;
    }

    private int slot(int place) {
        int slot = head + WORDS * place;
        return slot < ring.length ? slot : slot - ring.length;
    }

    /** Removes the oldest task and returns its slot, which can be read until the next add. */
    public int takeFirst() {
        int slot = head;
        head = slot(1);
        size--;
        return slot;
    }

    public int takeLast() {
        return slot(--size);
    }

    public double stamp(int slot) {
        return Double.longBitsToDouble(ring[slot]);
    }

    public double work(int slot) {
        return Double.longBitsToDouble(ring[slot + 1]);
    }

    public long tag(int slot) {
        return ring[slot + 2];
    }

    public void moveTo(TaskQueue other, int tasks) {
        for (int task = 0; task < tasks; task++) {
            int slot = takeFirst();
            other.add(stamp(slot), work(slot), tag(slot));
        }
    }
}
