package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.queue.ForkDeque;
import dev.skua.runtime.queue.Injector;
import dev.skua.runtime.queue.JobDeque;
import dev.skua.runtime.queue.PaddedLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One thread of a pool, with the queues that it owns for life. A pool has a fixed number of workers, and may add
 * <em>spares</em>, which are workers that work in place of blocked ones. Only the worker's own thread calls a method,
 * unless its comment says otherwise.
 */
public final class Worker extends WorkerState implements Runnable {
    /** What a {@link Routine} may return in the place of a job. It is run as it is, and not counted. */
    abstract static class Step implements Runnable {}

    private static final int FORK_CAPACITY = 64;
    private static final int JOB_CAPACITY = 2 * Thief.MOST_AT_ONCE;

    /** Takes the place of an entry whose future has been claimed out of turn, so that the result can be collected. */
    private static final JobFuture<Boolean> SPENT_ENTRY = new JobFuture<>(() -> false);

    public final Pool pool;
    /** The number of a fixed worker; for a spare, that of the worker for which it was started. */
    public final int index;
    /** The jobs that this worker has submitted or stolen. */
    public final JobDeque<Runnable> jobs;

    public final ForkDeque<Fork<?>> forks;
    /**
     * The queue of jobs from outside that this worker serves. Under a sharing policy it is the pool's only one. Under
     * any other, each fixed worker has its own, and that of a spare stays empty.
     */
    public final Injector<Runnable> injector;
    /** Indexed by the constants of {@link Counters}. Any thread may read them. */
    public final long[] counts = Counters.newCounts();

    final Joiner joiner;
    final JobRunner runner;
    final Interrupts interrupts;
    final Spinner waitSpinner;
    /**
     * When the worker last read the clock between two jobs. Others take an old reading to mean that it is in a long
     * job.
     */
    final PaddedLong lastClockNanos = new PaddedLong(System.nanoTime());
    /** When a busy worker last chose to help this one, as stuck. That worker writes it. */
    volatile long lastHelpedNanos = System.nanoTime();
    /** Whether the worker is moving jobs, during which they are in no queue. See {@link Lifecycle#stop}. */
    volatile boolean movesJobs;
    /** Whether a joiner may be parked that would help with this worker's forks. That joiner sets it. */
    volatile boolean hasParkedHelpers;

    /** This worker's deques, as a source of tasks. */
    final Source source = new Source(this, null);
    /** Where the present task came from. Other threads read a recent value. */
    Source takenFrom = source;
    /** The source that counts this worker as blocked, while it is. Guarded by {@link IdleWorkers}. */
    Source blockedFrom = source;

    /** Goes up after each task that a routine has chosen. Other threads read a recent value. */
    private int taskNumber;
    /** The {@link #taskNumber} of the owner of {@link #takenFrom}, when the present task was taken. */
    private int parentsTaskNumber;
    /**
     * Whether the present task overtook the queues or runs beyond the cap, so that its end does not show that the
     * queues advance.
     */
    boolean isBesideQueues;

    /** Whether a bounded pool's {@link Capacity} counts this worker as having a task. */
    boolean isAtWork;

    private final PaddedLong idleCounts;
    private final boolean hasOwnInjector;
    private final Predicate<Runnable> isSpent;
    private final Step heldForkRunner = new Step() {
        @Override
        public void run() {
            runHeldFork();
        }
    };
    private @Nullable Fork<?> heldFork;
    /** The entries that this worker has made spent in its deque of jobs since it last cleared them out. */
    private int spentJobs;

    Worker(Pool pool, int index, boolean spare) {
        super(spare);
        this.pool = pool;
        this.index = index;
        Settings.Tuning tuning = pool.settings.tuning();
        jobs = new JobDeque<>(tuning.capacity(JOB_CAPACITY), tuning.firstIndex());
        forks = new ForkDeque<>(tuning.capacity(FORK_CAPACITY), tuning.firstIndex(), Fork.IS_SPENT);
        hasOwnInjector = pool.sharedInjector == null;
        injector = pool.sharedInjector != null ? pool.sharedInjector : pool.newInjector(spare);
        isSpent = pool.isSpent;
        idleCounts = pool.idle.counts;
        waitSpinner = new Spinner(tuning.spinNanos());
        interrupts = new Interrupts(this);
        joiner = new Joiner(this);
        runner = new JobRunner(this);
    }

