package dev.skua.runtime.core;

import org.jspecify.annotations.Nullable;

/**
 * Puts the tasks that a blocked job has submitted or forked ahead of all other jobs, since they are most likely what it
 * waits for. The job that blocked last is served first. So a burst or a tree of jobs that wait for their own children
 * is run depth first, and needs threads in proportion to its depth.
 *
 * <p>A deque can be robbed only of its oldest job, and older jobs may lie before those of the blocked one. These are
 * moved, once, to the pool's queue of <em>displaced</em> jobs.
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
    /** The tasks that this worker may still take before it serves another source once, so that no source starves. */
    private long streakLeft;

    Compensation(Worker worker, Thief thief) {
        this.worker = worker;
        this.thief = thief;
        pool = worker.pool;
    }

    /** A task of a blocked job, or null if there is none or another source has its turn. */
    @Nullable
    Runnable next() {
        Worker victim = findVictim();
        if (victim == null) {
            pool.blockedMayHaveTasks = false;
            victim = findVictim(); // For a note that the line above has just wiped out.
            if (victim == null) {
                endStreak();
                return null;
            }
            pool.noteTasksOfBlocked();
        }
        if (streakLeft == 0) {
            streakLeft = countTasks() + SLACK;
        }
        if (--streakLeft == 0) {
            return null;
        }
        Runnable unmoved = displaceOlderJobs(victim);
        return unmoved != null ? unmoved : thief.takeOne(victim);
    }

    void endStreak() {
        streakLeft = 0;
    }

    private static int tasksOfBlockedJob(Worker holder) {
        return holder.isBlocked() ? holder.jobs.sizeFromMark() + holder.forks.size() : 0;
    }

    private @Nullable Worker findVictim() {
        WorkerList awake = pool.idle.awake;
        Worker each = awake.first();
        while (each != null && tasksOfBlockedJob(each) == 0) {
            each = awake.after(each);
        }
        return each;
    }

    private long countTasks() {
        long count = 0;
        for (Worker each = pool.idle.awake.first(); each != null; each = pool.idle.awake.after(each)) {
            count += tasksOfBlockedJob(each);
        }
        return count;
    }

    /** Returns a job that could not be moved for lack of memory, and so must run now. */
    private @Nullable Runnable displaceOlderJobs(Worker victim) {
        if (!victim.jobs.hasItemBeforeMark() || victim.jobs.sizeFromMark() == 0) {
            return null;
        }
        Runnable job = null;
        worker.movesJobs = true;
        try {
            while (victim.jobs.hasItemBeforeMark() && victim.isBlocked() && !pool.lifecycle.isStopping()) {
                job = victim.jobs.stealOne();
                if (job != null) {
                    pool.displaced.add(job);
                }
            }
            job = null;
        } catch (OutOfMemoryError e) {
            // The job is returned.
        } finally {
            worker.movesJobs = false;
        }
        pool.signals.lookAround(worker); // The jobs were out of sight for a moment.
        return job;
    }
}
