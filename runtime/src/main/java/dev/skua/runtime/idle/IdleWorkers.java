package dev.skua.runtime.idle;

import dev.skua.runtime.idle.Parker.State;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the threads that search, work, sleep or block, and decides who is woken. A thread is <em>active</em> while it
 * is busy or searching, and there is a <em>vacancy</em> while fewer are active than the pool has workers. A blocked
 * thread is not active, so blocking makes a vacancy, which a spare fills once work waits.
 *
 * <h2>No wake-up is lost</h2>
 *
 * A wake-up is <em>wanted</em> when there is a vacancy, nobody searches, and a thread can be woken or started. All three
 * facts are in one volatile word. Two duties keep a task from waiting while one is wanted:
 *
 * <ol>
 *   <li>whoever makes a task available, by a volatile write, then reads the word, and wakes a thread if that is wanted;
 *   <li>whoever changes the word so that it may be wanted then looks at every queue, and does the same if a task waits.
 *       The changes are: a searcher finds work or goes idle, a thread steps down, and a thread blocks.
 * </ol>
 *
 * Volatile accesses have one total order, so whichever of the two writes comes second is followed by a read that sees
 * the first. A woken thread counts as searching before it runs, and so inherits the second duty. No timer takes part.
 * {@code Wakeups} performs both duties.
 *
 * <h2>The cap on spares does no lasting harm</h2>
 *
 * A thread counts as blocked whether or not a spare is left. The vacancy stays, and the next thread that comes free
 * finds the waiting task by the second duty.
 *
 * <p>The checks are one read each. Every change but the start and end of a search takes a short lock.
 */
public final class IdleWorkers {
    public static final int MAX_WORKERS = 0x7fff;

    /** More than any system can start, and few enough for the three counts to share a word. */
    private static final int MOST_SPARES = 1 << 20;

    private static final int BITS = 21;
    private static final long MASK = (1L << BITS) - 1;
    private static final long SEARCHING = 1;
    private static final long ACTIVE = 1L << BITS;

    /** A thread that is idle, or that may still be started. */
    private static final long RESERVE = 1L << (2 * BITS);

    private static final long WAKING = SEARCHING + ACTIVE - RESERVE;

    private final int workers;
    private final int maxSpares;
    private final AtomicLong counts;

    /** The latest to go idle is woken first: its cache is the warmest, and the spares below it get to retire. */
    private final ParkerStack idleWorkers = new ParkerStack();

    private final ParkerStack idleSpares = new ParkerStack();

    /** The fixed workers of an elastic pool that have no thread now. They count as idle. */
    private final ParkerStack unstarted = new ParkerStack();

    /** Written under the lock. */
    private volatile int blocked;

    public IdleWorkers(int workers, int maxSpares) {
        this.workers = workers;
        this.maxSpares = Math.min(maxSpares, MOST_SPARES);
        counts = new AtomicLong(this.maxSpares * RESERVE);
    }

    /** Adds one of the pool's fixed workers, as idle. */
    public synchronized Parker addWorker(int index, boolean hasThread) {
        Parker parker = new Parker(index, State.IDLE, hasThread);
        stackOf(parker).push(parker);
        counts.getAndAdd(RESERVE);
        return parker;
    }

    private static int searching(long word) {
        return (int) (word & MASK);
    }

    private static int active(long word) {
        return (int) ((word >>> BITS) & MASK);
    }

    public int searching() {
        return searching(counts.get());
    }

    public int blocked() {
        return blocked;
    }

    /** Whether every thread but the caller, which is active, is idle. */
    public boolean isAlone() {
        return active(counts.get()) == 1 && blocked == 0;
    }

    public boolean hasVacancy() {
        return active(counts.get()) < workers;
    }

    /** Whether fewer threads run tasks than the pool has workers. */
    public boolean hasSlack() {
        long word = counts.get();
        return active(word) - searching(word) < workers;
    }

    public boolean wantsWake() {
        long word = counts.get();
        return searching(word) == 0 && active(word) < workers && word >= RESERVE;
    }

    /** Whether there is a vacancy that no thread can fill. */
    public boolean isAtCap() {
        long word = counts.get();
        return active(word) < workers && word < RESERVE;
    }

    /** Whether a spare could stand in for one more blocked thread. */
    public boolean canCoverAnother() {
        return blocked < maxSpares;
    }

    /** Turns a busy thread into a searcher. */
    public void startSearch(Parker parker) {
        parker.state = State.SEARCHING;
        counts.getAndAdd(SEARCHING);
    }

    /** Turns a searcher into a busy thread, which then has the second duty. */
    public void endSearch(Parker parker) {
        parker.state = State.BUSY;
        counts.getAndAdd(-SEARCHING);
    }

    /** Turns a searcher into an idle thread, which then has the second duty. */
    public synchronized void goIdle(Parker parker) {
        unstall(parker);
        makeIdle(parker, -WAKING);
    }

