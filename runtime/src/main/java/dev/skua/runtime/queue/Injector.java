package dev.skua.runtime.queue;

import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.function.Predicate;
import org.jctools.queues.varhandle.MpscUnboundedVarHandleArrayQueue;
import org.jspecify.annotations.Nullable;

/**
 * A queue for jobs that no worker owns, such as those from outside the pool. It is an unbounded many-producer queue
 * whose one consumer is whichever thread has set the {@link #TAKING} flag, so any worker can take from it.
 *
 * <p>It is not lock-free: a thread that is descheduled in the middle of an add or a take hides the items behind it
 * until it runs again. Takers do not wait for it, and look elsewhere.
 *
 * @param <T> the type of the items
 */
public final class Injector<T> {
    private static final long TAKING = 1;
    private static final long KNOWN = 2;

    static {
        // A VarHandle's first call from each place allocates. On a full heap that could fail in the middle of an add
        // or a take, so each place is used once here.
        Injector<Object> rehearsal = new Injector<>(2);
        for (int i = 0; i < 4; i++) {
            rehearsal.add(rehearsal);
        }
        while (rehearsal.size() > 0 && !rehearsal.isEmpty()) {
            rehearsal.dropWhile(item -> false);
            rehearsal.poll();
        }
    }

    /** Counts its chunks, so that an add can tell whether it has made one. */
    private static final class Chunks<T> extends MpscUnboundedVarHandleArrayQueue<T> {
        volatile int growths;

        Chunks(int chunk) {
            super(chunk);
        }

        @Override
        @SuppressWarnings("NonAtomicVolatileUpdate") // One producer at a time adds a chunk.
        protected int getNextBufferSize(T[] buffer) {
            growths++;
            return super.getNextBufferSize(buffer);
        }
    }

    private final Chunks<T> queue;

    /**
     * Twice the number of items that are known to wait, plus {@link #TAKING} while a thread takes. Takers use that
     * number up before they read the producers' index again, since each such read costs a producer a cache miss.
     */
    private final PaddedLong takers = new PaddedLong(0);

    /** Creates an injector that allocates only while more than about {@code chunk} items wait. */
    public Injector(int chunk) {
        queue = new Chunks<>(chunk);
    }

    /**
     * Adds an item, with a full fence after the write that makes {@link #isEmpty} false. So a caller that goes on to
     * read a volatile field needs no fence of its own.
     */
    public void add(T item) {
        int before = queue.growths;
        queue.offer(item);
        // That write is a compare-and-set, except in an offer that adds a chunk, where it is only a release.
        if (queue.growths != before) {
            VarHandle.fullFence();
        }
    }

    public boolean isEmpty() {
        return queue.isEmpty();
    }

    /** Cheaper than {@link #isEmpty} while items are known to wait, and false only if that would be true. */
    public boolean mayHaveItem() {
        return takers.get() >= KNOWN || !queue.isEmpty();
    }

    public int size() {
        return queue.size();
    }

    /** How many items were ever added. */
    public long added() {
        return queue.currentProducerIndex();
    }

    /** How many items were ever taken. */
    public long taken() {
        return queue.currentConsumerIndex();
    }

    /** Takes the oldest item, or returns null if there is none or another thread is in the way. Any thread. */
    public @Nullable T poll() {
        long before = takers.get();
        if ((before < KNOWN && queue.isEmpty()) || !tryTake(before)) {
            return null;
        }
        long after = 0;
        try {
            long known = before >= KNOWN ? before : queue.size() * KNOWN;
            T item = queue.relaxedPoll();
            after = item == null ? known : Math.max(0, known - KNOWN);
            return item;
        } finally {
            takers.setRelease(after);
        }
    }

    private boolean tryTake(long before) {
        return (before & TAKING) == 0 && takers.compareAndSet(before, before + TAKING);
    }

    /**
     * Removes items from the head for as long as the test accepts them, unless another taker is at work, and returns
     * how many. Any thread.
     */
    public int dropWhile(Predicate<T> test) {
        int dropped = 0;
        if (tryTake(takers.get())) {
            try {
                for (T head = queue.relaxedPeek(); head != null && test.test(head); head = queue.relaxedPeek()) {
                    queue.relaxedPoll();
                    dropped++;
                }
            } finally {
                takers.setRelease(0);
            }
        }
        return dropped;
    }

    /** Removes every item, and waits for adds and takes that are under way. */
    public void drainTo(Collection<T> sink) {
        while (!tryTake(takers.get())) {
            Thread.yield();
        }
        try {
            for (T item = queue.poll(); item != null; item = queue.poll()) {
                sink.add(item);
            }
        } finally {
            takers.setRelease(0);
        }
    }
}
