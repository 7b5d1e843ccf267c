package dev.skua.runtime.core;

import org.jspecify.annotations.Nullable;

/**
 * Lets a busy worker help one that is stuck. Without it, a task could wait behind a long job for as long as the other
 * workers keep themselves busy.
 *
 * <p>Every few jobs a worker checks in, by publishing the time. Now and then it also makes a round of the others. One
 * that has tasks to spare and has not checked in since the round before is stuck, and its queues are one of this
 * worker's sources until it does.
 */
final class Patrol {
    /** Reading the clock measured 26 ns, which is much beside an empty job. This also bounds the wait when jobs suddenly get long. */
    private static final int JOBS_PER_CHECK_IN = 4;

    /** Three of the slowest wake-ups measured for {@code Spinner}, so that a worker on its way out of a park does not look stuck. */
    private static final long ROUND_NANOS = 100_000;

    /** Keeps the rounds to 5% of a large pool's time if a look costs 100 ns. That is an estimate: two cores cannot show it. */
    private static final long ROUND_NANOS_PER_THREAD = 2_000;

    private final Worker worker;
    private final Roster roster;
    private final Thief thief;
    private int jobsLeft = 1;
    private long lastRoundNanos = System.nanoTime();
    private int place;
    private @Nullable Remote stuck;
    private long stuckSinceNanos;

    /** Whether the stuck worker has yet to have its turn. Until then a round must not pass it over for the next. */
    private boolean owesTurn;

    Patrol(Worker worker, Thief thief) {
        this.worker = worker;
        this.thief = thief;
        roster = worker.pool.roster;
    }

    /** Comes before each job. */
    void tick() {
        if (--jobsLeft <= 0) {
            checkIn();
        }
    }

    private void checkIn() {
        long now = System.nanoTime();
        worker.remote.checkedInNanos = now;
        Remote[] all = roster.all();
        boolean due = now - lastRoundNanos >= ROUND_NANOS + all.length * ROUND_NANOS_PER_THREAD;
        jobsLeft = due ? 1 : JOBS_PER_CHECK_IN;
        if (due) {
            if (!owesTurn) {
                makeRound(all);
            }
            lastRoundNanos = now;
            worker.shrinkQueues();
        }
    }

    /** Starts after the last one helped, so that the stuck workers take turns. */
    private void makeRound(Remote[] all) {
        for (int looks = 0; looks < all.length; looks++) {
            place = place + 1 < all.length ? place + 1 : 0;
            long checkedIn = all[place].checkedInNanos;
            if (checkedIn - lastRoundNanos < 0 && all[place].hasLoot()) {
                stuck = all[place];
                stuckSinceNanos = checkedIn;
                owesTurn = true;
                return;
            }
        }
    }

    /** A task of the stuck worker, if there is one. */
    @Nullable
    Runnable help() {
        Remote victim = stuck;
        if (victim == null) {
            return null;
        }
        owesTurn = false;
        if (victim.checkedInNanos != stuckSinceNanos || !victim.hasLoot()) {
            stuck = null;
            return null;
        }
        return thief.relieve(victim);
    }
}
