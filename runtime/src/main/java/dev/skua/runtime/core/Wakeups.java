package dev.skua.runtime.core;

import dev.skua.runtime.idle.IdleWorkers;

/** Performs the two duties by which no wake-up is lost. {@link IdleWorkers} has the argument. */
public final class Wakeups {
    private final IdleWorkers idle;
    private final Roster roster;
    private final Lifecycle lifecycle;

    Wakeups(IdleWorkers idle, Roster roster, Lifecycle lifecycle) {
        this.idle = idle;
        this.roster = roster;
        this.lifecycle = lifecycle;
    }

    /** The first duty, after a task was put in one of this worker's queues. */
    public void offer(Remote holder) {
        if (idle.wantsWake() && hasLoot(holder)) {
            wakeAny(holder);
        }
    }

    /**
     * The first duty after an add to an inbox. If the job is its owner's alone, that owner's state takes the place of
     * the word: the submitter reads it after the add, and the owner reads the inbox after going idle.
     */
    void offerFromOutside(Remote holder) {
        if (!holder.isOpen() && holder.parker.isIdle()) {
            wake(holder);
        }
        offer(holder);
    }

    /** The second duty. */
    void lookAround(Remote looker) {
        if (idle.wantsWake()) {
            for (Remote each : roster.all()) {
                if (hasLoot(each)) {
                    wakeAny(looker);
                    return;
                }
            }
        }
    }

    /** The second duty of a thread that has gone idle, which may so wake itself. */
    void lookBeforeSleep(Remote looker) {
        if (!looker.isOpen() && (looker.hasForks() || (looker.hasJobs() && !lifecycle.isStopping()))) {
            wake(looker);
        }
        lookAround(looker);
    }

    /** After a stop the jobs are for {@code shutdownNow} to take, but the forks must still be visited and cancelled. */
    private boolean hasLoot(Remote victim) {
        return victim.hasLoot() && (victim.hasForks() || !lifecycle.isStopping());
    }

    private void wake(Remote sleeper) {
        StackRoom.ensure();
        idle.wake(sleeper.parker);
    }

    private void wakeAny(Remote preferred) {
        StackRoom.ensure();
        while (idle.wakeAny(preferred.parker) && !roster.startSpare()) {
            if (!idle.abandonStart()) {
                lifecycle.tryTerminate();
                return;
            }
        }
    }
}
