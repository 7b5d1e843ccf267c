package dev.skua.runtime.core;

import dev.skua.runtime.idle.Parker;
import dev.skua.runtime.queue.PaddedLong;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Says which task a worker runs next. Its own forks come first, since they belong to a job that has started. Then comes
 * what blocked workers have left behind. Then three sources take turns, so that none can starve another: its deque, its
 * inbox, and a worker that is stuck in a long job. Only when all are empty does it steal by the policy.
 *
 * <h2>Jobs from one outside thread may wait for their predecessors</h2>
 *
 * Under a sharing policy a thread always adds to the same inbox. A job leaves an inbox only from the head, alone, and for
 * the thread that then runs it; it is never moved to a deque. So if any job of that thread has started, every earlier
 * one has too, or is in the hands of a worker that is about to start it. The oldest unfinished job is therefore never
 * behind one that waits for it. What it needs beyond its own thread is another matter, as in any fixed pool.
 */
final class Dispatch implements Routine {
    private static final int DEQUE = 0;
    private static final int INBOX = 1;
    private static final int STUCK_WORKER = 2;

    /** How often a spare that is overdue to end looks whether it may. Nothing waits for that. */
    private static final long HOLDING_NANOS = 100_000_000;

    private final Worker worker;
    private final Pool pool;
    private final Parker parker;

    /** Whose inbox this thread serves: its own, or for a spare that of the worker with its index. */
    private final Remote home;

    private final Thief thief;
    private final Leftovers.Taker leftovers;
    private final Patrol patrol;
    private final Search search;
    private final Runnable farewell;
    private final PaddedLong lastSource = new PaddedLong(DEQUE);

    /** Whether the thread has gone to sleep since it was last woken, and when. */
    private boolean hasSlept;

    private long idleSinceNanos;

    Dispatch(Worker worker) {
        this.worker = worker;
        pool = worker.pool;
        parker = worker.remote.parker;
        home = pool.roster.fixed(worker.remote.index);
        thief = new Thief(worker);
        leftovers = pool.leftovers.takerFor(pool.roster, thief);
        patrol = new Patrol(worker, thief);
        search = new Search(worker, thief);
        farewell = parker.isSpare() ? () -> pool.roster.remove(worker.remote) : () -> {};
    }

    @Override
    public @Nullable Runnable next() {
        thief.forgetLostRace();
        Runnable task = worker.joiner.holdNewestFork();
        if (task != null) {
            return task;
        }
        patrol.tick();
        task = leftovers.next();
        if (task == null) {
            task = takeInTurn();
        }
        return task != null ? task : search.robNearest();
    }

    /** Asks each source once, from the one after the last that had a task. A loop made an empty job a sixth slower. */
    private @Nullable Runnable takeInTurn() {
        long last = lastSource.get();
        Runnable task = last < INBOX ? from(INBOX, takeFromInbox()) : null;
        if (task == null && last < STUCK_WORKER) {
            task = from(STUCK_WORKER, patrol.help());
        }
        if (task == null) {
            task = from(DEQUE, worker.jobs.take());
        }
        if (task == null && last >= INBOX) {
            task = from(INBOX, takeFromInbox());
        }
        return task == null && last == STUCK_WORKER ? patrol.help() : task;
    }

    private @Nullable Runnable from(int source, @Nullable Runnable task) {
        if (task != null) {
            lastSource.setRelease(source);
        }
        return task;
    }

    private @Nullable Runnable takeFromInbox() {
        return home == worker.remote || home.isOpen() ? thief.poll(home) : null;
    }

    @Override
    public @Nullable Runnable search() {
        hasSlept = false;
        return search.spinFor(this);
    }

    @Override
    public boolean sleep() {
        if (!parker.isSpare() && !pool.settings.elastic()) {
            LockSupport.park(pool);
            return true;
        }
        if (!hasSlept) {
            hasSlept = true;
            idleSinceNanos = System.nanoTime();
        }
        long left = pool.settings.keepAliveNanos() - (System.nanoTime() - idleSinceNanos);
        if (left > 0) {
            LockSupport.parkNanos(pool, left);
            return true;
        }
        // A spare that stepped down may still hold tasks, for which nobody would look once it is gone.
        if (parker.isSpare() && worker.remote.ownTasks() > 0) {
            LockSupport.parkNanos(pool, HOLDING_NANOS);
            return true;
        }
        return !pool.idle.retire(parker, farewell);
    }
}
