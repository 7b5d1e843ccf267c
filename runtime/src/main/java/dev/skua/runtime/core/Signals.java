package dev.skua.runtime.core;

/**
 * Performs the two duties by which no wake-up is lost; {@link IdleWorkers} has the argument. In an elastic pool the
 * same duties wake the watcher, whenever a task waits that no searcher will see.
 */
public final class Signals {
    private final Pool pool;
    private final IdleWorkers idle;

    Signals(Pool pool) {
        this.pool = pool;
        idle = pool.idle;
    }

    /**
     * The first duty (wake a worker for a task just queued), after a fork. A parked joiner that may help with the fork
     * fills the vacancy before any other worker.
     */
    void afterFork(Worker forker) {
        if (forker.hasParkedHelpers && idle.hasVacancy()) {
            Fork<?> newest = forker.forks.peek();
            if (newest != null && JoinWait.invitesHelp(newest, pool)) {
                forker.hasParkedHelpers = false;
                Waiter.wakeAll(forker);
            }
        }
        afterPush(forker);
    }

    /** The first duty, after a worker has added to one of its deques. */
    void afterPush(Worker holder) {
        if (holder.mayBeBlocked()) {
            pool.noteTasksOfBlocked();
        }
        if (idle.needsWorker() && holder.stealable() > 0) {
            fillVacancy();
        }
        if (needsWatcher(holder) && holder.hasTasks()) {
            pool.wakeWatcher();
        }
    }

    /**
     * The first duty, after an add to a worker's injector. If the job is for that worker alone, its state takes the
     * place of the word: the submitter reads the state after the add, and the worker reads the injector after going
     * idle.
     */
    public void afterInject(Worker holder) {
        if (pool.sharedInjector == null) {
            wakeOwner(holder);
            afterPush(holder);
        } else if (idle.needsSignal()) {
            if (idle.needsWorker()) {
                fillVacancy();
            }
            if (needsWatcher(holder)) {
                pool.wakeWatcher();
            }
        }
    }

    /** Whether the watcher sleeps, and no searcher that may take this worker's tasks has yet to look at them. */
    private boolean needsWatcher(Worker holder) {
        return idle.isUnwatched() && !(pool.sharedInjector != null ? idle.searching() > 0 : holder.isSearching());
    }

    /** The second duty: after a change of the counts, looks at every queue and wakes a worker if a task needs one. */
    public void lookAround(Worker looker) {
        if (idle.needsWorker() && anyStealable()) {
            fillVacancy();
        }
        if (needsWatcher(looker) && pool.anyWaiting()) {
            pool.wakeWatcher();
        }
    }

    /** The second duty, after a worker has come to count as blocked. */
    public void afterBlock(Worker blocked) {
        if (blocked.hasOwnTasks()) {
            pool.noteTasksOfBlocked();
        }
        lookAround(blocked);
    }

    /** The second duty of a worker that has gone idle, which may so wake itself. */
    void lookBeforeSleep(Worker looker) {
        if (looker.hasTasks()) {
            wakeOwner(looker);
        }
        lookAround(looker);
    }

    /**
     * Does both duties again for every queue, since an overflow or a thread that could not start may have cut one
     * short.
     */
    public void repeatAll() {
        for (Worker each : pool.registry.all()) {
            if (each.hasTasks()) {
                wakeOwner(each);
            }
        }
        lookAround(pool.registry.fixed(0));
    }

    /**
     * Is called when a parked waiter wakes by itself. Tries again to start a thread if that has failed, and says
     * whether a vacancy stays unfilled.
     */
    boolean retryAndLackThread() {
        if (pool.registry.startFailed()) {
            repeatAll();
        }
        return idle.isHeldByCap() || (pool.registry.startFailed() && idle.wantsWake());
    }

    /** Whether a task waits that any worker may take. */
    public boolean anyStealable() {
        if (!pool.displaced.isEmpty() || (pool.sharedInjector != null && !pool.sharedInjector.isEmpty())) {
            return true;
        }
        for (Worker each = idle.awake.first(); each != null; each = idle.awake.after(each)) {
            if (each.stealable() > 0) {
                return true;
            }
        }
        return false;
    }

    /** Calls a worker for tasks that may be its alone. */
    private void wakeOwner(Worker holder) {
        if (!holder.isOpen() && holder.isIdle()) {
            wake(holder);
        }
    }

    /** Wakes this worker if it is idle, vacancy or not. */
    void wake(Worker worker) {
        StackProbe.ensure();
        if (idle.wake(worker) && !pool.registry.start(worker)) {
            idle.abandonStart(worker);
            lookAround(worker);
            pool.lifecycle.tryTerminate();
        }
    }

    /**
     * Wakes a worker for a task that waits. If the default cap forbids that, the cap's guard is called, and a worker is
     * woken only for what {@link Compensation} may run beyond the cap.
     */
    private void fillVacancy() {
        if (idle.wantsWake()) {
            wakeAny(0);
        } else if (pool.settings.capGivesWay() && idle.isHeldByCap()) {
            StackProbe.ensure();
            pool.capGuard.run();
            int reach = Compensation.reachBeyondCap(pool);
            if (idle.wantsWake(reach)) {
                wakeAny(reach);
            }
        }
    }

    private void wakeAny(int beyondCap) {
        StackProbe.ensure();
        while (!idle.wakeAny(pool.registry, beyondCap)) {
            pool.wakeWatcher(); // Submitters may have counted on the thread that never came.
            pool.lifecycle.tryTerminate();
            if (!idle.hasSleeper()) {
                return;
            }
        }
    }
}
