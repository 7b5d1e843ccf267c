package dev.skua.runtime.core;

import org.jspecify.annotations.Nullable;

/**
 * Says which task a worker runs next. Its own forks come first, since they belong to a job that has started. Then comes
 * what blocked workers may be waiting for; see {@link Compensation}. Then four sources take turns, so that none can
 * starve another. Only when all are empty does the worker steal by the policy.
 *
 * <p>A turn lasts until its source is empty, or for about 200 us. Short turns would let hundreds of chains of jobs
 * advance at once, each with a cold cache: stages of {@code CompletableFuture} measured twice as fast with these turns
 * as with turns of one job.
 *
 * <p>For the same reason, the injector's turn ends as soon as one of its jobs has submitted another. The number of such
 * submissions that ends the turn, the <em>allowance</em>, doubles with each turn for which the worker's deque has not
 * run empty, so an endless chain does not hold the jobs from outside to one a turn.
 *
 * <h2>Jobs from outside may wait for their predecessors</h2>
 *
 * Under a sharing policy there is one injector. A job leaves it only from the head, alone, and for the worker that then
 * runs it. So if a job from outside has started, every earlier one has too, or is in the hands of a worker that is
 * about to start it.
 */
final class Dispatcher implements Routine {
    // The sources, in the order of their turns. A switch on an enum would load a class at its first use, perhaps on a
    // full heap.
    private static final int OWN_DEQUE = 0;
    /** Jobs that have been moved out of a blocked worker's deque. */
    private static final int DISPLACED = 1;
    /** A worker whose tasks wait behind a long job. */
    private static final int STUCK_WORKER = 2;

    private static final int INJECTOR = 3;
    private static final int SOURCES = 4;

    private static final long TURN_NANOS = 200_000;
    /** A reading of the clock costs about as much as an empty job. With 8 here, tiny jobs measured 7 to 38% slower. */
    private static final int MOST_JOBS_PER_CLOCK = 32;
    /** If more time than this has passed between two readings, the next comes after one job. */
    private static final long LONG_JOBS_NANOS = TURN_NANOS / 4;
    /** The highest allowance, which is more jobs than fit in a turn. */
    private static final int MOST_ALLOWANCE = 1 << 16;
    /**
     * Keeps the search for a stuck worker to 5% of a large pool's time if a look costs 100 ns. This is an estimate,
     * which a host with two cores cannot confirm.
     */
    private static final long NANOS_PER_WORKER_LOOKED_AT = 2_000;
    /** How often a thread that is overdue to end looks whether its deques have been emptied. No task waits for that. */
    private static final long HOLDING_NANOS = 100_000_000;

    private final Worker worker;
    private final Pool pool;
    private final Thief thief;
    private final Compensation compensation;

    private int jobsUntilClock = 1;
    private int jobsPerClock = 1;
    private int source = STUCK_WORKER;
    private long turnStartNanos;
    /** How many jobs the injector's jobs may submit before the injector's turn ends. */
    private int allowance = 1;
    /** The bottom index of the worker's deque at which the allowance is used up. */
    private long allowanceEnd;

    /**
     * False from a failure to shrink until the worker runs out of work, since each try on a full heap costs a
     * collection.
     */
    private boolean mayShrink = true;

    private long lastStuckSearchNanos;
    private @Nullable Worker stuck;

    /** Whether the thread has gone to sleep since it was last woken, and when. */
    private boolean hasSlept;

    private long idleSinceNanos;

    Dispatcher(Worker worker) {
        this.worker = worker;
        pool = worker.pool;
        thief = new Thief(worker);
        compensation = new Compensation(worker, thief);
        turnStartNanos = worker.lastClockNanos.get();
        lastStuckSearchNanos = turnStartNanos;
    }

    @Override
    public @Nullable Runnable next() {
        Runnable task = worker.takeFork();
        if (task != null) {
            worker.isBesideQueues = pool.idle.beyondCap() > 0;
            return task;
        }
        if (pool.idle.beyondCap() > 0 && worker.mayStepDown()) {
            return compensation.nextBeyondCap();
        }
        if (--jobsUntilClock <= 0) {
            readClock();
        }
        task = compensation.isNeeded() ? compensation.next() : null;
        if (task != null) {
            return task;
        }
        compensation.endStreak();
        // The turn moves on only here, so that no source loses its turn to compensation.
        if (isTurnOver()) {
            nextTurn();
        }
        task = takeFrom(source);
        return task != null ? task : nextFromOtherSources();
    }

