package dev.skua.runtime.core;

import dev.skua.runtime.core.WorkerState.State;
import dev.skua.runtime.queue.PaddedLong;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts the workers that search, run tasks, sleep or block, and decides which is woken. A worker is <em>active</em>
 * while it is busy or searching, and there is a <em>vacancy</em> while fewer are active than the pool's size. A blocked
 * worker is not active, so blocking makes a vacancy, which a spare fills once work waits.
 *
 * <h2>No wake-up is lost</h2>
 *
 * A wake-up is <em>wanted</em> when there is a vacancy, nobody searches, and a thread can be woken or started. All
 * three facts are in one volatile word. Two duties, which {@link Signals} performs, keep a task from waiting while one
 * is wanted:
 *
 * <ol>
 *   <li>A thread that has queued a task makes a full fence, reads the word, and wakes a worker if that is wanted.
 *   <li>A thread that changes the word so that a wake-up may be wanted then looks at every queue, and does the same if
 *       a task waits. The changes are that a searcher finds work or goes idle, a worker steps down, and a worker
 *       blocks.
 * </ol>
 *
 * Whichever of the two writes comes second is followed by a read that sees the first. A woken worker counts as
 * searching before it runs, and so inherits the second duty. No timer takes part. See ParkAgainstSubmit and
 * ParkAgainstFork.
 *
 * <p>A worker counts as blocked whether or not a spare is left. The vacancy stays, and the next worker that comes free
 * finds the waiting task by the second duty. So meeting the cap on spares does no lasting harm.
 *
 * <p>Every change but the start and the end of a search takes this object's lock.
 */
public final class IdleWorkers {
    public static final int MAX_WORKERS = 0x7fff;
    /** More than any system can start, and few enough for the counts to share a word. */
    private static final int MOST_SPARES = 1 << 19;

    // The fields of the word, from the lowest bits up. Vacancies are negative while too many are active, and so have an
    // offset.
    private static final long SEARCHING = 1;
    private static final long BLOCKED = 1L << 20;
    private static final long VACANCY = 1L << 40;
    private static final long NO_VACANCY = VACANCY << 21;
    /** Set in an elastic pool while its watcher sleeps, so that one comparison covers both reasons to signal. */
    private static final long UNWATCHED = 1L << 62;

    final PaddedLong counts;
    /**
     * The workers that may hold tasks in their deques: all but those that went idle with none. The last to block comes
     * first.
     */
    final WorkerList awake = new WorkerList(worker -> worker.awakeLinks);

    // The latest to go idle is woken first. Its cache is the warmest, and the spares below it get to retire.
    private final WorkerList idleFixed = new WorkerList(worker -> worker.idleLinks);
    private final WorkerList idleSpares = new WorkerList(worker -> worker.idleLinks);
    /** The fixed workers of an elastic pool that have no thread now. They count as idle. */
    private final WorkerList unstarted = new WorkerList(worker -> worker.idleLinks);

    private final int size;
    private final int maxSpares;

    IdleWorkers(Settings settings) {
        size = settings.workers();
        maxSpares = Math.min(settings.maxSpares(), MOST_SPARES);
        counts = new PaddedLong(NO_VACANCY + size * VACANCY + (settings.elastic() ? UNWATCHED : 0));
    }

    private static int searching(long word) {
        return (int) (word & (BLOCKED - 1));
    }

    private static int blocked(long word) {
        return (int) ((word & (VACANCY - 1)) / BLOCKED);
    }

    private static int vacancies(long word) {
        return (int) ((word & (UNWATCHED - 1)) / VACANCY - NO_VACANCY / VACANCY);
    }

    /** Whether a thread is idle, or one more may be started. */
    private boolean hasReserve(long word) {
        return blocked(word) - vacancies(word) < maxSpares;
    }

    /** False in the usual case, in which the first duty asks for nothing. */
    static boolean needsSignal(long word) {
        return word >= NO_VACANCY + VACANCY;
    }

    boolean needsSignal() {
        return needsSignal(counts.get());
    }

