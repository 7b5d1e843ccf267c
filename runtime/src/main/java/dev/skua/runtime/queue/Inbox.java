package dev.skua.runtime.queue;

import java.lang.invoke.VarHandle;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jctools.queues.varhandle.MpscUnboundedVarHandleArrayQueue;

/**
 * Takes a worker's submissions from other threads. It is an unbounded many-producer queue whose one consumer is
 * whoever holds the flag, so thieves can take from it too, and a batch costs one atomic operation.
 *
 * <p>It is not lock-free: a thread that is descheduled in the middle of an add or a move hides the items behind it
 * until it runs again. Takers do not wait for it; they report a lost race and look elsewhere.
 *
 * @param <T> the type of the items
 */
public final class Inbox<T> {
    private final MpscUnboundedVarHandleArrayQueue<T> queue;
    private final AtomicBoolean taking = new AtomicBoolean();
    private final AtomicInteger growths = new AtomicInteger();

    /** Creates an inbox that allocates only while more than about {@code chunk} items wait. */
    public Inbox(int chunk) {
        queue = new MpscUnboundedVarHandleArrayQueue<>(chunk) {
            @Override
            protected int getNextBufferSize(T[] buffer) {
                growths.incrementAndGet();
                return super.getNextBufferSize(buffer);
            }
        };
    }

    /**
     * Adds an item, with a full fence after the write that makes {@link #isEmpty} false. So a caller that goes on to read a volatile field needs no fence of its own.
     */
    public void add(T item) {
        int before = growths.get();
        queue.offer(item);
        // That write is a compare-and-set, except in an offer that adds a chunk, where it is only a release.
        if (growths.get() != before) {
            VarHandle.fullFence();
        }
    }

    public boolean isEmpty() {
        return queue.isEmpty();
    }

    public int size() {
        return queue.size();
    }

    /** How many items were ever added. */
    public long added() {
        return queue.currentProducerIndex();
    }

    /**
     * Moves up to {@code most} of the oldest items to the caller's own deque.
     *
     * @return the number moved, 0 if there was none, or {@link ChaseLevDeque#LOST_RACE}
     */
    public int moveTo(JobDeque<T> loot, int most) {
        if (!taking.compareAndSet(false, true)) {
            return ChaseLevDeque.LOST_RACE;
        }
        try {
            loot.reserve(most);
            int count = 0;
            while (count < most) {
                T item = queue.relaxedPoll();
                if (item == null) {
                    return count > 0 || queue.isEmpty() ? count : ChaseLevDeque.LOST_RACE;
                }
                loot.push(item);
                count++;
            }
            return count;
        } finally {
            taking.setRelease(false);
        }
    }

    /** Removes every item, and waits for adds and moves that are under way. */
    public void drainTo(Collection<T> sink) {
        while (!taking.compareAndSet(false, true)) {
            LockSupport.parkNanos(1);
        }
        try {
            for (T item = queue.poll(); item != null; item = queue.poll()) {
                sink.add(item);
            }
        } finally {
            taking.setRelease(false);
        }
    }
}
