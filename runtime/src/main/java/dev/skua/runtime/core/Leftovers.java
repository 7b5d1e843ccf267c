package dev.skua.runtime.core;

import org.jspecify.annotations.Nullable;

/**
 * Puts what blocked workers have submitted or forked ahead of new jobs. It is most likely what they wait for, so a burst
 * of jobs that each wait for a job of their own needs a few spares, and not one each.
 *
 * <p>This is a matter of order alone. A task that the hint misses is still found by a search or a {@link Patrol}.
 */
final class Leftovers {
    /** How many tasks a streak may take beyond those that waited at its start, for the ones that these leave in turn. */
    private static final int SLACK = 64;

    private volatile boolean mayExist;

    /** Follows the write by which a blocked worker came to hold a task. */
    void note() {
        if (!mayExist) {
            mayExist = true;
        }
    }

    Taker takerFor(Roster roster, Thief thief) {
        return new Taker(roster, thief);
    }

    /** One worker's side. Its streaks are bounded, so a blocked worker that submits for ever starves nobody. */
    final class Taker {
        private final Roster roster;
        private final Thief thief;
        private long streakLeft;
        private int place;

        private Taker(Roster roster, Thief thief) {
            this.roster = roster;
            this.thief = thief;
        }

        @Nullable
        Runnable next() {
            Remote victim = mayExist ? findVictim() : null;
            if (victim == null) {
                if (streakLeft != 0) {
                    streakLeft = 0;
                }
                return null;
            }
            if (streakLeft == 0) {
                streakLeft = (long) victim.ownTasks() + SLACK;
            }
            if (--streakLeft == 0) {
                place++;
                return null;
            }
            return thief.takeLeftover(victim);
        }

        private @Nullable Remote findVictim() {
            Remote victim = scan();
            if (victim == null) {
                mayExist = false;
                victim = scan(); // For a note that the line above has just wiped out.
                if (victim != null) {
                    note();
                }
            }
            return victim;
        }

        private @Nullable Remote scan() {
            Remote[] all = roster.all();
            for (int looks = 0; looks < all.length; looks++, place++) {
                place = place < all.length ? place : 0;
                if (all[place].parker.isBlocked() && all[place].ownTasks() > 0) {
                    return all[place];
                }
            }
            return null;
        }
    }
}
