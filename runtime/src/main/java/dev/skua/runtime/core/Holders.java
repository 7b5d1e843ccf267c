package dev.skua.runtime.core;

import java.util.concurrent.atomic.AtomicLongArray;

/**
 * A bit for each fixed worker that may hold a task, so that a look at a large pool which is mostly asleep visits only a
 * few queues.
 *
 * <p>Whoever adds a task makes sure of its holder's bit, and only then reads the idle counts. So a thread that changes
 * those counts and then finds the bit clear is seen by the adder. Only a worker that has gone idle clears its own bit. It
 * then reads its queues, sets the bit again if a task waits, and looks around; that covers an adder who saw the bit set,
 * and a looker who saw it clear.
 */
final class Holders {
    private final AtomicLongArray words;
    private final int workers;

    Holders(int workers) {
        this.workers = workers;
        words = new AtomicLongArray((workers + Long.SIZE - 1) / Long.SIZE);
        // The first call of each kind allocates, which a worker cannot afford on a full heap.
        add(0);
        remove(0);
    }

    void add(int worker) {
        set(worker, 1L << worker);
    }

    void remove(int worker) {
        set(worker, 0);
    }

    /** Does nothing for a spare, whose number is negative. */
    private void set(int worker, long bit) {
        if (worker < 0) {
            return;
        }
        int index = worker / Long.SIZE;
        long mask = 1L << worker;
        long word = words.get(index);
        while ((word & mask) != bit && !words.compareAndSet(index, word, word ^ mask)) {
            word = words.get(index);
        }
    }

    /** The first place in the roster, from this one on, whose thread may hold a task. Any spare may, and they come last. */
    int next(int from) {
        int place = from;
        while (place < workers) {
            long rest = words.get(place / Long.SIZE) >>> place;
            if (rest != 0) {
                return place + Long.numberOfTrailingZeros(rest);
            }
            place = Math.min(workers, (place | (Long.SIZE - 1)) + 1);
        }
        return place;
    }
}