    /** The calling thread's worker, if it has one. */
    public static @Nullable Worker current() {
        return WorkerThread.worker();
    }

    @Override
    public void run() {
        WorkerLoop.serve(this, null);
    }

    /** Serves the pool with another routine than its own, until the pool has ended. */
    public void serve(Routine routine) {
        WorkerLoop.serve(this, routine);
    }

    /** Runs what a {@link Routine} has found. */
    void run(Runnable task) {
        resetInterrupt();
        jobs.setMark();
        if (pool.idle.expectsMoreThanFound) {
            runner.needsAttention = true; // The task may block unseen, so Compensation must hear of its children.
        }
        if (task instanceof Step step) {
            step.run();
        } else {
            runner.run(task);
        }
        taskNumber++;
        counts[Counters.TURNS_ENDED] += isBesideQueues ? 0 : 1;
        isBesideQueues = false;
    }

    /** Notes where the next task comes from. */
    void takesFrom(Source next) {
        if (takenFrom != next) {
            takenFrom = next;
        }
        parentsTaskNumber = next.owner == null ? 0 : next.owner.taskNumber;
    }

    /** Makes a fork that has left its deque the worker's next task, and returns what a routine must return for it. */
    Runnable hold(Fork<?> fork) {
        assert heldFork == null;
        heldFork = fork;
        runner.needsAttention = true; // The rest of a stolen batch comes next.
        return heldForkRunner;
    }

    /** The newest fork that a finished task has left in this worker's deque, if there is one. */
    public @Nullable Runnable takeFork() {
        if (heldFork != null) {
            return heldForkRunner; // A full heap kept it from starting.
        }
        Fork<?> fork = forks.pop();
        return fork == null ? null : hold(fork);
    }

    boolean holdsFork() {
        return heldFork != null;
    }

    private void runHeldFork() {
        if (heldFork != null) {
            pool.capacity.setAtWork(this, true);
            joiner.runInNewScope(heldFork);
            heldFork = null;
        }
    }

    /**
     * Clears the interrupt status. The pool's state is read afterwards, so that the interrupt of a stop
     * survives.
     */
    void resetInterrupt() {
        Thread.interrupted();
        if (pool.lifecycle.isStopping()) {
            Thread.currentThread().interrupt();
        }
    }

    /** Tells the handler for uncaught exceptions. */
    void report(Throwable failure) {
        try {
            Thread self = Thread.currentThread();
            Thread.UncaughtExceptionHandler handler = pool.settings.handler();
            (handler != null ? handler : self.getUncaughtExceptionHandler()).uncaughtException(self, failure);
        } catch (Throwable ignored) {
            // The JVM, too, ignores what a handler throws. The worker must live on.
        }
    }

    /**
     * Adds a job that counts as submitted already to this worker's deque. Any other push there counts as a submission.
     */
    public void adopt(Runnable job) {
        jobs.push(job);
        counts[Counters.SUBMITTED]--;
    }

    /** Adds a job that this worker submits to its deque, and calls a thief if one is needed. */
    void submit(Runnable job) {
        jobs.push(job);
        signal();
    }

    /** Calls a thief, if one is needed, for the jobs that this worker has just put in its deque. */
    public void signal() {
        // A blocked worker always needs attention, and its new jobs are then for Compensation to find.
        if (WorkerCounts.needsSignal(idleCounts.get()) || runner.needsAttention) {
            pool.signals.afterPush(this);
        }
    }

    /**
     * Counts this worker as blocked, which makes all its tasks stealable, and calls another thread if work waits.
     *
     * @return false if it was blocked already; otherwise {@link #unblock} must follow
     */
    public boolean block() {
        if (hasAnnouncedWait()) {
            return false;
        }
        StackProbe.ensure();
        pool.idle.block(this);
        try {
            pool.signals.afterBlock(this); // Model check: look-after-blocking
        } catch (StackOverflowError | OutOfMemoryError e) {
            unblock();
            throw e;
        }
        return true;
    }

    /** Counts this worker as active again. Whoever wakes it may call this too. */
    public void unblock() {
        pool.idle.unblock(this);
    }

