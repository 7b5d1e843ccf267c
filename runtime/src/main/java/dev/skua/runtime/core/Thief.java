package dev.skua.runtime.core;

import dev.skua.runtime.idle.Spinner;
import dev.skua.runtime.join.Fork;
import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.queue.ChaseLevDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes tasks from other threads' queues for one worker, and counts the outcomes. */
public final class Thief {
    private static final int JOBS = 0;
    private static final int FORKS = 2;

    /** With the inbox between those two. */
    private static final int QUEUES = 3;

    /** About a microsecond. Only its gain together with the pause in {@link Search} has been measured. */
    private static final int PAUSES_FOR_OWNER = 64;

    private final int pausesForOwner;
    private final Worker worker;
    private final Pool pool;
    private final Counters counters;
    private final Consumer<Fork<?>> keepFork;

    /** Whether a round of the others is a try to steal, by the policy, and so counts even if it finds nothing. */
    private final boolean countsRounds;

    private boolean lostRace;
    private int turn;

    /** How many tasks the steal that is under way has got. */
    private int moved;

    public Thief(Worker worker) {
        this.worker = worker;
        pool = worker.pool;
        counters = worker.remote.counters;
        pausesForOwner = pool.settings.tuning().spinNanos() > 0 ? PAUSES_FOR_OWNER : 0;
        keepFork = worker.forks::push;
        countsRounds = pool.settings.rules().steals() && pool.settings.workers() > 1;
    }

    /** The oldest job of an inbox, which the caller must run next. It does not count as a steal. */
    public @Nullable Runnable poll(Remote holder) {
        if (!holder.inbox.mayHaveItem() || pool.lifecycle.isStopping()) {
            return null;
        }
        Runnable job = holder.inbox.poll();
        if (job == null) {
            lostRace = true;
        }
        return job;
    }

    /**
     * Takes as much as the policy says, returns the oldest and keeps the rest. The worker's own deques must be empty.
     * Jobs go before forks: a fork's owner will get to it, while a job waits for the whole tree of forks.
     */
    @Nullable
    Runnable rob(Remote victim) {
        if (isPassingThrough(victim)) {
            count(victim, ChaseLevDeque.LOST_RACE);
            return null;
        }
        return take(victim, JOBS, victim.loot(), true);
    }

    /**
     * Whether the victim's only task was a job of its own, which left while this waited a moment. A job often submits the
     * next as its last act, and a chain of those would otherwise hop from core to core. Go's scheduler waits likewise.
     */
    private boolean isPassingThrough(Remote victim) {
        long taken = victim.jobsTaken();
        if (victim.hasForks() || victim.ownTasks() > 1 || victim.inbox.mayHaveItem() || !victim.parker.isBusy()) {
            return false;
        }
        Spinner.relax(pausesForOwner);
        return victim.jobsTaken() != taken;
    }

    /** Takes from each of the victim's queues in turn; only one task if the rest would wait behind the worker's own. */
    @Nullable
    Runnable relieve(Remote victim) {
        turn = (turn + 1) % QUEUES;
        return take(victim, turn, Math.min(victim.loot(), worker.jobs.isEmpty() ? Remote.BATCH : 1), true);
    }

    /** Takes one task that the victim itself submitted or forked, from each of its deques in turn. */
    @Nullable
    Runnable takeLeftover(Remote victim) {
        turn = (turn + 1) % QUEUES;
        return take(victim, turn, 1, false);
    }

    private @Nullable Runnable take(Remote victim, int firstQueue, int most, boolean fromInboxToo) {
        Runnable task = null;
        moved = 0;
        for (int i = 0; i < QUEUES && moved == 0 && most > 0; i++) {
            int queue = (firstQueue + i) % QUEUES;
            if (queue == JOBS) {
                task = takeJobs(victim, most);
            } else if (queue == FORKS) {
                task = takeForks(victim, most);
            } else if (fromInboxToo) {
                task = poll(victim);
                moved = task == null ? 0 : 1;
            }
        }
        count(victim, moved > 0 ? moved : ChaseLevDeque.LOST_RACE);
        if (moved > 1) {
            worker.offer(); // The rest were out of sight for a moment.
        }
        return task;
    }

    private @Nullable Runnable takeJobs(Remote victim, int most) {
        moved = most > 1 ? Math.max(0, moveJobs(victim, most)) : 0;
        if (moved > 0) {
            return worker.jobs.take();
        }
        Runnable job = pool.lifecycle.isStopping() ? null : victim.stealJob();
        moved = job == null ? 0 : 1;
        return job;
    }

    private @Nullable Runnable takeForks(Remote victim, int most) {
        Runnable first = worker.joiner.hold(victim.stealFork());
        if (first != null) {
            moved = 1 + Math.max(0, victim.stealForks(room(worker.forks, most - 1), keepFork));
        }
        return first;
    }

    private int moveJobs(Remote victim, int most) {
        // Raised before the state is read, as the stop writes the state before it reads the flags.
        worker.remote.moving = true;
        try {
            return pool.lifecycle.isStopping() ? 0 : victim.stealJobs(worker.jobs, room(worker.jobs, most));
        } finally {
            worker.remote.moving = false;
        }
    }

    /** How many of {@code wanted} tasks the deque can hold. If it cannot grow, they stay where they are. */
    private static int room(ChaseLevDeque<?> deque, int wanted) {
        try {
            deque.reserve(wanted);
            return wanted;
        } catch (OutOfMemoryError e) {
            return 0;
        }
    }

    /** Counts a try that involved the other worker: the tasks moved, 0 if there was none, or a lost race. */
    public void count(Remote other, int outcome) {
        if (outcome <= 0) {
            lostRace |= outcome < 0;
            counters.add(outcome == 0 ? Counters.EMPTY_STEALS : Counters.LOST_STEALS, 1);
            return;
        }
        counters.add(Counters.STEALS, 1);
        counters.add(Counters.TASKS_STOLEN, outcome);
        if (pool.victims.groupOf(other.index) != pool.victims.groupOf(worker.remote.index)) {
            counters.add(Counters.REMOTE_STEALS, 1);
        }
    }

    void countEmptyRound() {
        if (countsRounds) {
            counters.add(Counters.EMPTY_STEALS, 1);
        }
    }

    /** Whether a task has been seen but not got since {@link #forgetLostRace}. */
    boolean lostRace() {
        return lostRace;
    }

    /** Comes before each look for a task. */
    public void forgetLostRace() {
        if (lostRace) {
            lostRace = false;
        }
    }
}
