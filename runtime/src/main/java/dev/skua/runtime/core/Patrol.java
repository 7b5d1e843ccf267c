package dev.skua.runtime.core;

import dev.skua.runtime.queue.PaddedLong;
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

    /** While every other thread is idle, none is stuck and none looks. The queues must still shrink now and then. */
    private static final int LONE_JOBS_PER_CHECK_IN = 256;

    /** Three of the slowest wake-ups measured for {@code Spinner}, so that a worker on its way out of a park does not look stuck. */
    private static final long ROUND_NANOS = 100_000;

    /** Keeps the rounds to 5% of a large pool's time if a look costs 100 ns. That is an estimate: two cores cannot show it. */
    private static final long ROUND_NANOS_PER_THREAD = 2_000;

    private final Worker worker;
    private final Roster roster;
    private final Thief thief;
    private final PaddedLong jobsLeft = new PaddedLong(1);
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
        long left = jobsLeft.get() - 1;
        jobsLeft.setRelease(left);
        if (left <= 0 && (left <= -LONE_JOBS_PER_CHECK_IN || !isAlone())) {
            checkIn();
        }
    }

    /** Where there are spares, an idle thread may have stepped down with tasks in its queues. */
    private boolean isAlone() {
        return worker.pool.idle.isAlone() && roster.all().length == worker.pool.settings.workers();
    }

    private void checkIn() {
        long now = System.nanoTime();
        worker.remote.checkedInNanos.setRelease(now);
        Remote[] all = roster.all();
        boolean due = now - lastRoundNanos >= ROUND_NANOS + all.length * ROUND_NANOS_PER_THREAD;
        jobsLeft.setRelease(due ? 1 : JOBS_PER_CHECK_IN);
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
        int after = Math.min(place + 1, all.length);
        if (!findStuck(all, after, all.length)) {
            findStuck(all, 0, after);
        }
    }

    private boolean findStuck(Remote[] all, int from, int to) {
        Holders holders = worker.pool.holders;
        for (int next = holders.next(from); next < to; next = holders.next(next + 1)) {
            long checkedIn = all[next].checkedInNanos.get();
            if (checkedIn - lastRoundNanos < 0 && all[next].hasLoot()) {
                place = next;
                stuck = all[next];
                stuckSinceNanos = checkedIn;
                owesTurn = true;
                return true;
            }
        }
        return false;
    }

    /** A task of the stuck worker, if there is one. */
    @Nullable
    Runnable help() {
        Remote victim = stuck;
        if (victim == null) {
            return null;
        }
        owesTurn = false;
        if (victim.checkedInNanos.get() != stuckSinceNanos || !victim.hasLoot()) {
            stuck = null;
            return null;
        }
        return thief.relieve(victim);
    }
}
