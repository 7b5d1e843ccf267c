package dev.skua.runtime;

import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.WorkerPort;
import dev.skua.runtime.policy.Victims;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A worker's life under an eager policy: run its own jobs, search when there are none, and park when nobody has any.
 * {@link IdleWorkers} explains why no wake-up is lost.
 */
final class EagerLoop implements WorkerPort {
    /**
     * With fewer jobs than this waiting, a worker looks at its inbox before every job. With more it does so once in this
     * many jobs, and takes half as many, so that its deque does not swallow a flood.
     */
    private static final int INBOX_INTERVAL = 32;

    /** About what parking and being woken cost, so that searching first at most doubles the price of going idle. */
    private static final long SPIN_NANOS = 20_000;

    /** Far longer than a write can take to become visible, and short enough to go unnoticed. */
    private static final long SECOND_LOOK_NANOS = 2_000_000;

    /** More searchers than this would only take cores from the threads that make the work. */
    private static final int MAX_SPINNERS = Runtime.getRuntime().availableProcessors() / 2;

    private final Worker worker;
    private final Pool pool;
    private final Station station;
    private final Thief thief;
    private final Chores chores;
    private final SplittableRandom random = new SplittableRandom();
    private final @Nullable ArrivalSource source;
    private final Consumer<Runnable> arrive;
    private int ticks;

    EagerLoop(Worker worker, Station station, @Nullable ArrivalSource source) {
        this.worker = worker;
        this.station = station;
        this.source = source;
        pool = worker.pool;
        thief = new Thief(pool, station);
        chores = new Chores(worker, station, thief);
        arrive = job -> pool.submitOwn(station, job);
        worker.port = this;
    }

    /** Returns when the pool has ended or the station has been handed on. */
    @SuppressWarnings({"UnusedVariable", "UnusedAssignment"})
    void run(boolean resting) {
        Runnable job = !resting ? findJob() : park() ? search() : null;
        while (job != null) {
            worker.runJob(job);
            job = null; // The interpreter would keep it reachable for as long as the worker is parked.
            job = worker.station == station ? findJob() : null;
        }
    }

    private @Nullable Runnable findJob() {
        boolean tookMore = chores.tick();
        if (station.jobs.size() < INBOX_INTERVAL) {
            tookMore |= thief.takeInbox(Station.BATCH);
        } else if (++ticks % INBOX_INTERVAL == 0) {
            tookMore |= thief.takeInbox(INBOX_INTERVAL / 2);
        }
        Runnable job = station.jobs.take();
        if (job == null) {
            pool.idle.startSearch();
            return search();
        }
        if (tookMore && !station.jobs.isEmpty()) {
            pool.announce(station);
        }
        return job;
    }

    /** Searches and rests by turns until it has a job, or returns null when the pool has ended. */
    private @Nullable Runnable search() {
        while (true) {
            Runnable job = spin();
            if (job != null) {
                pool.idle.endSearch();
                // Submitters woke nobody while this worker searched, so it must pass the search on.
                if (pool.idle.wantsWake() && (pool.isWorthRobbing(station) || pool.hasLootFor(station))) {
                    pool.idle.wakeAny(station.seat);
                }
                return job;
            }
            pool.idle.rest(station.seat);
            if (hasWork()) {
                pool.idle.resume(station.seat);
                Thread.yield(); // The work may be in the hands of a thread that needs this core to finish adding it.
            } else if (!park()) {
                return null;
            }
        }
    }

    private @Nullable Runnable spin() {
        long start = System.nanoTime();
        do {
            attend();
            if (!station.jobs.isEmpty() || thief.takeInbox(Station.BATCH) || robNearest() || thief.robStrays()) {
                Runnable job = station.jobs.take();
                if (job != null) {
                    return job;
                }
            }
            Thread.onSpinWait();
        } while (pool.idle.searching() <= MAX_SPINNERS && System.nanoTime() - start < SPIN_NANOS);
        return null;
    }

    /** Visits every other worker, the nearest group first and each group from a random start. */
    private boolean robNearest() {
        if (!pool.rules.steals()) {
            return false;
        }
        Victims victims = pool.victims;
        for (int place = 0; place < victims.groups(); place++) {
            int group = victims.nearest(station.index, place);
            int size = victims.sizeOf(group);
            int offset = size == 0 ? 0 : random.nextInt(size);
            for (int i = 0; i < size; i++) {
                Station victim = pool.stations[victims.firstOf(group) + (offset + i) % size];
                int loot = victim == station ? 0 : pool.rules.loot(victim.waiting() + 1);
                if (loot > 0 && thief.rob(victim, Math.min(loot, Station.BATCH))) {
                    return true;
                }
            }
        }
        thief.miss();
        return false;
    }

    private boolean hasWork() {
        return !station.jobs.isEmpty()
                || (!pool.lifecycle.isStopping() && (!station.inbox.isEmpty() || pool.hasLootFor(station)));
    }

    /**
     * Parks a resting worker until it is a searcher again, or returns false when the pool has ended. It looks at the
     * queues once more shortly after it falls asleep, for the forks that are pushed without a fence.
     */
    private boolean park() {
        chores.beforeRest();
        station.counters.add(Counters.PARKS, 1);
        pool.lifecycle.tryTerminate();
        long secondLook = System.nanoTime() + SECOND_LOOK_NANOS;
        boolean looked = false;
        while (station.seat.isResting()) {
            if (pool.lifecycle.isTerminated()) {
                return false;
            }
            Thread.interrupted();
            long left = secondLook - System.nanoTime();
            if (source != null) {
                source.awaitArrival(attend());
                attend();
            } else if (looked) {
                LockSupport.park(pool);
            } else if (left > 0) {
                LockSupport.parkNanos(pool, left);
            } else {
                looked = true;
                chores.beforeSleep();
            }
            if (station.seat.isResting() && hasWork()) {
                pool.idle.resume(station.seat);
            }
        }
        return true;
    }

    @Override
    public int index() {
        return station.index;
    }

    @Override
    public long attend() {
        if (source == null) {
            return ArrivalSource.NEVER;
        }
        long delay = source.release(arrive);
        return station.seat.isResting() && !station.jobs.isEmpty() ? 0 : delay;
    }
}
