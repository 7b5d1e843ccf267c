package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.idle.Spinner;
import dev.skua.runtime.queue.ForkDeque;
import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One worker's side of forking and joining.
 *
 * <h2>A program without a cycle finishes</h2>
 *
 * There is one rule: <em>a thread runs a task on top of a wait only if that wait cannot end before the task does.</em> So a
 * joiner runs its target, or else a descendant that the target is bound to wait for. A {@code get} runs its own job.
 * With nothing such to run, the thread counts as blocked and parks. An interrupt or a cancel, which could end a {@code get}
 * sooner, does not count here: it takes effect when the job on top has ended.
 *
 * <p>A task that lies under another on some stack therefore waits for that one anyway, and stacking adds no edge to the
 * program's graph of waits. Follow that graph from any waiting task. Having no cycle, it ends at a task that runs, or at
 * one that has not started. The latter is in the queue of a thread that will get to it, or of one that is blocked. A
 * blocked thread's queues are open and it leaves a vacancy, so by the argument in {@code IdleWorkers} a thread comes for
 * the task, unless no spare is left.
 *
 * <p>Plain leapfrogging runs any descendant of the target, and that breaks the rule: a fork that its forker never joins
 * may join the joiner, and would be stuck on top of it. So only the forks of {@code invokeAll}, {@code Parallel} and loops are helped,
 * and the others are left to spares. A pool that may have no spares helps them all, since it could not run them otherwise.
 */
public final class Joiner {
    /** So many spent entries cost less to keep than to dig out. */
    private static final int SPENT_TOLERATED = 64;

    /** With fewer, a thief too often finds only the small forks made near the leaves; each one more multiplies the forks made. */
    private static final int FORKS_IN_RESERVE = 3;

    final Worker worker;
    final Pool pool;
    final ForkDeque<Fork<?>> forks;
    final Spinner spinner;

    /** The scope of what the running task forks. Between tasks it is that of the {@link FutureRunner}. */
    Scope scope;

    /** Whether the wait that is under way has found that no thread can be started. */
    boolean lackedStandIn;

    /** Wake-ups that a stack overflow has put off. */
    @Nullable
    WaitSet owed;

    /** Changes before the forks get other indices, which voids every {@link Trail}. Only this worker writes it. */
    volatile int compactions;

    /** The parked joiners of tasks that this worker runs. */
    private final AtomicReference<@Nullable WaitSet> helpers = new AtomicReference<>();

    private final boolean helpsAnyDescendant;

    /** How many forks this worker keeps ready for thieves; see {@code Task.worthForking}. */
    private final int forkReserve;

    private final Runnable heldFork = this::runHeld;
    private @Nullable Fork<?> held;

    /** That of the uppermost task on this thread that has one. */
    private @Nullable Trail uppermost;

    public Joiner(Worker worker) {
        this.worker = worker;
        pool = worker.pool;
        forks = worker.forks;
        scope = new Scope(pool);
        spinner = new Spinner(pool.settings.tuning().spinNanos());
        helpsAnyDescendant = pool.settings.maxSpares() == 0;
        boolean hasThieves = pool.settings.rules().steals() && pool.settings.workers() > 1;
        forkReserve = hasThieves ? pool.settings.rules().threshold() - 2 + FORKS_IN_RESERVE : 0;
    }

    /** Makes a fork that has left its deque the worker's next task, and returns what runs it; null for null. */
    public @Nullable Runnable hold(@Nullable Fork<?> fork) {
        if (fork == null) {
            return null;
        }
        held = fork;
        return heldFork;
    }

    /** As {@link #hold}, for the newest fork that a finished task has left in this worker's deque. */
    public @Nullable Runnable holdNewestFork() {
        return hold(forks.pop());
    }

    @SuppressWarnings("ReferenceEquality")
    public boolean isHeldFork(Runnable task) {
        return task == heldFork;
    }

    private void runHeld() {
        Fork<?> fork = held;
        held = null;
        if (fork != null) {
            runWithTrail(fork, Fork.NEW, fork.scope);
        }
    }

    /** Runs a task away from its forker, where its joiners can find and help this worker. */
    void runWithTrail(Fork<?> task, int from, @Nullable Scope within) {
        if (task.state != from || within == null || within.pool != pool) {
            return;
        }
        Trail outer = uppermost;
        Trail trail = null;
        try {
            trail = new Trail(this, task, outer);
            uppermost = trail;
        } catch (OutOfMemoryError e) {
            // The task runs without help.
        }
        try {
            task.tryRun(from, this, within, trail);
        } finally {
            uppermost = outer;
        }
    }

    void fork(Fork<?> task, boolean awaited) {
        if (push(task, awaited, true)) {
            announce(awaited);
        }
    }

    /** Forks a task that the caller is bound to wait for. A full fence and {@link #announce} must follow. */
    void forkUnannounced(Fork<?> task) {
        push(task, true, false);
    }

    /** Pushes a task unless it has been forked, submitted or run, and says whether it did. If it throws, it has not. */
    private boolean push(Fork<?> task, boolean awaited, boolean fenced) {
        if (!task.isUnstarted() || task.scope != null) {
            return false;
        }
        if (forks.isNearLimit()) {
            makeRoom();
        }
        if (uppermost != null) {
            uppermost.reachDownTo(forks.mark());
        }
        Scope within = scope;
        if (!within.isUsed) {
            within.isUsed = true;
        }
        task.awaitedByForker = awaited;
        task.enter(within);
        try {
            if (fenced) {
                forks.push(task);
            } else {
                forks.pushUnfenced(task);
            }
        } catch (StackOverflowError e) {
            task.scope = null; // With a scope and no entry, it could never be forked.
            throw e;
        }
        return true;
    }