    @Override
    public void runMore() {
        boolean isOwn = source == OWN_DEQUE;
        if (!isOwn && source != INJECTOR) {
            return;
        }
        while (!compensation.isNeeded() && !isTurnOver() && pool.idle.beyondCap() <= 0) {
            worker.takesFrom(isOwn ? worker.source : pool.injectorSource);
            int most = jobsUntilClock - 1;
            jobsUntilClock =
                    1 + (isOwn ? worker.runner.runOwnJobs(most) : worker.runner.runInjectedJobs(most, allowanceEnd));
            if (jobsUntilClock > 1 || worker.runner.needsAttention || pool.idle.isSurplus(worker)) {
                return;
            }
            readClock();
            jobsUntilClock++;
        }
    }

    @Override
    public boolean mustGoOn() {
        return compensation.holdsFollowerBeyondCap();
    }

    private boolean isTurnOver() {
        return worker.lastClockNanos.get() - turnStartNanos >= TURN_NANOS;
    }

    private @Nullable Runnable takeFrom(int from) {
        if (from == OWN_DEQUE) {
            worker.takesFrom(worker.source);
            return worker.jobs.take();
        } else if (from == INJECTOR) {
            return worker.jobs.bottomIndex() - allowanceEnd >= 0 ? null : thief.poll(worker.injector);
        }
        return from == DISPLACED ? thief.pollDisplaced() : takeFromStuckWorker();
    }

    /** Goes once round the sources, and ends at the one that has just had no task. */
    private @Nullable Runnable nextFromOtherSources() {
        for (int i = 0; i < SOURCES; i++) {
            nextTurn();
            Runnable task = takeFrom(source);
            if (task != null) {
                return task;
            }
        }
        return thief.steal();
    }

    private void nextTurn() {
        if (source == STUCK_WORKER) {
            stuck = null;
        }
        source = (source + 1) % SOURCES;
        turnStartNanos = worker.lastClockNanos.get();
        if (source == INJECTOR) {
            allowance = worker.jobs.isEmpty() ? 1 : Math.min(2 * allowance, MOST_ALLOWANCE);
            allowanceEnd = worker.jobs.bottomIndex() + allowance;
        }
    }

    private void readClock() {
        long now = System.nanoTime();
        boolean jobsAreLong = now - worker.lastClockNanos.get() > LONG_JOBS_NANOS;
        jobsPerClock = jobsAreLong ? 1 : Math.min(2 * jobsPerClock, MOST_JOBS_PER_CLOCK);
        jobsUntilClock = jobsPerClock;
        worker.lastClockNanos.setRelease(now);
        long searchNanos = TURN_NANOS + pool.registry.all().length * NANOS_PER_WORKER_LOOKED_AT;
        if (now - lastStuckSearchNanos >= searchNanos) {
            lastStuckSearchNanos = now;
            // Hundreds of workers that each come back from a wait need not all find that nobody is stuck.
            if (stuck == null && (!worker.spare || now - pool.noneStuckNanos.get() >= searchNanos)) {
                stuck = findStuckWorker(now);
            }
            mayShrink = mayShrink && worker.shrinkQueues();
        }
    }

    /**
     * Of the workers that have stealable tasks and have been in one job for a turn, the one that has gone longest
     * without help.
     */
    private @Nullable Worker findStuckWorker(long now) {
        Worker found = null;
        for (Worker each = pool.idle.awake.first(); each != null; each = pool.idle.awake.after(each)) {
            if (now - each.lastClockNanos.get() > TURN_NANOS
                    && (found == null || each.lastHelpedNanos - found.lastHelpedNanos < 0)
                    && each.stealable() > 0) {
                found = each;
            }
        }
        if (found != null) {
            found.lastHelpedNanos = now;
        } else if (worker.spare) {
            pool.noneStuckNanos.setRelease(now);
        }
        return found;
    }

    private @Nullable Runnable takeFromStuckWorker() {
        Worker victim = stuck;
        if (victim == null) {
            return null;
        }
        return lastStuckSearchNanos - victim.lastClockNanos.get() > TURN_NANOS ? thief.relieve(victim) : null;
    }

    @Override
    public @Nullable Runnable search() {
        hasSlept = false;
        mayShrink = true;
        compensation.endStreak();
        return thief.search(this);
    }

    @Override
    public boolean sleep() {
        if (!worker.spare && !pool.settings.elastic()) {
            Parking.park(pool);
            return true;
        }
        if (!hasSlept) {
            hasSlept = true;
            idleSinceNanos = System.nanoTime();
        }
        long left = worker.dismissed ? 0 : pool.settings.keepAliveNanos() - (System.nanoTime() - idleSinceNanos);
        if (left <= 0 && !worker.hasOwnTasks()) {
            return !pool.idle.retire(worker);
        }
        Parking.parkNanos(pool, left > 0 ? left : HOLDING_NANOS);
        return true;
    }
}