    public boolean wantsWake() {
        long word = counts.get();
        return searching(word) == 0 && vacancies(word) > 0 && hasReserve(word);
    }

    public int searching() {
        return searching(counts.get());
    }

    public int blocked() {
        return blocked(counts.get());
    }

    public boolean hasVacancy() {
        return vacancies(counts.get()) > 0;
    }

    /** Whether fewer workers run tasks than the pool's size. */
    boolean hasSlack() {
        long word = counts.get();
        return vacancies(word) + searching(word) > 0;
    }

    /** Whether no thread searches, sleeps or can be started. */
    public boolean isAtCap() {
        long word = counts.get();
        return searching(word) == 0 && !hasReserve(word);
    }

    /** Whether no spare could stand in for one more blocked worker. */
    boolean hasNoSpareLeft() {
        return blocked() >= maxSpares;
    }

    public boolean isUnwatched() {
        return counts.get() >= UNWATCHED;
    }

    /** Records whether the watcher sleeps, and says whether that is a change. */
    public boolean setUnwatched(boolean unwatched) {
        for (long word = counts.get(); (word >= UNWATCHED) != unwatched; word = counts.get()) {
            if (counts.compareAndSet(word, word ^ UNWATCHED)) {
                return true;
            }
        }
        return false;
    }

    /** Adds one of the pool's fixed workers, as idle. */
    synchronized void addFixed(Worker worker, boolean hasThread) {
        worker.hasThread = hasThread;
        idleListOf(worker).moveToFront(worker);
    }

    /** Adds a spare whose thread has just started, and which has been counted as searching. */
    synchronized void addSpare(Worker worker) {
        awake.moveToFront(worker);
    }

    private WorkerList idleListOf(Worker worker) {
        return worker.spare ? idleSpares : worker.hasThread ? idleFixed : unstarted;
    }

    /** Turns a busy worker into a searcher. */
    void startSearch(Worker worker) {
        assert worker.isBusy();
        worker.state = State.SEARCHING;
        counts.add(SEARCHING);
    }

    /** Turns a searcher into a busy worker, which then has the second duty. */
    public void endSearch(Worker worker) {
        assert worker.isSearching();
        worker.state = State.BUSY;
        counts.add(-SEARCHING);
    }

    /** Turns a searcher into an idle worker, which then has the second duty. */
    public synchronized void goIdle(Worker worker) {
        assert worker.isSearching();
        unstall(worker);
        makeIdle(worker, VACANCY - SEARCHING);
    }

    /** Whether a busy worker should step down: too many are active, or it is a spare and a fixed worker is idle. */
    boolean isSurplus(Worker worker) {
        return vacancies(counts.get()) < 0 || (worker.spare && idleFixed.first() != null);
    }

    /**
     * Turns a busy worker into an idle one if it is surplus, and says whether it did. The worker then has the second
     * duty.
     */
    synchronized boolean stepDown(Worker worker) {
        assert worker.isBusy();
        unstall(worker);
        if (!isSurplus(worker)) {
            return false;
        }
        makeIdle(worker, VACANCY);
        return true;
    }

    private void makeIdle(Worker worker, long change) {
        if (!worker.hasOwnTasks()) {
            awake.remove(worker);
        }
        idleListOf(worker).moveToFront(worker);
        worker.state = State.IDLE;
        counts.add(change);
    }

    /** Turns a busy worker into a blocked one, which then has the second duty. */
    synchronized void block(Worker worker) {
        assert worker.isBusy();
        unstall(worker);
        awake.moveToFront(worker);
        worker.runner.needsAttention = true;
        worker.state = State.BLOCKED;
        counts.add(VACANCY + BLOCKED);
    }

    /** Turns a blocked worker into a busy one, vacancy or not. It does nothing to any other. */
    synchronized void unblock(Worker worker) {
        if (worker.hasAnnouncedWait()) {
            counts.add(-VACANCY - BLOCKED); // First, so that a stack overflow changes nothing.
            worker.state = State.BUSY;
        }
    }

