package dev.skua.runtime.core;

import dev.skua.runtime.elastic.Watcher;
import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.idle.Parker;
import org.jspecify.annotations.Nullable;

/** Performs the two duties by which no wake-up is lost. {@link IdleWorkers} has the argument. */
public final class Wakeups {
    private final IdleWorkers idle;
    private final Roster roster;
    private final Holders holders;
    private final Lifecycle lifecycle;
    private final boolean sharesAll;
    private final @Nullable Watcher watcher;

    Wakeups(Pool pool) {
        idle = pool.idle;
        roster = pool.roster;
        holders = pool.holders;
        lifecycle = pool.lifecycle;
        sharesAll = pool.settings.sharesAll();
        watcher = pool.watcher;
    }

    /** The first duty, after a task was put in one of this worker's queues and the worker among the {@link Holders}. */
    public void offer(Remote holder) {
        if (idle.wantsWake() && hasLoot(holder)) {
            wakeAny(holder);
        }
        if (watcher != null && watcher.isAsleep() && !hasHeir(holder) && holder.waiting() > 0) {
            watcher.alert();
        }
    }

    /** Whether a searcher is bound to look at this worker's tasks, and may take them. */
    private boolean hasHeir(Remote holder) {
        return sharesAll ? idle.searching() > 0 : holder.parker.isSearching();
    }

    /**
     * The first duty after an add to an inbox. If the job is its owner's alone, that owner's state takes the place of
     * the word: the submitter reads it after the add, and the owner reads the inbox after going idle.
     */
    public void offerFromOutside(Remote holder) {
        holders.add(holder.parker.worker);
        wakeOwner(holder);
        offer(holder);
    }

    /** The second duty. */
    public void lookAround(Remote looker) {
        if (idle.wantsWake() && anyLoot()) {
            wakeAny(looker);
        }
        if (watcher != null && watcher.isAsleep() && !hasHeir(looker) && roster.anyWaiting()) {
            watcher.alert();
        }
    }

    private boolean anyLoot() {
        Remote[] all = roster.all();
        for (int place = holders.next(0); place < all.length; place = holders.next(place + 1)) {
            if (hasLoot(all[place])) {
                return true;
            }
        }
        return false;
    }

    /** The second duty of a thread that has gone idle, which may so wake itself. */
    void lookBeforeSleep(Remote looker) {
        if (looker.hasForks() || (looker.hasJobs() && !lifecycle.isStopping())) {
            wakeOwner(looker);
        }
        lookAround(looker);
    }

    /** After a stop the jobs are for {@code shutdownNow} to take, but the forks must still be visited and cancelled. */
    private boolean hasLoot(Remote victim) {
        return victim.hasLoot() && (victim.hasForks() || !lifecycle.isStopping());
    }

    /** Calls a worker for tasks that may be its alone. */
    private void wakeOwner(Remote holder) {
        if (!holder.isOpen() && holder.parker.isIdle()) {
            StackRoom.ensure();
            if (idle.wake(holder.parker) && !roster.start(holder.parker)) {
                idle.abandonStart(holder.parker);
                lookAround(holder);
                lifecycle.tryTerminate();
            }
        }
    }

    private void wakeAny(Remote preferred) {
        StackRoom.ensure();
        Parker unstarted = idle.wakeAny(preferred.parker);
        while (unstarted != null && !roster.start(unstarted)) {
            unstarted = idle.abandonStart(unstarted) ? idle.wakeAny(preferred.parker) : null;
            if (watcher != null) {
                watcher.alert(); // Submitters may have counted on the thread that never came.
            }
            lifecycle.tryTerminate();
        }
    }
}
