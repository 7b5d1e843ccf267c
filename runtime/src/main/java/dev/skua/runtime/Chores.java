package dev.skua.runtime;

/** What a busy worker does now and then: let go of finished tasks, and help a worker that is stuck in a long one. */
final class Chores {
    /** The time aimed at between rounds: long beside a round's few cache misses, short beside a scheduling quantum. */
    private static final long ROUND_NANOS = 100_000;

    /** Bounds the wait for the next round when jobs suddenly become long. */
    private static final int MOST_JOBS_PER_ROUND = 256;

    /** Rare enough that a deque which breathes in and out is not reallocated all the time. */
    private static final long SHRINK_NANOS = 1_000_000_000;

    private final Worker worker;
    private final Pool pool;
    private final Station station;
    private final Thief thief;

    private int jobsPerRound = 1;
    private int jobsLeft = 1;
    private long lastRound = System.nanoTime();
    private long lastShrink = lastRound;
    private int neighbour;
    private long neighbourProgress = -1;

    Chores(Worker worker, Station station, Thief thief) {
        this.worker = worker;
        this.station = station;
        this.thief = thief;
        pool = worker.pool;
    }

    /** Counts one job, and says whether a round brought in further jobs. */
    boolean tick() {
        return --jobsLeft == 0 && round();
    }

    private boolean round() {
        long now = System.nanoTime();
        boolean due = now - lastRound >= ROUND_NANOS;
        boolean late = now - lastRound >= 4 * ROUND_NANOS;
        jobsPerRound = late ? 1 : due ? jobsPerRound : Math.min(2 * jobsPerRound, MOST_JOBS_PER_ROUND);
        jobsLeft = jobsPerRound;
        if (!due) {
            return false;
        }
        lastRound = now;
        beforeRest();
        if (now - lastShrink >= SHRINK_NANOS) {
            lastShrink = now;
            beforeSleep();
        }
        // The harness measures the policy alone, in which only idle workers steal.
        return pool.settings.harness() == null && helpNeighbour();
    }

    /**
     * Robs a worker that has finished nothing since the last round. Otherwise a job could wait behind a long one for as
     * long as the other workers keep themselves busy.
     */
    private boolean helpNeighbour() {
        Station victim = pool.stations[neighbour];
        if (victim != station && victim.hasJobs() && pool.isWorthRobbing(victim)) {
            long progress = victim.counters.get(Counters.COMPLETED) + victim.counters.get(Counters.FAILED);
            if (neighbourProgress < 0) {
                neighbourProgress = progress;
                return false;
            }
            if (progress == neighbourProgress) {
                nextNeighbour();
                return thief.rob(victim, Math.min(pool.rules.loot(victim.waiting() + 1), Station.BATCH));
            }
        }
        nextNeighbour();
        return false;
    }

    private void nextNeighbour() {
        neighbour = (neighbour + 1) % pool.stations.length;
        neighbourProgress = -1;
    }

    void beforeRest() {
        station.jobs.sweep();
        worker.forks.sweep();

        pool.idle.settle();
    }

    boolean canShrink() {
        return station.jobs.canShrink() || worker.forks.canShrink();
    }

    void beforeSleep() {
        try {
            station.jobs.shrink();
            worker.forks.shrink();
        } catch (OutOfMemoryError e) {
            // The large ring serves as well, and the next round tries again.
        }
    }
}
