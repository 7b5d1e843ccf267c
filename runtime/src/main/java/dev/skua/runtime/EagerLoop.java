package dev.skua.runtime;

import dev.skua.runtime.harness.ArrivalSource;
import dev.skua.runtime.harness.WorkerPort;
import org.jspecify.annotations.Nullable;

/**
 * A worker's life under an eager policy: run its own jobs, search when there are none, and rest when nobody has any.
 * {@link IdleWorkers} explains why no wake-up is lost.
 */
final class EagerLoop implements WorkerPort {
    /**
     * A worker with a backlog looks at its inbox once in this many jobs, and takes half as many, so that its deque does
     * not swallow a flood.
     */
    private static final int INBOX_INTERVAL = 64;

    private final Worker worker;
    private final Pool pool;
    private final Station station;
    private final Thief thief;
    private final Chores chores;
    private final Search search;
    private final Rest rest;
    private final @Nullable ArrivalSource source;

    private long ownSubmissions;

    EagerLoop(Worker worker, Station station, @Nullable ArrivalSource source) {
        this.worker = worker;
        this.station = station;
        this.source = source;
        pool = worker.pool;
        thief = new Thief(pool, station);
        chores = new Chores(worker, station, thief);
        search = new Search(pool, station, thief);
        rest = new Rest(pool, station, chores, source, this);
    }

    /** Returns when the pool has ended or the station has been handed on. */
    void run(boolean resting) {
        boolean alive = !resting || (rest.park() && run(searchAndRest()));
        // Jobs are only ever arguments here: in a local, the interpreter would keep one reachable while the worker
        // rests.
        while (alive) {
            if (!runOwnJobs()) {
                pool.idle.startSearch();
                alive = run(searchAndRest());
            } else {
                alive = worker.station == station;
            }
        }
    }

    /**
     * Runs a few jobs, or returns false if there are no more. It is a method of its own so that the compiler builds this path
     * early and small, and does not discard it whenever the search takes a branch for the first time.
     */
    private boolean runOwnJobs() {
        for (int jobs = 0; jobs < INBOX_INTERVAL && worker.station == station; jobs++) {
            Runnable job = nextOwnJob();
            if (job == null) {
                return false;
            }
            worker.runJob(job);
        }
        if (worker.station == station && thief.takeInbox(INBOX_INTERVAL / 2)) {
            pool.announce(station);
        }
        return true;
    }

    private boolean run(@Nullable Runnable job) {
        if (job == null) {
            return false;
        }
        worker.runJob(job);
        return worker.station == station;
    }

    private @Nullable Runnable nextOwnJob() {
        boolean tookMore = chores.tick();
        int backlog = station.jobs.size();
        if (backlog == 0) {

            tookMore = thief.takeInbox(Station.BATCH);
        } else if (backlog == 1 && !station.inbox.isEmpty() && hasSubmittedItself() && thief.takeInbox(Station.BATCH)) {
            // What came from outside during the last job goes ahead of what that job submitted, as in one shared queue.
            Runnable own = station.jobs.take();
            if (own != null) {
                station.jobs.push(own);
            }
            tookMore = true;
        }
        Runnable job = station.jobs.take();

        if (tookMore && !station.jobs.isEmpty()) {
            pool.announce(station);
        }
        return job;
    }

    private boolean hasSubmittedItself() {
        long before = ownSubmissions;
        ownSubmissions = station.counters.own(Counters.SUBMITTED);
        return ownSubmissions != before;
    }

    /** Searches and rests by turns until it has a job, or returns null when the pool has ended. */
    private @Nullable Runnable searchAndRest() {
        while (true) {
            attend();
            Runnable job = search.find();
            if (job != null) {
                pool.idle.endSearch();
                // Submitters woke nobody while this worker searched, so it must pass the search on.
                if (pool.idle.wantsWake() && (pool.isWorthRobbing(station) || pool.hasLootFor(station))) {
                    pool.idle.wakeAny(station.seat);
                }
                return job;
            }
            if (search.waitOutContention()) {
                continue;
            }
            pool.idle.rest(station.seat);
            if (rest.hasWork()) {
                pool.idle.resume(station.seat);
            } else if (!rest.park()) {
                return null;
            }
        }
    }

    @Override
    public void submit(Runnable job) {
        pool.submitOwn(station, job);
    }

    @Override
    public int waitingJobs() {
        return station.waitingJobs();
    }

    @Override
    public long attend() {
        return source == null ? ArrivalSource.NEVER : source.release(this);
    }
}
