package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import org.jspecify.annotations.Nullable;

/**
 * Says what one worker runs while others are blocked, so that it gets to what they wait for before the spares are gone.
 * The <em>children</em> of a job are the tasks that it has submitted or forked. In order, the worker takes:
 *
 * <ol>
 *   <li>The jobs that a child or a timer which it has just run has submitted, such as the next stage of a {@code
 *       CompletableFuture}.
 *   <li>A timer that is due and waits behind other jobs.
 *   <li>A child of a blocked job, and first of the job that blocked last. So a burst or a tree of jobs that wait for
 *       their children is run depth first, and needs threads in proportion to its depth.
 *   <li>If the pool is short of threads, a job of a source that the {@link Throttle} allows.
 * </ol>
 *
 * <p>A thief can take only the oldest job of a deque, and older jobs may lie before the children. These are moved,
 * once, to the {@link DisplacedJobs}.
 *
 * <p>Below the cap, these rules change only the order of tasks. A task that they miss is still found by a search, or as
 * that of a stuck worker.
 *
 * <h2>Beyond the default cap</h2>
 *
 * Jobs that first wait for I/O can fill the cap, and then all wait for children or timers. So the first three rules may
 * use threads beyond the default cap: the n-th only for a child that has n blocked ancestors. The deepest chain can then
 * always go on, and no number of siblings takes more than one such thread. Such a thread serves no other source, since
 * a job that blocked there would take it from the chain. So work there that keeps other tasks waiting for a second makes
 * the cap rise instead; see the guard in the package {@code elastic}.
 */
final class Compensation {
    /**
     * A <em>streak</em> is a run of tasks that a worker takes by the rules above. The first three rules apply for as
     * many tasks as waited at its start, and this many more, to allow for the tasks that those submit in turn.
     */
    private static final int SLACK = 64;
    /** By how many threads timers may pass the cap. One would do, if no timer ever blocked. */
    private static final int TIMERS_BEYOND_CAP = 16;

    private final Worker worker;
    private final Pool pool;
    private final Thief thief;
    private final Throttle throttle;
    private final Overtaking overtaking = new Overtaking();
    /** The tasks that this worker may still take before it serves another source once, so that no source starves. */
    private long streakLeft;
    /** Whether the jobs in this worker's deque go first, as they do if they descend from a child or a timer that it has taken. */
    private boolean followsChild;

    /**
     * Runs a timer out of its turn, which leaves its entry in the injector spent. The timer might wait for a job that
     * it has passed, and a fixed pool would not notice. So in a fixed pool, the worker counts as blocked while it runs
     * the timer.
     */
    private final class Overtaking extends Worker.Step {
        private @Nullable JobFuture<?> timer;

