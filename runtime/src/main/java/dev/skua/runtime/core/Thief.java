package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.policy.Victims;
import dev.skua.runtime.queue.ChaseLevDeque;
import dev.skua.runtime.queue.Injector;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes tasks from other threads' queues for one worker: from whom it steals, how much, and how long it keeps trying.
 */
public final class Thief {
    /** The most tasks that a thief takes at once, which bounds the time that they are out of sight. */
    static final int MOST_AT_ONCE = 256;

    /** More searchers than this would only take cores from the threads that make the work. */
    private static final int MOST_SPINNERS = Runtime.getRuntime().availableProcessors() / 2;
    /** While work is plentiful one of so many random victims has some, and the thief need not look at every worker. */
    private static final int RANDOM_TRIES = 2;
    /**
     * How long a worker's only job is left to it. Without this, a chain of jobs hops between cores and measured half as
     * fast.
     */
    private static final long OWNER_GRACE_NANOS = 3_000;
    /**
     * How long a thief pauses after a lost race. Takers collide often only when jobs are tiny, and then one alone is
     * faster than two that pass the queue's cache lines to and fro.
     */
    private static final long BACK_OFF_NANOS = 10_000;

    private enum Queue {
        JOBS,
        INJECTOR,
        FORKS
    }

    private static final Queue[] QUEUES = Queue.values();

    private final Worker worker;
    private final Pool pool;
    private final Spinner spinner;
    private final SplittableRandom random;
    private final Consumer<Fork<?>> keepFork;

    /** Whether a task has been seen but not got since the last look began. */
    private boolean lostRace;
    /** The queue that a busy thief tries first. It rotates, so that no queue of a victim starves. */
    private int firstQueue;
    /** How many tasks the steal that is under way has got. */
    private int taken;

    public Thief(Worker worker) {
        this.worker = worker;
        pool = worker.pool;
        spinner = new Spinner(pool.settings.tuning().spinNanos());
        random = new SplittableRandom(worker.index);
        keepFork = worker.forks::push;
    }

    /** Asks the routine for a task, again and again while that is worth it. The worker counts as searching. */
    public @Nullable Runnable search(Routine routine) {
        Runnable task = look(routine);
        if (task == null && pool.idle.searching() <= MOST_SPINNERS && (lostRace ? spinner.isOn() : spinner.begin())) {
            long start = System.nanoTime();
            while (task == null && (lostRace || spinner.pause(start))) {
                // A queue that is being served is worth watching, since each of its jobs would wake this worker again.
                boolean sawWork = lostRace;
                task = look(routine);
                start = sawWork ? System.nanoTime() : start;
            }
            spinner.end(task != null);
        }
        if (task == null && lostRace) {
            Thread.yield(); // The thread that is in the way may need this core, and the search will start again.
        }
        lostRace = false;
        return task;
    }

    private @Nullable Runnable look(Routine routine) {
        if (lostRace) {
            lostRace = false;
            spinner.backOff(BACK_OFF_NANOS);
        }
        return routine.next();
    }

    /** The oldest job of an injector, which the worker must run next. It does not count as a steal. */
    public @Nullable Runnable poll(Injector<Runnable> injector) {
        if (!injector.mayHaveItem()) {
            return null;
        }
        worker.takesFrom(pool.injectorSource);
        Runnable job = injector.poll();
        if (job == null) {
            lostRace = true;
        }
        return job;
    }

    /** The oldest job of the oldest batch of displaced jobs. It does not count as a steal. */
    @Nullable
    Runnable pollDisplaced() {
        DisplacedJobs.Batch batch = pool.displaced.first();
        if (batch == null) {
            return null;
        }
        worker.takesFrom(batch.source);
        Runnable job = batch.jobs.stealOne();
        lostRace |= job == null;
        return job;
    }

    /**
     * Steals as many tasks as the policy says from one of the nearest workers that have stealable tasks. It returns the
     * oldest and keeps the rest. Jobs go before forks, since a fork's owner will get to it, while a job waits for the
     * whole tree of forks.
     */
    public @Nullable Runnable steal() {
        Worker victim = chooseVictim();
        if (victim == null) {
            worker.counts[Counters.EMPTY_STEALS] += pool.hasThieves() ? 1 : 0;
            return null;
        }
        if (isServingItsOnlyJob(victim)) {
            count(victim, ChaseLevDeque.LOST_RACE);
            return null;
        }
        return take(victim, 0, victim.stealable());
    }

