package dev.skua.runtime.core;

import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.idle.Parker;
import dev.skua.runtime.metrics.Counters;

/**
 * A thread's life: run tasks while there are any, search when there are none, and sleep when nobody has any. All its
 * state is in the {@link Parker}, so a step that a full heap cuts short is simply taken again.
 *
 * <p>Each state has a method of its own, so that no local variable keeps a finished job reachable during a sleep.
 */
final class WorkerLoop {
    private final Worker worker;
    private final Pool pool;
    private final IdleWorkers idle;
    private final Parker parker;
    private final Routine routine;

    /** A fixed worker under a policy that does not share must stay, since nobody else may take its tasks. */
    private final boolean mayStepDown;

    /** Whether the thread has gone idle, and not yet looked at the queues since. */
    private boolean owesLook;

    WorkerLoop(Worker worker, Routine routine) {
        this.worker = worker;
        this.routine = routine;
        pool = worker.pool;
        idle = pool.idle;
        parker = worker.remote.parker;
        mayStepDown = parker.isSpare() || pool.settings.sharesAll();
    }

    /** Returns when the pool has ended or the thread has retired. */
    void run() {
        for (boolean alive = true; alive; ) {
            try {
                if (parker.isIdle()) {
                    alive = rest();
                } else if (parker.isSearching()) {
                    search();
                } else {
                    work();
                }
            } catch (OutOfMemoryError e) {
                Thread.yield();
            }
        }
    }

    private void work() {
        endStall();
        if (mayStepDown && idle.stepDown(parker)) {
            owesLook = true;
            return;
        }
        Runnable task = routine.next();
        if (task == null) {
            idle.startSearch(parker);
        } else {
            worker.run(task);
        }
    }

    private void search() {
        Runnable task = routine.search();
        if (task == null) {
            owesLook = true;
            idle.goIdle(parker);
            return;
        }
        try {
            endStall();
            idle.endSearch(parker);
            pool.wakeups.lookAround(worker.remote);
        } finally {
            worker.run(task);
        }
    }

    private void endStall() {
        if (parker.isStalled()) {
            idle.unstall(parker);
        }
    }

    private boolean rest() {
        if (owesLook) {
            worker.unlist();
            pool.wakeups.lookBeforeSleep(worker.remote);
            pool.lifecycle.tryTerminate();
            owesLook = false;
            if (!parker.isIdle()) {
                return true;
            }
            worker.shrinkQueues();
            worker.remote.counters.add(Counters.PARKS, 1);
        }
        Thread.interrupted();
        return !pool.lifecycle.isTerminated() && routine.sleep();
    }
}