    /**
     * Turns a busy thread into an idle one if more are active than there are workers, or if it is a spare and a fixed
     * worker is idle. It then has the second duty.
     */
    public boolean stepDown(Parker parker) {
        if (!isSurplus(parker)) {
            return false;
        }
        synchronized (this) {
            unstall(parker);
            if (!isSurplus(parker)) {
                return false;
            }
            makeIdle(parker, RESERVE - ACTIVE);
            return true;
        }
    }

    private boolean isSurplus(Parker parker) {
        return active(counts.get()) > workers || (parker.spare && idleWorkers.top() != null);
    }

    private void makeIdle(Parker parker, long change) {
        stackOf(parker).push(parker);
        parker.state = State.IDLE;
        counts.getAndAdd(change);
    }

    private ParkerStack stackOf(Parker parker) {
        return parker.spare ? idleSpares : parker.hasThread ? idleWorkers : unstarted;
    }

    /** Turns a busy thread into a blocked one, which then has the second duty. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    public synchronized void block(Parker parker) {
        unstall(parker);
        parker.state = State.BLOCKED;
        blocked++;
        counts.getAndAdd(-ACTIVE);
    }

    /** Turns a blocked thread into a busy one, vacancy or not. It does nothing to any other. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    public synchronized void unblock(Parker parker) {
        if (parker.hasAnnouncedWait()) {
            parker.state = State.BUSY;
            blocked--;
            counts.getAndAdd(ACTIVE);
        }
    }

    /**
     * Counts a busy thread as blocked without its knowledge, and says whether it was busy. The caller then has the second
     * duty. If the thread has in fact moved on, it ends the stall before its next task, sleep or announced wait.
     */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    public synchronized boolean stall(Parker parker) {
        if (!parker.isBusy() || parker.stalled || !parker.hasThread) {
            return false;
        }
        parker.stalled = true;
        blocked++;
        counts.getAndAdd(-ACTIVE);
        return true;
    }

    /** Counts a stalled thread as active again. It does nothing to any other. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    public synchronized void unstall(Parker parker) {
        if (parker.stalled) {
            parker.stalled = false;
            blocked--;
            counts.getAndAdd(ACTIVE);
        }
    }

    /**
     * Wakes this thread if it is idle, vacancy or not, for tasks that no other may take.
     *
     * @return whether the caller must start its thread, or else call {@link #abandonStart}
     */
    public boolean wake(Parker parker) {
        synchronized (this) {
            if (!parker.isIdle()) {
                return false;
            }
            if (rouse(parker)) {
                return true;
            }
        }
        unparkOther(parker);
        return false;
    }

    /**
     * Wakes one thread if that is wanted: {@code preferred} if it is an idle worker, else the latest worker to go idle,
     * else the latest spare. Only if there is none is a thread started.
     *
     * @return the one whose thread the caller must start, or else give to {@link #abandonStart}; or null
     */
    public @Nullable Parker wakeAny(Parker preferred) {
        Parker chosen;
        synchronized (this) {
            if (!wantsWake()) {
                return null;
            }
            chosen = preferred.isIdle() && !preferred.spare && preferred.hasThread ? preferred : idleWorkers.top();
            chosen = chosen != null ? chosen : idleSpares.top();
            chosen = chosen != null ? chosen : unstarted.top();
            if (chosen == null) {
                Parker spare = new Parker(-1, State.SEARCHING, true);
                counts.getAndAdd(WAKING);
                return spare;
            }
            if (rouse(chosen)) {
                return chosen;
            }
        }
        unparkOther(chosen);
        return null;
    }

    private static void unparkOther(Parker parker) {
        if (parker.thread() != Thread.currentThread()) {
            parker.unpark();
        }
    }

    /** Says whether it needs a thread. */
    private boolean rouse(Parker parker) {
        boolean needsThread = !parker.hasThread;
        stackOf(parker).remove(parker);
        counts.getAndAdd(WAKING);
        parker.hasThread = true;
        parker.state = State.SEARCHING;
        return needsThread;
    }

    /** Takes back the count of a thread that could not be started, and says whether another has gone idle meanwhile. */
    public synchronized boolean abandonStart(Parker parker) {
        parker.hasThread = false;
        if (parker.spare) {
            counts.getAndAdd(-WAKING);
        } else {
            makeIdle(parker, -WAKING);
        }
        return idleWorkers.top() != null || idleSpares.top() != null;
    }

    /**
     * Lets a thread end if it is still idle, after running {@code farewell}. A fixed worker stays idle without one, and
     * a spare is gone for good. Either way, another thread may be started in its place.
     */
    public synchronized boolean retire(Parker parker, Runnable farewell) {
        if (!parker.isIdle()) {
            return false;
        }
        farewell.run();
        stackOf(parker).remove(parker);
        parker.hasThread = false;
        parker.adopt(null);
        if (!parker.spare) {
            unstarted.push(parker);
        }
        return true;
    }

    /** Whether every thread is idle and {@code condition} holds, tested while none can be woken. */
    public synchronized boolean allIdleAnd(BooleanSupplier condition) {
        return active(counts.get()) == 0 && blocked == 0 && condition.getAsBoolean();
    }
}
