package dev.skua.runtime.idle;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Tracks which workers search for work and which rest. A worker is busy, searching or resting.
 *
 * <p>A submitter publishes its task, and then wakes a worker only if none is searching. That is safe because a searcher
 * leaves its search in one of two ways, and after either it looks at every queue again:
 *
 * <ul>
 *   <li>it finds work, and if it was the last searcher it wakes another worker for whatever else waits;
 *   <li>it calls {@link #rest}, and parks only if nothing waits.
 * </ul>
 *
 * <p>Each side writes and then reads what the other wrote, so each needs a full fence. The workers' fence is the atomic
 * update of {@code counts}; the submitter must supply its own. See ParkAgainstSubmit.
 *
 * <p>The check in {@link #wantsWake} is one read. Going to rest and waking take a short lock, so they are not lock-free.
 */
public final class IdleWorkers {
    /** Both counts share one int. */
    public static final int MAX_WORKERS = 0x7fff;

    private static final int SEARCHING = 1;
    private static final int RESTING = 1 << 16;

    /** One worker's place. */
    public static final class Seat {
        private volatile boolean resting = true;
        private volatile @Nullable Thread thread;
        private volatile boolean dozesLightly;
        private int position;

        /** Names the thread that a wake-up must unpark. */
        public void occupy(Thread occupant) {
            thread = occupant;
        }

        public void unpark() {
            LockSupport.unpark(thread);
        }

        /** Once this turns false, the worker counts as searching. */
        public boolean isResting() {
            return resting;
        }
    }

    private final AtomicInteger counts = new AtomicInteger();
    private final AtomicInteger dozing = new AtomicInteger();
    private final Seat[] seats;

    /** The resting workers, the latest last: its cache is the warmest. Guarded by this. */
    private final Seat[] sleepers;

    private int sleeperCount;
    private volatile boolean unparkOwed;

    /** Creates the record of a pool whose workers all rest. */
    public IdleWorkers(int workers) {
        seats = new Seat[workers];
        Arrays.setAll(seats, i -> new Seat());
        sleepers = seats.clone();
        for (Seat seat : seats) {
            seat.position = sleeperCount++;
        }
        counts.set(workers * RESTING);
    }

    public Seat seat(int worker) {
        return seats[worker];
    }

    /** Whether a worker rests and none searches. */
    public boolean wantsWake() {
        int now = counts.get();
        return now != 0 && (now & (RESTING - 1)) == 0;
    }

    public boolean anyIdle() {
        return counts.get() != 0;
    }

    public boolean anyBusy() {
        int now = counts.get();
        return now / RESTING + now % RESTING < seats.length;
    }

    /**
     * Parks a searcher for a moment without its leaving the search, so that busy threads do not spend their time waking it.
     * With {@code lightly}, {@link #endDoze} cuts the wait short; a call that comes just before it is missed.
     */
    public void doze(Seat seat, long nanos, boolean lightly) {
        dozing.incrementAndGet();
        seat.dozesLightly = lightly;
        LockSupport.parkNanos(this, nanos);
        seat.dozesLightly = false;
        dozing.decrementAndGet();
    }

    public void endDoze(Seat seat) {
        if (seat.dozesLightly) {
            seat.dozesLightly = false;
            LockSupport.unpark(seat.thread);
        }
    }

    public int searching() {
        return counts.get() & (RESTING - 1);
    }

    /** The searchers that use a core. */
    public int spinning() {
        return searching() - dozing.get();
    }

    /** Turns a busy worker into a searcher. */
    public void startSearch() {
        counts.getAndAdd(SEARCHING);
    }

    /** Turns a searcher into a busy worker. */
    public void endSearch() {
        counts.getAndAdd(-SEARCHING);
    }

    /** Turns a searcher into a resting worker, which must then look at every queue before it parks. */
    public synchronized void rest(Seat seat) {
        seat.position = sleeperCount;
        sleepers[sleeperCount++] = seat;
        seat.resting = true;
        counts.getAndAdd(RESTING - SEARCHING);
    }

    /** Turns a resting worker into a searcher by its own will; does nothing if it has been woken already. */
    public synchronized void resume(Seat seat) {
        if (seat.resting) {
            rouse(seat);
        }
    }

    /** Wakes this worker if it rests. */
    public void wake(Seat seat) {
        if (seat.resting) {
            wake(seat, false);
        }
    }

    /** Wakes one worker unless one is searching: {@code preferred} if it rests, else the latest to rest. */
    public void wakeAny(Seat preferred) {
        if (wantsWake()) {
            wake(preferred, true);
        }
    }

    private void wake(Seat preferred, boolean any) {
        Seat seat = preferred;
        try {
            synchronized (this) {
                if (any ? !wantsWake() : !seat.resting) {
                    return;
                }
                if (!seat.resting) {
                    seat = sleepers[sleeperCount - 1];
                }
                rouse(seat);
            }
            LockSupport.unpark(seat.thread);
        } catch (StackOverflowError e) {
            // A worker may now count as searching while it is still parked, which would silence all later wake-ups.
            unparkOwed = true;
            throw e;
        }
    }

    private void rouse(Seat seat) {
        counts.getAndAdd(SEARCHING - RESTING);
        Seat last = sleepers[--sleeperCount];
        sleepers[seat.position] = last;
        last.position = seat.position;
        seat.resting = false;
    }

    /** Completes a wake-up that a stack overflow cut short. It costs one read unless there is one. */
    public void settle() {
        if (unparkOwed) {
            unparkOwed = false;
            for (Seat seat : seats) {
                LockSupport.unpark(seat.thread);
            }
        }
    }

    /** Whether every worker rests and {@code condition} holds, tested while none can stop resting. */
    public synchronized boolean allRestAnd(BooleanSupplier condition) {
        return sleeperCount == seats.length && condition.getAsBoolean();
    }
}
