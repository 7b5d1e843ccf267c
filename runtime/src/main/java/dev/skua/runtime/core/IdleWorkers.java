package dev.skua.runtime.core;

import dev.skua.runtime.core.WorkerState.State;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Moves workers between their states, and decides which is woken. {@link WorkerCounts} defines a vacancy and the cap.
 *
 * <h2>No wake-up is lost</h2>
 *
 * A wake-up is <em>wanted</em> when there is a vacancy, nobody searches, and the pool is below its cap. The
 * counts behind all three are in one volatile word. Two duties, which {@link Signals} performs, keep a task from
 * waiting while one is wanted:
 *
 * <ol>
 *   <li>A thread that has queued a task makes a full fence, reads the word, and wakes a worker if that is wanted.
 *   <li>A thread that changes the word so that a wake-up may be wanted then looks at every queue, and does the same if
 *       a task waits. The changes are that a searcher finds work or goes idle, a worker steps down or blocks, and
 *       a limit rises.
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
public final class IdleWorkers extends WorkerCounts {
    /** What a worker that leaves the idle state adds to the word. */
    private static final long NEW_SEARCHER = SEARCHING + NOT_IDLE - VACANCY;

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

    private int foundBlocked;
    /** See {@link #expectBlocked}. */
    private int expectedBlocked;

    IdleWorkers(Settings settings) {
        super(settings);
    }

    /** Adds one of the pool's fixed workers, as idle. */
    synchronized void addFixed(Worker worker, boolean hasThread) {
        worker.hasThread = hasThread;
        idleListOf(worker).moveToFront(worker);
    }

    /**
     * Adds the fixed workers that are new, as idle, or dismisses those that are gone. The caller then has the second
     * duty.
     */
    synchronized void resize(Worker[] before, Worker[] after) {
        counts.add((after.length - before.length) * VACANCY);
        size = after.length;
        for (int index = after.length - 1; index >= before.length; index--) {
            addFixed(after[index], false);
        }
        for (int index = after.length; index < before.length; index++) {
            dismiss(before[index]);
        }
    }

    private void dismiss(Worker worker) {
        if (worker.isIdle()) {
            idleListOf(worker).remove(worker);
            idleSpares.moveToFront(worker);
        }
        worker.spare = true;
        worker.dismissed = true;
        worker.runner.needsAttention = true;
        if (!worker.hasThread) {
            retire(worker);
        } else if (worker.isIdle()) {
            worker.unpark();
        }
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
        unmarkBlocked(worker);
        makeIdle(worker, -NEW_SEARCHER);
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
        unmarkBlocked(worker);
        if (!isSurplus(worker)) {
            return false;
        }
        makeIdle(worker, VACANCY - NOT_IDLE);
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
        unmarkBlocked(worker);
        awake.moveToFront(worker);
        worker.runner.needsAttention = true;
        worker.state = State.BLOCKED;
        countAsBlocked(worker);
        counts.add(VACANCY);
    }

    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    private void countAsBlocked(Worker worker) {
        worker.blockedFrom = worker.takenFrom;
        worker.blockedFrom.blocked++;
        worker.source.forgiven = Math.min(worker.source.forgiven, worker.source.blocked);
        blocked++;
    }

    /** The only method call comes before the field writes, so a stack overflow leaves all counts changed or none. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    private void countAsResumed(Worker worker, long change) {
        counts.add(change);
        Source source = worker.blockedFrom;
        worker.blockedFrom = worker.source;
        source.blocked--;
        source.forgiven = source.forgiven > source.blocked ? source.blocked : source.forgiven;
        blocked--;
    }

    /** Turns a blocked worker into a busy one, vacancy or not. It does nothing to any other. */
    synchronized void unblock(Worker worker) {
        if (worker.hasAnnouncedWait()) {
            countAsResumed(worker, -VACANCY);
            worker.state = State.BUSY;
        }
    }