        @Override
        public void run() {
            JobFuture<?> entry = timer;
            timer = null;
            try {
                if (entry != null && (pool.settings.elastic() || worker.block())) {
                    worker.counts[Counters.SPENT]++; // The timer now has two entries.
                    worker.runner.runEntryOf(entry, true);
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
                || followsChild
                || (pool.idle.blocked() > 0 && (timerWaits(pool) || pool.idle.isShortOfThreads()));
    }

    /** The next task by the rules above, or null if the usual order applies. */
    @Nullable
    Runnable next() {
        if (streakLeft == 0) {
            streakLeft = countTasks() + SLACK;
        }
        boolean isInStreak = --streakLeft > 0;
        followsChild &= isInStreak;
        Runnable task = isInStreak ? followerOrTimer() : null;
        if (task != null) {
            return task;
        }
        boolean isThrottled = throttle.holdsBack();
        while (task == null && isInStreak && pool.blockedMayHaveTasks) {
            Worker parent = findParent(isThrottled);
            if (parent == null) {
                pool.blockedMayHaveTasks = false;
                if (findParent(false) != null) {
                    pool.noteTasksOfBlocked(); // Another thread may have set the flag just cleared.
                }
                break;
            }
            task = takeChild(parent);
        }
        return task == null && isThrottled ? throttle.next() : task;
    }

    /** The next task of a worker that is beyond the cap, or null if it must go idle. */
    @Nullable
    Runnable nextBeyondCap() {
        Runnable task = pool.settings.capGivesWay() ? followerOrTimer() : null;
        while (task == null && pool.settings.capGivesWay()) {
            Worker parent = deepestParent(pool);
            if (parent == null || parent == worker || parent.depth() < pool.idle.beyondCap()) {
                break;
            }
            task = takeChild(parent);
        }
        if (task != null) {
            worker.isBesideQueues = true;
            pool.capGuard.run();
        }
        return task;
    }

    /**
     * Whether the worker holds the next stage of a child, and the pool would still be beyond its cap without this worker.
     * If it went idle now, no rule would let another take that job, and the pool would stand still until the cap rose.
     */
    boolean holdsFollowerBeyondCap() {
        return pool.idle.beyondCap() > 1 && followsChild && !worker.jobs.isEmpty();
    }

    /** By how many threads the default cap may be passed for what waits now. */
    static int reachBeyondCap(Pool pool) {
        Worker parent = deepestParent(pool);
        int reach = Math.max(parent == null ? 0 : parent.depth(), timerWaits(pool) ? TIMERS_BEYOND_CAP : 0);
        return Math.min(reach, Math.max(TIMERS_BEYOND_CAP, WorkerCounts.HIGHEST_CAP - pool.idle.maxSpares()));
    }

    void endStreak() {
        streakLeft = 0;
    }

    private @Nullable Runnable followerOrTimer() {
        Runnable follower = followsChild ? worker.jobs.take() : null;
        followsChild = follower != null;
        if (follower != null || !timerWaits(pool) || pool.idle.beyondCap() > TIMERS_BEYOND_CAP) {
            return follower;
        }
        overtaking.timer = pool.timers.beginOvertaking();
        if (overtaking.timer == null) {
            return null;
        }
        worker.takesFrom(pool.injectorSource);
        worker.isBesideQueues = true;
        followsChild = mayFollow();
        return overtaking;
    }

    /** A pool that may have no spares could not replace a timer that waits for a job which it has passed. */
    private static boolean timerWaits(Pool pool) {
        return pool.idle.blocked() > 0 && pool.idle.maxSpares() > 0 && pool.timers.mayOvertake();
    }

    private static int waitingChildren(Worker parent) {
        return parent.mayBeBlocked() ? parent.tasksOfPresentJob() : 0;
    }

    private @Nullable Worker findParent(boolean isThrottled) {
        WorkerList awake = pool.idle.awake;
        Worker each = awake.first();
        while (each != null
                && (each == worker || waitingChildren(each) == 0 || (isThrottled && !throttle.allows(each.source)))) {
            each = awake.after(each);
        }
        return each;
    }

    private static @Nullable Worker deepestParent(Pool pool) {
        Worker deepest = null;
        int most = 0;
        for (Worker each = pool.idle.awake.first(); each != null; each = pool.idle.awake.after(each)) {
            int depth = waitingChildren(each) > 0 ? each.depth() : 0;
            if (depth > most) {
                most = depth;
                deepest = each;
            }
        }
        return deepest;
    }

    private long countTasks() {
        long count = pool.timers.due();
        if (pool.blockedMayHaveTasks) {
            for (Worker each = pool.idle.awake.first(); each != null; each = pool.idle.awake.after(each)) {
                count += waitingChildren(each);
            }
        }
        return count;
    }

    /** Takes a child of the parent's job. Returns null if it only moved older jobs out of the way, or lost a race. */
    private @Nullable Runnable takeChild(Worker parent) {
        Runnable child = displaceOlderJobs(parent) ? null : thief.takeOne(parent);
        followsChild = child != null && mayFollow();
        return child;
    }

    /**
     * Whether the jobs that the next task submits are to go first. Below the cap, older jobs in the deque must not gain
     * by that. Beyond it, jobs that the worker left there would be out of every other worker's reach.
     */
    private boolean mayFollow() {
        return worker.jobs.isEmpty() || pool.idle.beyondCap() > 0;
    }

    /**
     * Moves the jobs that lie before the parent's children to the displaced jobs. Returns false if no job lies before
     * the children, or if the heap is full or the pool is stopping.
     */
    private boolean displaceOlderJobs(Worker parent) {
        if (!parent.jobs.hasItemBeforeMark() || parent.jobs.sizeFromMark() == 0) {
            return false;
        }
        worker.movesJobs = true;
        try {
            if (pool.lifecycle.isStopping()) {
                return false;
            }
            pool.displaced.takeFrom(parent.jobs);
        } catch (OutOfMemoryError e) {
            return false;
        } finally {
            worker.movesJobs = false;
        }
        pool.signals.lookAround(worker); // The jobs were out of sight for a moment.
        return true;
    }
}