    /** One at random of the nearest workers with stealable tasks. */
    private @Nullable Worker chooseVictim() {
        Layout layout = pool.registry.layout();
        Victims victims = layout.victims();
        int home = layout.groupOf(worker);
        int nearest = victims.nearest(layout.indexOf(worker), 0);
        for (int i = 0; i < RANDOM_TRIES && victims.sizeOf(nearest) > 2 * RANDOM_TRIES; i++) {
            Worker drawn = layout.fixed()[victims.firstOf(nearest) + random.nextInt(victims.sizeOf(nearest))];
            if (drawn != worker && !drawn.isIdle() && drawn.stealable() > 0) {
                return drawn;
            }
        }
        Worker chosen = null;
        int least = Integer.MAX_VALUE;
        int alike = 0;
        for (Worker each = pool.idle.awake.first(); each != null; each = pool.idle.awake.after(each)) {
            int distance = victims.distance(home, layout.groupOf(each));
            if (each != worker && distance <= least && each.stealable() > 0) {
                alike = distance < least ? 1 : alike + 1;
                least = distance;
                chosen = alike == 1 || random.nextInt(alike) == 0 ? each : chosen;
            }
        }
        return chosen;
    }

    /**
     * Whether the victim's only task was a job, which it took itself while this thief waited a moment. A job often
     * submits the next as its last act. Go's scheduler waits likewise.
     */
    private boolean isServingItsOnlyJob(Worker victim) {
        long oldest = victim.jobs.topIndex();
        if (victim.jobs.size() > 1 || !victim.forks.isEmpty() || !victim.isBusy() || !spinner.isOn()) {
            return false;
        }
        spinner.spin(OWNER_GRACE_NANOS);
        return victim.jobs.topIndex() != oldest;
    }

    /** Steals from a stuck worker. Takes only one task if the rest would wait behind this worker's own. */
    @Nullable
    Runnable relieve(Worker victim) {
        int most = victim.stealable();
        return most == 0 ? null : take(victim, firstQueue++, worker.jobs.isEmpty() ? most : 1);
    }

    /** Takes one task from a victim's deques. */
    @Nullable
    Runnable takeOne(Worker victim) {
        worker.takesFrom(victim.source);
        Runnable task = (firstQueue++ & 1) == 0 ? takeForks(victim, 1) : null;
        task = task != null ? task : takeJobs(victim, 1);
        task = task != null ? task : takeForks(victim, 1);
        count(victim, task != null ? 1 : ChaseLevDeque.LOST_RACE);
        return task;
    }

    private @Nullable Runnable take(Worker victim, int first, int most) {
        Runnable task = null;
        taken = 0;
        worker.takesFrom(victim.source);
        for (int i = 0; i < QUEUES.length && taken == 0 && most > 0; i++) {
            Queue queue = QUEUES[Math.floorMod(first + i, QUEUES.length)];
            if (queue == Queue.JOBS) {
                task = takeJobs(victim, most);
            } else if (queue == Queue.FORKS) {
                task = takeForks(victim, most);
            } else if (victim.injector != worker.injector) {
                task = poll(victim.injector);
                taken = task == null ? 0 : 1;
            }
        }
        count(victim, taken > 0 ? taken : ChaseLevDeque.LOST_RACE);
        if (taken > 1) {
            worker.signal(); // The rest were out of sight for a moment.
        }
        return task;
    }

    /**
     * A spare takes no batch, behind which the jobs that it submits for a blocked worker would wait. Nor does any worker
     * in a pool that is short of threads, since the batch would be a new source and slip past the {@link Throttle}.
     */
    private @Nullable Runnable takeJobs(Worker victim, int most) {
        taken = most > 1 && !worker.spare && !pool.idle.isShortOfThreads() ? Math.max(0, moveJobs(victim, most)) : 0;
        if (taken > 0) {
            return worker.jobs.take();
        }
        Runnable job = victim.jobs.stealOne();
        taken = job == null ? 0 : 1;
        return job;
    }

    private int moveJobs(Worker victim, int most) {
        worker.movesJobs = true;
        try {
            return pool.lifecycle.isStopping() ? 0 : victim.jobs.stealInto(worker.jobs, reserve(worker.jobs, most));
        } finally {
            worker.movesJobs = false;
        }
    }

    private @Nullable Runnable takeForks(Worker victim, int most) {
        Fork<?> first = victim.forks.stealOne();
        if (first == null) {
            return null;
        }
        taken = 1 + Math.max(0, victim.forks.steal(reserve(worker.forks, most - 1), keepFork));
        victim.joiner.forgetFindings();
        return worker.hold(first);
    }

    /** How many of {@code wanted} tasks the deque can hold. If it cannot grow, they stay where they are. */
    private static int reserve(ChaseLevDeque<?> deque, int wanted) {
        try {
            deque.reserve(wanted);
            return wanted;
        } catch (OutOfMemoryError e) {
            return 0;
        }
    }

    /** Counts a try that involved the other worker: the tasks moved, 0 if there was none, or a lost race. */
    public void count(Worker other, int outcome) {
        long[] counts = worker.counts;
        if (outcome <= 0) {
            lostRace |= outcome < 0;
            counts[outcome == 0 ? Counters.EMPTY_STEALS : Counters.LOST_STEALS]++;
            return;
        }
        counts[Counters.STEALS]++;
        counts[Counters.TASKS_STOLEN] += outcome;
        Layout layout = pool.registry.layout();
        if (layout.groupOf(other) != layout.groupOf(worker)) {
            counts[Counters.REMOTE_STEALS]++;
        }
    }
}
