package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import org.jspecify.annotations.Nullable;

/**
 * Says what one worker runs while others are blocked, so that it gets to what they wait for before the spares are gone.
 *
 * <ol>
 *   <li>A timer that is due and waits behind other jobs. It runs as if it were blocked, since it might wait for one of
 *       those, and only one such timer runs at a time.
 *   <li>The tasks that a blocked job has submitted or forked. The job that blocked last is served first. So a burst or a
 *       tree of jobs that wait for their own children is run depth first, and needs threads in proportion to its depth.
 *   <li>If the pool is short of threads, a job of a source that the {@link Throttle} allows.
 * </ol>
 *
 * <p>A deque can be robbed only of its oldest job, and older jobs may lie before those of the blocked one. These are
 * moved, once, to the {@link DisplacedJobs}.
 *
 * <p>This is a matter of order alone. A task that it misses is still found by a search, or as that of a stuck worker.
 */
final class Compensation {
    /**
     * How many tasks a streak may take beyond those that waited at its start, for the ones that these leave in turn.
     */
    private static final int SLACK = 64;

    private final Worker worker;
    private final Pool pool;
    private final Thief thief;
    private final Throttle throttle;
    private final Overtaking overtaking = new Overtaking();
    /** The tasks that this worker may still take before it serves another source once, so that no source starves. */
    private long streakLeft;

    /** Runs a timer out of its turn. Its entry in the injector is then spent. */
    private final class Overtaking extends Worker.Step {
        private @Nullable JobFuture<?> timer;

        @Override
        public void run() {
            JobFuture<?> entry = timer;
            timer = null;
            try {
                if (entry != null && worker.block()) {
                    worker.counts[Counters.SPENT]++; // The timer now has two entries.
                    worker.runner.run(entry);
                }
            } finally {
                worker.unblock();
                pool.timers.endOvertaking();
            }
        }
    }

    Compensation(Worker worker, Thief thief) {
        this.worker = worker;
        this.thief = thief;
        pool = worker.pool;
        throttle = new Throttle(worker, thief);
    }

    /** False in the usual case, in which {@link #next} would return null. */
    boolean isNeeded() {
        return pool.blockedMayHaveTasks
                || (pool.idle.blocked() > 0 && (pool.timers.mayOvertake() || pool.idle.isShortOfThreads()));
    }

    /** The next task by the rules above, or null if the usual order applies. */
    @Nullable
    Runnable next() {
        if (streakLeft == 0) {
            streakLeft = countTasks() + SLACK;
        }
        boolean isInStreak = --streakLeft > 0;
        Runnable timer = isInStreak ? overtakingTimer() : null;
        if (timer != null) {
            return timer;
        }
        boolean isThrottled = throttle.holdsBack();
        Runnable task = isInStreak ? takeFromBlockedJob(isThrottled) : null;
        return task == null && isThrottled ? throttle.next() : task;
    }

    /** What runs the timer of the first rule, if there is one. */
    @Nullable
    Runnable overtakingTimer() {
        overtaking.timer = pool.idle.blocked() > 0 && pool.timers.mayOvertake() ? pool.timers.beginOvertaking() : null;
        return overtaking.timer == null ? null : overtaking;
    }

    void endStreak() {
        streakLeft = 0;
    }

    private @Nullable Runnable takeFromBlockedJob(boolean isThrottled) {
        Runnable task = null;
        while (task == null && pool.blockedMayHaveTasks) {
            Worker victim = findVictim(isThrottled);
            if (victim == null) {
                pool.blockedMayHaveTasks = false;
                if (findVictim(false) != null) {
                    pool.noteTasksOfBlocked(); // For a note that the line above has just wiped out.
                }
                return null;
            }
            if (!displaceOlderJobs(victim)) {
                task = thief.takeOne(victim);
            }
        }
        return task;
    }

    private @Nullable Worker findVictim(boolean isThrottled) {
        WorkerList awake = pool.idle.awake;
        Worker each = awake.first();
        while (each != null && (tasksOfBlockedJob(each) == 0 || (isThrottled && !throttle.allows(each.source)))) {
            each = awake.after(each);
        }
        return each;
    }

    private static int tasksOfBlockedJob(Worker holder) {
        return holder.isBlocked() ? holder.tasksOfPresentJob() : 0;
    }

    private long countTasks() {
        long count = pool.timers.due();
        if (pool.blockedMayHaveTasks) {
            for (Worker each = pool.idle.awake.first(); each != null; each = pool.idle.awake.after(each)) {
                count += tasksOfBlockedJob(each);
            }
        }
        return count;
    }

    /** Returns false if none lies before the blocked job's own, or if the heap is full or the pool is stopping. */
    private boolean displaceOlderJobs(Worker victim) {
        if (!victim.jobs.hasItemBeforeMark() || victim.jobs.sizeFromMark() == 0) {
            return false;
        }
        worker.movesJobs = true;
        try {
            if (pool.lifecycle.isStopping()) {
                return false;
            }
            pool.displaced.takeFrom(victim.jobs);
        } catch (OutOfMemoryError e) {
            return false;
        } finally {
            worker.movesJobs = false;
        }
        pool.signals.lookAround(worker); // The jobs were out of sight for a moment.
        return true;
    }
}
