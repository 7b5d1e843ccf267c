package dev.skua.runtime.core;

import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.idle.Spinner;
import dev.skua.runtime.policy.Victims;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** An eager thief's look for work: whom it visits, and how long it keeps at it. */
public final class Search {
    /** More searchers than this would only take cores from the threads that make the work. */
    private static final int MOST_SPINNERS = Runtime.getRuntime().availableProcessors() / 2;

    /**
     * About 10 us. Takers meet often only when jobs are tiny, and then one of them alone is faster than two that pass the
     * queue's cache lines to and fro. With this and the wait in {@link Thief}, a flood and a chain on two workers measured 1.4 times as fast.
     */
    private static final int PAUSES_AFTER_LOST_RACE = 512;

    private final boolean spins;
    private final Remote self;
    private final Roster roster;
    private final Holders holders;
    private final IdleWorkers idle;
    private final Victims victims;
    private final int workers;
    private final Thief thief;
    private final Spinner spinner;
    private final SplittableRandom random;

    public Search(Worker worker, Thief thief) {
        this.thief = thief;
        self = worker.remote;
        roster = worker.pool.roster;
        holders = worker.pool.holders;
        idle = worker.pool.idle;
        victims = worker.pool.victims;
        workers = worker.pool.settings.workers();
        spinner = new Spinner(worker.pool.settings.tuning().spinNanos());
        spins = worker.pool.settings.tuning().spinNanos() > 0;
        random = new SplittableRandom(self.index);
    }

    /** Asks the routine for a task, again and again while that is worth it. */
    public @Nullable Runnable spinFor(Routine routine) {
        Runnable task = look(routine);
        if (task == null && idle.searching() <= MOST_SPINNERS && spinner.begin()) {
            long start = System.nanoTime();
            while (task == null && spinner.pause(start)) {
                task = look(routine);
            }
            spinner.end(task != null);
        }
        if (task == null && thief.lostRace()) {
            Thread.yield(); // The thread that is in the way may need this core, and the search will start again.
        }
        thief.forgetLostRace();
        return task;
    }

    private @Nullable Runnable look(Routine routine) {
        if (thief.lostRace() && spins) {
            Thread.yield();
            Spinner.relax(PAUSES_AFTER_LOST_RACE);
        }
        return routine.next();
    }

    /** Visits every other thread that may hold a task: the nearest group first, each group from a random start, and then the spares. */
    public @Nullable Runnable robNearest() {
        Remote[] all = roster.all();
        for (int place = 0; place < victims.groups(); place++) {
            int group = victims.nearest(self.index, place);
            Runnable task = robAny(all, victims.firstOf(group), victims.sizeOf(group));
            if (task != null) {
                return task;
            }
        }
        Runnable task = robAny(all, workers, all.length - workers);
        if (task == null) {
            thief.countEmptyRound();
        }
        return task;
    }

    private @Nullable Runnable robAny(Remote[] all, int first, int count) {
        int start = first + (count <= 1 ? 0 : random.nextInt(count));
        Runnable task = robFirst(all, start, first + count);
        return task != null ? task : robFirst(all, first, start);
    }

    private @Nullable Runnable robFirst(Remote[] all, int from, int to) {
        for (int place = holders.next(from); place < to; place = holders.next(place + 1)) {
            Remote victim = all[place];
            Runnable task = victim != self && victim.hasLoot() ? thief.rob(victim) : null;
            if (task != null) {
                return task;
            }
        }
        return null;
    }
}
