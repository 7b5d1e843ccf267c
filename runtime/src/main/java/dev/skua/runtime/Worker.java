package dev.skua.runtime;

import dev.skua.runtime.harness.Harness;
import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.queue.ForkDeque;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/** One thread of a pool: it runs jobs, and owns the deque of the forks that they make. */
final class Worker implements Runnable {
    private static final int FORK_CAPACITY = 64;

    /** Finds the workers on threads that a user's factory made. */
    private static final ThreadLocal<@Nullable Worker> ON_FOREIGN_THREAD = new ThreadLocal<>();

    /** Spares every other thread the thread-local, as long as no factory has been used. */
    private static volatile boolean foreignThreadsExist;

    final Pool pool;
    final ForkDeque<Task<?>> forks;
    final Joiner joiner;
    private final IdleWorkers idle;
    private final int forkReserve;

    /** False as long as this is the only thread that its pool has ever had. It never turns false again. */
    boolean mayBeRobbed;

    /** The station that this worker holds, or null for a stray or a spare. Only its own thread uses it. */
    @Nullable
    Station station;

    /** Set by a job that has caught its own failure for a future, so that it counts as failed. */
    boolean jobFailed;

    private boolean startsResting;
    /** The station that a blocking worker gives to this spare. */
    volatile @Nullable Station assignment;

    volatile @Nullable Thread thread;

    /** The first worker of a station starts out resting, while a spare takes over a busy one. */
    Worker(Pool pool, Station station, boolean resting) {
        startsResting = resting;
        this.pool = pool;
        this.station = station;
        idle = pool.idle;
        forkReserve = pool.forkReserve;
        mayBeRobbed = pool.stations.length > 1 || !resting;
        forks = new ForkDeque<>(pool.settings.capacity(FORK_CAPACITY), pool.settings.firstIndex());
        joiner = new Joiner(this, pool.settings.firstIndex());
    }

    static @Nullable Worker current() {
        if (Thread.currentThread() instanceof WorkerThread own) {
            return own.worker;
        }
        return foreignThreadsExist ? ON_FOREIGN_THREAD.get() : null;
    }

    @Override
    public void run() {
        Thread self = Thread.currentThread();
        thread = self;
        if (!(self instanceof WorkerThread)) {
            foreignThreadsExist = true;
            ON_FOREIGN_THREAD.set(this);
        }
        try {
            for (Station held = station; held != null; held = station == null ? pool.crew.awaitStation(this) : null) {
                station = held;
                held.forks = forks;
                held.seat.occupy(self);
                if (pool.pinning != null) {
                    pool.pinning.pinCaller(held.index);
                }
                serve(held);
                startsResting = false;
            }
        } finally {
            ON_FOREIGN_THREAD.remove();
            pool.crew.leave(self);
        }
    }

    /** Returns when the pool has ended or the station has been handed on. */
    private void serve(Station held) {
        Harness harness = pool.settings.harness();
        if (harness == null || pool.rules.isEager()) {
            new EagerLoop(this, held, harness == null ? null : harness.sources().get(held.index)).run(startsResting);
        } else {
            new PacedLoop(this, held, harness).run();
        }
    }

    @Nullable
    Station collectAssignment() {
        Station next = assignment;
        if (next != null) {
            assignment = null;
        }
        return next;
    }

    /** Runs what came out of the job deque, and then any forks that it left unjoined. */
    void runJob(Runnable job) {
        resetInterrupt();
        if (job instanceof QueuedFork fork) {
            fork.run();
        } else {
            pool.leaveQueue();
            try {
                job.run();
            } catch (Throwable failure) {
                jobFailed = true;
                report(failure);
            }
            if (station != null) {
                station.counters.add(jobFailed ? Counters.FAILED : Counters.COMPLETED, 1);
            } else {
                pool.crew.countStrayJob(jobFailed);
            }
            if (jobFailed) {
                jobFailed = false;
            }
        }
        runForks();
    }

    void runForks() {
        for (Task<?> left = forks.pop(); left != null; left = forks.pop()) {
            resetInterrupt();
            left.runAway(this);
        }
    }

    /** Clears what an earlier task left behind. The state is read afterwards, so that the interrupt of a stop survives. */
    private void resetInterrupt() {
        Thread.interrupted();
        if (pool.lifecycle.isStopping()) {
            Thread.currentThread().interrupt();
        }
    }

    private void report(Throwable failure) {
        Thread self = Thread.currentThread();
        Thread.UncaughtExceptionHandler handler = pool.settings.handler();
        try {
            (handler != null ? handler : self.getUncaughtExceptionHandler()).uncaughtException(self, failure);
        } catch (Throwable ignored) {
            // The JVM, too, ignores what a handler throws. The worker must live on.
        }
    }

    boolean popIf(Task<?> task) {
        return mayBeRobbed ? forks.popIf(task) : forks.popIfUnshared(task);
    }

    boolean wantsForks() {
        return forkReserve > 0 && forks.size() < forkReserve;
    }

    /** Whether some worker has nothing to do, and would find nothing to take here. */
    boolean isThiefWaiting() {
        return pool.forkReserve > 0
                && pool.rules.loot(forks.size() + 1) == 0
                && (pool.idle.anyIdle() || pool.idleJoiners.get() > 0);
    }

    void fork(Task<?> task) {
        long older = forks.push(task);
        // As in Pool.submitOwn, only a task that is alone in its deque pays for a fence.
        if ((forkReserve > 0 || station == null) && (older <= 0 || idle.wantsWake())) {
            callThief();
        }
    }

    private void callThief() {
        pool.noteUnfencedPushes();
        Station held = station;
        if (held != null) {
            pool.announce(held);
        } else {
            VarHandle.fullFence();
            idle.wakeAny(pool.stations[0].seat);
        }
    }
}
