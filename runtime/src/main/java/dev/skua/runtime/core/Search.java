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

    private final Remote self;
    private final Roster roster;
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
        idle = worker.pool.idle;
        victims = worker.pool.victims;
        workers = worker.pool.settings.workers();
        spinner = new Spinner(worker.pool.settings.tuning().spinNanos());
        random = new SplittableRandom(self.index);
    }

    /** Asks the routine for a task, again and again while that is worth it. */
    public @Nullable Runnable spinFor(Routine routine) {
        thief.forgetLostRace();
        Runnable task = routine.next();
        if (task == null && idle.searching() <= MOST_SPINNERS && spinner.begin()) {
            while (task == null && spinner.pause()) {
                task = routine.next();
            }
            spinner.end(task != null);
        }
        if (task == null && thief.lostRace()) {
            Thread.yield(); // The thread that is in the way may need this core, and the search will start again.
        }
        return task;
    }

    /** Visits every other thread: the nearest group first, each group from a random start, and then the spares. */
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
        int offset = count <= 1 ? 0 : random.nextInt(count);
        for (int i = 0; i < count; i++) {
            Remote victim = all[first + (offset + i) % count];
            Runnable task = victim != self && victim.hasLoot() ? thief.rob(victim) : null;
            if (task != null) {
                return task;
            }
        }
        return null;
    }
}