    /**
     * Counts a busy worker as blocked without its knowledge, and says whether it was busy. The caller then has the
     * second duty. If the worker has in fact moved on, it removes the mark before its next task, sleep or announced
     * wait.
     */
    public synchronized boolean markBlocked(Worker worker) {
        if (!worker.isBusy() || worker.foundBlocked || !worker.hasThread) {
            return false;
        }
        awake.moveToFront(worker);
        worker.foundBlocked = true;
        worker.runner.needsAttention = true;
        countAsBlocked(worker);
        setFoundAndExpected(foundBlocked + 1, expectedBlocked);
        return true;
    }

    /** Counts a worker that was found blocked as active again. It does nothing to any other. */
    public synchronized void unmarkBlocked(Worker worker) {
        if (worker.foundBlocked) {
            worker.foundBlocked = false;
            countAsResumed(worker, 0);
            setFoundAndExpected(foundBlocked - 1, expectedBlocked);
        }
    }

    /**
     * Keeps vacancies for so many blocked workers, whether or not the watcher has found them yet. The caller then has
     * the second duty.
     */
    public synchronized void expectBlocked(int count) {
        setFoundAndExpected(foundBlocked, count);
    }

    public synchronized boolean expectsBlocked() {
        return expectedBlocked > 0;
    }

    private void setFoundAndExpected(int found, int expected) {
        counts.add((Math.max(found, expected) - Math.max(foundBlocked, expectedBlocked)) * VACANCY);
        foundBlocked = found;
        expectedBlocked = expected;
        expectsMoreThanFound = expected > found;
    }

    /** Raises the cap on spares. The caller then has the second duty. */
    public synchronized void raiseCap(int spares) {
        maxSpares = spares;
    }

    /**
     * Wakes this worker if it is idle, vacancy or not, for tasks that no other may take.
     *
     * @return whether the caller must start its thread, or else call {@link #abandonStart}
     */
    public boolean wake(Worker worker) {
        synchronized (this) {
            if (!worker.isIdle() || worker.dismissed) {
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
     *
     * @param beyondCap by how many threads the cap may be passed
     */
    boolean wakeAny(Registry registry, int beyondCap) {
        Worker chosen;
        boolean needsThread = true;
        synchronized (this) {
            if (!wantsWake(beyondCap)) {
                return true;
            }
            chosen = idleFixed.first() != null ? idleFixed.first() : idleSpares.first();
            chosen = chosen != null ? chosen : unstarted.first();
            if (chosen == null) {
                counts.add(NEW_SEARCHER);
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
        counts.add(NEW_SEARCHER);
        worker.hasThread = true;
        worker.state = State.SEARCHING;
        return needsThread;
    }

    /**
     * Takes back the count of a fixed worker whose thread could not be started, or that of a new spare if
     * {@code worker} is null.
     */
    synchronized void abandonStart(@Nullable Worker worker) {
        if (worker == null) {
            counts.add(-NEW_SEARCHER);
        } else {
            worker.hasThread = false;
            makeIdle(worker, -NEW_SEARCHER);
            if (worker.dismissed) {
                retire(worker);
            }
        }
    }

    /** Whether a thread sleeps that could be woken. */
    boolean hasSleeper() {
        return idleFixed.first() != null || idleSpares.first() != null;
    }

    /**
     * Lets a thread end if its worker is still idle, and says whether it may. A fixed worker stays idle without a
     * thread, and a spare is gone for good. A default cap that has risen is restored once the spares fit under it.
     */
    synchronized boolean retire(Worker worker) {
        if (!worker.isIdle()) {
            return false;
        }
        assert !worker.hasOwnTasks();
        if (worker.spare) {
            Pool pool = worker.pool;
            pool.registry.remove(worker);
            if (pool.registry.all().length - size <= pool.settings.maxSpares()) {
                maxSpares = Math.min(maxSpares, pool.settings.maxSpares());
            }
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
        return notIdle(counts.get()) == 0 && condition.getAsBoolean();
    }
}
