package dev.skua.runtime;

import dev.skua.runtime.queue.ChaseLevDeque;
import dev.skua.runtime.queue.ForkDeque;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Moves waiting tasks into one station's job deque, from its own inbox or from a victim, and counts the outcome. */
final class Thief {

    private final Pool pool;
    private final Station home;
    private final Consumer<Task<?>> adopt = this::adopt;

    private boolean lostRace;
    private boolean fedDirectly;

    Thief(Pool pool, Station home) {
        this.pool = pool;
        this.home = home;
    }

    /** Takes in up to {@code most} jobs of the station's own inbox, and says whether there was any. */
    boolean takeInbox(int most) {
        if (home.inbox.isEmpty()) {
            return false;
        }
        home.beginMove();
        try {
            int outcome = pool.lifecycle.isStopping() ? 0 : home.inbox.moveTo(home.jobs, room(most));
            lostRace |= outcome == ChaseLevDeque.LOST_RACE;
            fedDirectly |= outcome > 0;
            return outcome > 0;
        } finally {
            home.endMove();
        }
    }

    /** Whether the last tasks taken in came from the own inbox. */
    boolean isFedDirectly() {
        return fedDirectly;
    }

    /** Takes up to {@code most} of the victim's oldest tasks, and says whether it got any. */
    boolean rob(Station victim, int most) {
        int outcome = most == 0 ? 0 : move(victim, victim.forks, most);
        return count(victim, outcome);
    }

    /** Counts the outcome of a try that involved the other station, and says whether anything moved. */
    boolean count(Station other, int outcome) {
        if (outcome > 0 && pool.victims.groupOf(other.index) != pool.victims.groupOf(home.index)) {
            home.counters.add(Counters.REMOTE_STEALS, 1);
        }
        return count(outcome);
    }

    /** Takes a fork from a worker that has handed its station on. */
    boolean robStrays() {
        for (Worker stray : pool.crew.strays()) {
            if (!stray.forks.isEmpty() && count(move(null, stray.forks, 1))) {
                return true;
            }
        }
        return false;
    }

    /** Counts a try that found nobody to ask. */
    void miss() {
        count(0);
    }

    /** Whether a task has been seen but not got since {@link #forgetLostRace}. */
    boolean lostRace() {
        return lostRace;
    }

    void forgetLostRace() {
        lostRace = false;
    }

    private boolean count(int outcome) {
        lostRace |= outcome == ChaseLevDeque.LOST_RACE;
        if (outcome > 0) {
            fedDirectly = false;
            home.counters.add(Counters.STEALS, 1);
            home.counters.add(Counters.TASKS_STOLEN, outcome);
        } else {
            home.counters.add(outcome == 0 ? Counters.EMPTY_STEALS : Counters.LOST_STEALS, 1);
        }
        return outcome > 0;
    }

    /** Jobs go before forks: a fork's owner will get to it, while a job waits for the whole tree of forks. */
    private int move(@Nullable Station victim, ForkDeque<Task<?>> forks, int wanted) {
        home.beginMove();
        try {
            if (pool.lifecycle.isStopping()) {
                return 0;
            }
            int most = room(wanted);
            int outcome = 0;
            if (victim != null && most > 0) {
                outcome = victim.jobs.stealInto(home.jobs, most);
                if (outcome == 0 && !victim.inbox.isEmpty()) {
                    outcome = victim.inbox.moveTo(home.jobs, most);
                }
            }
            return outcome != 0 ? outcome : forks.steal(most, adopt);
        } catch (OutOfMemoryError e) {
            return ChaseLevDeque.LOST_RACE; // Only adopt can fail here, and it leaves the fork for its joiner to claim.
        } finally {
            home.endMove();
        }
    }

    /** How many of {@code wanted} tasks the deque can hold. If it cannot grow, the rest stay where they are. */
    private int room(int wanted) {
        try {
            home.jobs.reserve(wanted);
            return wanted;
        } catch (OutOfMemoryError e) {
            return Math.min(wanted, home.jobs.capacity() - home.jobs.size());
        }
    }

    private void adopt(Task<?> fork) {
        fork.markQueued();
        home.jobs.push(new QueuedFork(fork));
    }
}
