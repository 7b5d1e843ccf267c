package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.numa.Pinning;
import org.jspecify.annotations.Nullable;

/**
 * A thread's life: it runs tasks while there are any, searches when it has none, and sleeps when nobody has any. Its
 * state is the worker's, so a step that a full heap cuts short is simply taken again.
 *
 * <p>Each state has a method of its own, so that no local variable keeps a finished job reachable during a sleep.
 */
final class WorkerLoop {
    private final Worker worker;
    private final Pool pool;
    private final IdleWorkers idle;
    private final Routine routine;
    /** Whether the worker has gone idle, and not yet looked at the queues since. */
    private boolean owesLook;

    private WorkerLoop(Worker worker, Routine routine) {
        this.worker = worker;
        this.routine = routine;
        pool = worker.pool;
        idle = pool.idle;
    }

    /**
     * Makes the calling thread the worker's, and returns when the pool has ended or the thread has retired.
     *
     * @param routine null for the scheduler's own
     */
    static void serve(Worker worker, @Nullable Routine routine) {
        WorkerLoop loop = null;
        try {
            for (boolean alive = true; alive; ) {
                try {
                    loop = loop != null ? loop : prepare(worker, routine);
                    alive = loop.step();
                } catch (OutOfMemoryError e) {
                    Thread.yield(); // The pool counts on this thread, so it must outlast a full heap.
                }
            }
        } finally {
            WorkerThread.unbind();
            if (worker.pool.watcher != null) {
                worker.pool.watcher.forgetCaller(worker);
            }
        }
    }

    private static WorkerLoop prepare(Worker worker, @Nullable Routine routine) {
        Pool pool = worker.pool;
        WorkerLoop loop = new WorkerLoop(worker, routine != null ? routine : new Dispatcher(worker));
        WorkerThread.bind(worker);
        if (pool.watcher != null) {
            pool.watcher.watchCaller(worker);
        }
        worker.thread = Thread.currentThread();
        if (worker.spare) {
            pool.idle.addSpare(worker);
        }
        if (pool.pinning != null) {
            pool.pinning.pinCaller(worker.index, worker.spare);
        } else if (Thread.currentThread() instanceof WorkerThread) {
            Pinning.unpinCaller();
        }
        return loop;
    }

    /** Returns false if the thread should end. */
    private boolean step() {
        if (!worker.isBusy()) {
            pool.capacity.setAtWork(worker, false);
        }
        if (worker.isIdle()) {
            return rest();
        }
        if (worker.isSearching()) {
            search();
        } else {
            while (runNext()) {
                routine.runMore();
            }
        }
        return true;
    }

    private boolean runNext() {
        worker.runner.attend();
        dropBlockedMark();
        if (idle.isSurplus(worker) && mayStepDownNow() && idle.stepDown(worker)) {
            owesLook = true;
            return false;
        }
        Runnable task = routine.next();
        if (task == null) {
            idle.startSearch(worker);
            return false;
        }
        worker.run(task);
        return true;
    }

    private boolean mayStepDownNow() {
        return worker.mayStepDown() && !worker.holdsFork() && !routine.mustGoOn();
    }

    private void search() {
        Runnable task = routine.search();
        if (task == null) {
            owesLook = true;
            idle.goIdle(worker);
            return;
        }
        try {
            dropBlockedMark();
            idle.endSearch(worker);
            pool.signals.lookAround(worker); // Model check: look-after-finding-work
        } finally {
            worker.run(task);
        }
    }

    private void dropBlockedMark() {
        if (worker.isFoundBlocked()) {
            idle.unmarkBlocked(worker);
        }
    }

    private boolean rest() {
        if (owesLook) {
            pool.signals.lookBeforeSleep(worker); // Model check: look-before-sleep
            pool.lifecycle.tryTerminate();
            owesLook = false;
            if (!worker.isIdle()) {
                return true;
            }
            worker.shrinkQueues();
            worker.counts[Counters.PARKS]++;
        }
        Thread.interrupted();
        return !pool.lifecycle.isTerminated() && routine.sleep();
    }
}