    /** Calls a thief or a parked joiner, if one is needed, for what has just been forked. */
    void announce(boolean awaited) {
        if (worker.needsNoOffer()) {
            return;
        }
        if (helpers.get() != null && (awaited || helpsAnyDescendant) && pool.idle.hasVacancy()) {
            callHelpers();
        }
        worker.offerNow();
    }

    boolean invitesHelp(Fork<?> fork) {
        return fork.awaitedByForker || helpsAnyDescendant;
    }

    private void callHelpers() {
        StackRoom.ensure(2);
        WaitSet parked = helpers.getAndSet(null);
        if (parked != null) {
            parked.close();
        }
    }

    boolean wantsForks() {
        return forkReserve > 0 && forks.size() < forkReserve;
    }

    /** Whether some thread has nothing to do, and would find nothing to take here. */
    boolean isThiefWaiting() {
        return forkReserve > 0
                && (pool.idle.hasSlack() || pool.spinningJoiners.get() > 0)
                && pool.settings.rules().loot(forks.size() + 1) == 0;
    }

    boolean isThiefSpinning() {
        return pool.idle.searching() > 0 || pool.spinningJoiners.get() > 0;
    }

    /** Takes the entry of a task that this worker claims out of its deque, now or later. It makes a full fence. */
    void dropEntryOf(Fork<?> claimed) {
        if (!forks.popIf(claimed)) {
            VarHandle.fullFence();
        }
    }

    /** Drops the newest entries for as long as their tasks have started. */
    void dropSpentEntries() {
        Fork<?> newest = forks.peek();
        if (newest != null && !newest.isUnstarted()) {
            forks.dropWhile(Trail.SPENT);
        }
    }

    /**
     * Leaves room for as many forks as there are entries, over which its cost is spread. It comes while one slot is still
     * free, so that compacting does not make the ring grow.
     */
    private void makeRoom() {
        int size = forks.size();
        if (size > SPENT_TOLERATED && forks.count(Trail.SPENT) > size / 2) {
            compact();
        }
        forks.reserve(Math.max(2, forks.size()));
    }

    /** Drops the spent entries from under the others, which pile up while forks are joined out of order or by others. */
    @SuppressWarnings("NonAtomicVolatileUpdate")
    private void compact() {
        Fork<?>[] unstarted;
        try {
            StackRoom.ensure(2);
            unstarted = new Fork<?>[forks.size()];
            forks.reserve(1); // Popping the last entry moves the indices on by one.
        } catch (StackOverflowError | OutOfMemoryError e) {
            return;
        }
        compactions++;
        int count = 0;
        for (Fork<?> fork = forks.pop(); fork != null; fork = forks.pop()) {
            if (Joins.isUnstarted(fork)) {
                unstarted[count++] = fork;
            }
        }
        while (count > 0) {
            forks.push(unstarted[--count]);
        }
        worker.offer();
    }

    /** Runs one fork that the task is bound to wait for, and says whether there was any. */
    boolean help(Fork<?> task) {
        Trail trail = trailOf(task);
        Fork<?> fork = trail == null ? null : trail.steal();
        if (fork != null) {
            runWithTrail(fork, Fork.NEW, fork.scope);
        }
        return fork != null;
    }

    private @Nullable Trail trailOf(Fork<?> task) {
        Trail trail = Trail.of(task);
        return trail != null && trail.runner != this && trail.runner.pool == pool ? trail : null;
    }

    /** Helps the task or sees it end within a short spin, and says whether it did. */
    boolean spinOn(Fork<?> task) {
        if (!spinner.begin()) {
            return false;
        }
        Fork<?> fork = null;
        pool.spinningJoiners.incrementAndGet();
        try {
            long start = System.nanoTime();
            while (fork == null && !task.hasEnded() && spinner.pause(start)) {
                Trail trail = trailOf(task);
                fork = trail == null ? null : trail.steal();
            }
        } finally {
            pool.spinningJoiners.decrementAndGet();
        }
        boolean paid = fork != null || task.hasEnded();
        spinner.end(paid);
        if (fork != null) {
            runWithTrail(fork, Fork.NEW, fork.scope);
        }
        return paid;
    }

    /**
     * The set that is closed when the task's worker forks something to help with, if the task has a worker. The caller
     * must try {@link #help} again before it waits there.
     */
    @Nullable
    WaitSet helpWanted(Fork<?> task) {
        Trail trail = trailOf(task);
        if (trail == null) {
            return null;
        }
        WaitSet fresh = new WaitSet();
        WaitSet present = trail.runner.helpers.compareAndExchange(null, fresh);
        return present != null ? present : fresh;
    }

    /** Whether a wait would have to do without a stand-in. */
    boolean hasNoSpare() {
        return !pool.idle.canCoverAnother() || lackedStandIn;
    }

    /** Wakes the waiters of the tasks that ended with the stack full. */
    public void payOwedWakeups() {
        for (WaitSet next = owed; next != null; next = owed) {
            next.close();
            owed = next.nextOwed;
        }
    }
}