    /**
     * Counts a busy worker as blocked without its knowledge, and says whether it was busy. The caller then has the
     * second duty. If the worker has in fact moved on, it ends the stall before its next task, sleep or announced wait.
     */
    public synchronized boolean stall(Worker worker) {
        if (!worker.isBusy() || worker.stalled || !worker.hasThread) {
            return false;
        }
        awake.moveToFront(worker);
        worker.stalled = true;
        worker.runner.needsAttention = true;
        counts.add(VACANCY + BLOCKED);
        return true;
    }

    /** Counts a stalled worker as active again. It does nothing to any other. */
    public synchronized void unstall(Worker worker) {
        if (worker.stalled) {
            worker.stalled = false;
            counts.add(-VACANCY - BLOCKED);
        }
    }

    /**
     * Wakes this worker if it is idle, vacancy or not, for tasks that no other may take.
     *
     * @return whether the caller must start its thread, or else call {@link #abandonStart}
     */
    public boolean wake(Worker worker) {
        synchronized (this) {
            if (!worker.isIdle()) {
                return false;
            }
            if (activate(worker)) {
                return true;
            }
        }
        unparkOther(worker);
        return false;
    }

    /**
     * Wakes one worker if that is wanted: the latest fixed one to go idle, or else the latest spare. Only if there is
     * none does it start a thread. It says whether it has done what was wanted.
     */
    boolean wakeAny(Registry registry) {
        Worker chosen;
        boolean needsThread = true;
        synchronized (this) {
            if (!wantsWake()) {
                return true;
            }
            chosen = idleFixed.first() != null ? idleFixed.first() : idleSpares.first();
            chosen = chosen != null ? chosen : unstarted.first();
            if (chosen == null) {
                counts.add(SEARCHING - VACANCY);
            } else {
                needsThread = activate(chosen);
            }
        }
        if (chosen != null && !needsThread) {
            unparkOther(chosen);
        } else if (!registry.start(chosen)) {
            abandonStart(chosen);
            return false;
        }
        return true;
    }

    private static void unparkOther(Worker worker) {
        if (worker.thread != Thread.currentThread()) {
            worker.unpark();
        }
    }

    /** Turns an idle worker into a searcher, and says whether it needs a thread. */
    private boolean activate(Worker worker) {
        boolean needsThread = !worker.hasThread;
        idleListOf(worker).remove(worker);
        awake.addIfAbsent(worker);
        counts.add(SEARCHING - VACANCY);
        worker.hasThread = true;
        worker.state = State.SEARCHING;
        return needsThread;
    }

    /** Takes back the count of a fixed worker whose thread could not be started, or for null that of a new spare. */
    synchronized void abandonStart(@Nullable Worker worker) {
        if (worker == null) {
            counts.add(VACANCY - SEARCHING);
        } else {
            worker.hasThread = false;
            makeIdle(worker, VACANCY - SEARCHING);
        }
    }

    /** Whether a thread sleeps that could be woken. */
    boolean hasSleeper() {
        return idleFixed.first() != null || idleSpares.first() != null;
    }

    /**
     * Lets a thread end if its worker is still idle, and says whether it may. A fixed worker stays idle without a
     * thread, and a spare is gone for good.
     */
    synchronized boolean retire(Worker worker) {
        if (!worker.isIdle()) {
            return false;
        }
        assert !worker.hasOwnTasks();
        if (worker.spare) {
            worker.pool.registry.remove(worker);
        }
        awake.remove(worker);
        idleListOf(worker).remove(worker);
        worker.hasThread = false;
        worker.thread = null;
        if (!worker.spare) {
            unstarted.moveToFront(worker);
        }
        return true;
    }

    /** Whether every worker is idle and {@code condition} holds, tested while none can be woken. */
    synchronized boolean allIdleAnd(BooleanSupplier condition) {
        long word = counts.get();
        return vacancies(word) == size && blocked(word) == 0 && condition.getAsBoolean();
    }
}