    /**
     * Removes the entry of a future that has been claimed out of its turn, if that is cheap. Any thread.
     *
     * @param caller the calling thread's worker
     */
    void dropEntry(JobFuture<?> future, @Nullable Worker caller) {
        if (!future.fromHolder) {
            pool.registry.countForOutsider(Counters.SPENT, -injector.dropWhile(isSpent));
        } else if (caller == this) {
            jobs.replace(future, future.indexHint, SPENT_ENTRY);
            if (++spentJobs >= jobs.size() / 2) {
                dropSpentJobs();
            }
        }
    }

    /** Removes spent entries, so that a job that submits and gets in an endless loop does not grow the deque. */
    private void dropSpentJobs() {
        spentJobs = 0;
        movesJobs = true;
        try {
            if (!pool.lifecycle.isStopping()) {
                counts[Counters.SPENT] -= jobs.removeIf(isSpent);
            }
        } catch (OutOfMemoryError e) {
            // The entries stay until their turn.
        } finally {
            movesJobs = false;
        }
        signal(); // The others were out of sight for a moment.
        for (long at = jobs.topIndex(); at - jobs.bottomIndex() < 0; at++) {
            if (jobs.peekAt(at) instanceof JobFuture<?> future && future.holder == this) {
                future.indexHint = (char) at;
            }
        }
    }

    /** Gives back rings that have become far too large, and says whether the heap had room for the small ones. */
    boolean shrinkQueues() {
        try {
            jobs.shrink();
            forks.shrink();
            return true;
        } catch (OutOfMemoryError e) {
            return false;
        }
    }

    // Any thread may call the methods below. They count entries, some of which may be spent.

    /** Whether a task waits in this worker's deques. */
    boolean hasOwnTasks() {
        return !jobs.isEmpty() || !forks.isEmpty();
    }

    /** The waiting tasks that the present job has submitted or forked. */
    public int tasksOfPresentJob() {
        return jobs.sizeFromMark() + forks.size();
    }

    /** The other worker from whose deques the present task came, if that one is still in the same task. */
    public @Nullable Worker parent() {
        Worker owner = takenFrom.owner;
        boolean hasTask = isBusy() || isBlocked();
        return hasTask && owner != null && owner != this && owner.taskNumber == parentsTaskNumber ? owner : null;
    }

    /** Whether this worker has a task that only the rules beyond the cap have let it take. */
    public boolean worksBeyondCap() {
        return isBesideQueues && pool.idle.beyondCap() > 0;
    }

    /** Whether this worker is blocked, or is one of the busy workers of which an elastic pool expects some to be. */
    boolean mayBeBlocked() {
        return isBlocked() || (pool.idle.expectsMoreThanFound && isBusy());
    }

    /** How many workers may be blocked in a row, counting this one, its parent, that one's parent and so on. */
    int depth() {
        int depth = 0;
        int most = pool.registry.all().length; // Readings that race could form a circle.
        for (Worker each = this; each != null && each.mayBeBlocked() && depth < most; each = each.parent()) {
            depth++;
        }
        return depth;
    }

    /** Whether a task waits that this worker would take without stealing. */
    public boolean hasTasks() {
        return hasOwnTasks() || !injector.isEmpty();
    }

    /** The jobs in this worker's queues. Those of an injector that all share count as the first worker's. */
    public int waitingJobs() {
        return jobs.size() + (countsInjector() ? injector.size() : 0);
    }

    boolean countsInjector() {
        return hasOwnInjector || (index == 0 && !spare);
    }

    public int waiting() {
        return (int) Math.min(Integer.MAX_VALUE - 1, (long) waitingJobs() + forks.size());
    }

    /**
     * Whether any of its tasks may be stolen, whatever the policy. That is so of a worker that may not get to them
     * itself.
     */
    boolean isOpen() {
        return !hasOwnInjector || spare || isBlocked();
    }

    /** A fixed worker under a policy that does not share must stay at work, since nobody else may take its tasks. */
    boolean mayStepDown() {
        return spare || !hasOwnInjector;
    }

    /** The most tasks that a thief may take from this worker now. */
    int stealable() {
        long waiting = (long) jobs.size() + forks.size() + (hasOwnInjector ? injector.size() : 0);
        if (waiting == 0) {
            return 0;
        }
        int byPolicy = pool.settings.rules().toSteal((int) Math.min(waiting + 1, Integer.MAX_VALUE));
        return Math.min(byPolicy == 0 && isOpen() ? 1 : byPolicy, Thief.MOST_AT_ONCE);
    }
}
