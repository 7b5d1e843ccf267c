package dev.skua.runtime;

import dev.skua.runtime.policy.Victims;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** An eager worker's look for work, before it gives up and rests. */
final class Search {
    /** About what parking and being woken cost, so that searching first at most doubles the price of going idle. */
    private static final long SPIN_NANOS = 20_000;

    /** From here on the searcher yields between rounds, since the thread that it waits for may need its core. */
    private static final long YIELD_AFTER_NANOS = 2_000;

    /** Looks at the own inbox between two rounds of the victims. Each round costs every victim a cache miss. */
    private static final int POLLS_PER_ROUND = 16;

    /** A worker that has just submitted a job to itself often takes it within this time, with its data still in cache. */
    private static final long PATIENCE_NANOS = 2_000;

    /** With Linux's timer slack this lasts about 100 us. */
    private static final long DOZE_NANOS = 40_000;

    /** Jobs that end more often than this are over before a sleeper could wake. */
    private static final long TINY_JOB_NANOS = 25_000;

    /** A flood is more than a handful of jobs from outside, at a pace that no submitter who waits for answers can reach. */
    private static final int FLOOD_JOBS = 8;

    private static final long FLOOD_JOB_NANOS = 2_000;

    /** More searchers than this would only take cores from the threads that make the work. */
    private static final int MAX_SPINNERS = Runtime.getRuntime().availableProcessors() / 2;

    private final Pool pool;
    private final Station station;
    private final Thief thief;
    private final SplittableRandom random = new SplittableRandom();
    private long lastOwn;
    private long lastOthers;
    private long lastLookNanos;

    /** Whether the search left a job to a worker that gets through its jobs as fast as it makes them. */
    private boolean sawRelay;

    Search(Pool pool, Station station, Thief thief) {
        this.pool = pool;
        this.station = station;
        this.thief = thief;
    }

    /** Returns a job, or null after a short while without one. */
    @Nullable
    Runnable find() {
        sawRelay = false;
        // Of two searchers, the one that submitters are feeding should be the one that stays.
        int allowedSpinners = thief.isFedDirectly() ? 2 * MAX_SPINNERS : MAX_SPINNERS;
        long start = 0;
        while (true) {
            thief.forgetLostRace();
            if (!station.jobs.isEmpty() || thief.takeInbox(Station.BATCH) || robNearest() || thief.robStrays()) {
                Runnable job = station.jobs.take();
                if (job != null) {
                    return job;
                }
            }
            if (poll() && !thief.lostRace() && !pool.lifecycle.isStopping()) {
                continue;
            }
            long now = System.nanoTime();
            start = start == 0 ? now : start;
            if (sawRelay || now - start >= SPIN_NANOS || pool.idle.spinning() > allowedSpinners) {
                return null;
            }
            if (now - start >= YIELD_AFTER_NANOS) {
                Thread.yield();
            }
        }
    }

    private boolean poll() {
        for (int poll = 0; poll < POLLS_PER_ROUND; poll++) {
            if (!station.inbox.isEmpty()) {
                return true;
            }
            Thread.onSpinWait();
        }
        return false;
    }

    /**
     * After a search that got nothing while others get through tiny jobs, or hold what it saw, dozes and says so. Resting would
     * not do: the worker would be woken again at once, and each wake-up costs its sender hundreds of such jobs.
     */
    boolean waitOutContention() {
        long own = station.counters.own(Counters.COMPLETED);
        long others = -own;
        for (Station each : pool.stations) {
            others += each.counters.get(Counters.COMPLETED);
        }
        long now = System.nanoTime();
        boolean flooded = thief.isFedDirectly() && own - lastOwn > FLOOD_JOBS + (now - lastLookNanos) / FLOOD_JOB_NANOS;
        boolean churn = others - lastOthers > 1 + (now - lastLookNanos) / TINY_JOB_NANOS;
        lastOwn = own;
        lastOthers = others;
        lastLookNanos = now;
        if (pool.lifecycle.isStopping() || !(flooded || churn || sawRelay || thief.lostRace())) {
            return false;
        }
        Thread.interrupted();
        // Woken for each of a flood's jobs, a worker that shares a core with the submitter would take them one by one.
        pool.idle.doze(station.seat, DOZE_NANOS, !flooded && !thief.lostRace());
        return true;
    }

    /** Visits every other worker, the nearest group first and each group from a random start. */
    private boolean robNearest() {
        if (!pool.rules.steals() || pool.stations.length == 1) {
            return false;
        }
        Victims victims = pool.victims;
        for (int place = 0; place < victims.groups(); place++) {
            int group = victims.nearest(station.index, place);
            int size = victims.sizeOf(group);
            int offset = size == 0 ? 0 : random.nextInt(size);
            for (int i = 0; i < size; i++) {
                Station victim = pool.stations[victims.firstOf(group) + (offset + i) % size];
                if (victim != station && rob(victim)) {
                    return true;
                }
            }
        }
        thief.miss();
        return false;
    }

    private boolean rob(Station victim) {
        int waiting = victim.waiting();
        if (pool.rules.loot(waiting + 1) == 0) {
            return false;
        }
        if (waiting == 1 && victim.inbox.isEmpty() && victim.forks.isEmpty() && takesItself(victim)) {
            sawRelay = true;
            return false;
        }
        return thief.rob(victim, Math.min(pool.rules.loot(waiting + 1), Station.BATCH));
    }

    private static boolean takesItself(Station victim) {
        long progress = victim.jobs.progress();
        for (long start = System.nanoTime(); System.nanoTime() - start < PATIENCE_NANOS; ) {
            Thread.onSpinWait();
        }
        return victim.jobs.progress() != progress || victim.jobs.isEmpty();
    }
}
