package dev.skua.runtime.core;

import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.join.JobFuture;
import dev.skua.runtime.join.Scope;
import dev.skua.runtime.join.Ticket;
import dev.skua.runtime.metrics.JobTimers;
import dev.skua.runtime.numa.Pinning;
import dev.skua.runtime.policy.Victims;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** The state that a scheduler's workers share, and the way in for submissions. */
public final class Pool {
    public final Settings settings;
    public final Victims victims;
    public final IdleWorkers idle;
    public final Lifecycle lifecycle;
    public final Roster roster;
    public final Wakeups wakeups;
    public final JobTimers timers = new JobTimers();
    public final @Nullable Pinning pinning;

    /** The scope of the forks of jobs that have no future. */
    public final Scope scope;

    /** The workers that spin in a join with nothing to run. */
    public final AtomicInteger spinningJoiners = new AtomicInteger();

    final Leftovers leftovers = new Leftovers();

    private final boolean sharesAll;

    /** The room left under the bound on waiting jobs, if there is one. */
    private final @Nullable Semaphore room;

    /** Makes a pool whose workers are idle, and have no threads until {@link #start}. */
    public Pool(Settings settings) {
        this.settings = settings;
        sharesAll = settings.sharesAll();
        victims = new Victims(settings.rules(), settings.workers());
        idle = new IdleWorkers(settings.workers(), settings.maxSpares());
        room = settings.maxWaiting() == 0 ? null : new Semaphore(settings.maxWaiting());
        pinning = settings.pinned() ? new Pinning(settings.rules(), victims, settings.workers()) : null;
        scope = new Scope(this);
        lifecycle = new Lifecycle(this);
        roster = new Roster(this);
        wakeups = new Wakeups(idle, roster, lifecycle);
    }

    /** Starts the fixed workers. If one cannot start, the others end and the failure is thrown. */
    public void start() {
        try {
            roster.startFixed();
        } catch (RuntimeException | Error e) {
            lifecycle.shutdown();
            throw e;
        }
    }

    /** The calling thread's worker, if it is one of this pool. */
    public @Nullable Worker ownWorker() {
        Worker worker = Worker.current();
        return worker != null && worker.pool == this ? worker : null;
    }

    /** Puts a job in the caller's own deque if the caller is a worker, and otherwise in an inbox. */
    public void submit(Runnable job) {
        Worker worker = ownWorker();
        submit(job, worker, worker != null ? worker.remote : inboxForOutsider());
    }

    /** Puts a job in the inbox of the given worker. */
    public void submitTo(Remote holder, Runnable job) {
        submit(job, null, holder);
    }

    /** A thread keeps to one inbox where it can, so that its jobs stay in order and submitters seldom meet. */
    @SuppressWarnings("deprecation") // Thread.threadId() needs Java 19.
    private Remote inboxForOutsider() {
        int workers = settings.workers();
        int spread = sharesAll
                ? (int) Thread.currentThread().getId() & Integer.MAX_VALUE
                : ThreadLocalRandom.current().nextInt(workers);
        return roster.fixed(spread % workers);
    }

    private void submit(Runnable job, @Nullable Worker submitter, Remote holder) {
        JobTimers.Listener listener = timers.listener();
        Ticket ticket = job instanceof JobFuture<?> || listener != null
                ? new Ticket(this, job, submitter, holder.sharedCounters, listener)
                : null;
        admit();
        if (job instanceof JobFuture<?> future) {
            future.prepareSubmission();
        }
        try {
            enqueue(ticket != null ? ticket : job, submitter, holder);
        } catch (RejectedExecutionException | OutOfMemoryError e) {
            leaveQueue();
            throw e;
        }
        if (ticket != null && job instanceof JobFuture<?> future) {
            future.accept(ticket);
        }
        if (submitter != null) {
            submitter.offer();
        } else {
            wakeups.offerFromOutside(holder);
        }
    }

    private void admit() {
        if (!lifecycle.isRunning()) {
            throw Lifecycle.rejection();
        }
        if (room == null) {
            return;
        }
        StackRoom.ensure();
        if (!room.tryAcquire()) {
            throw new RejectedExecutionException(
                    "the scheduler is at its bound of " + settings.maxWaiting() + " waiting tasks");
        }
    }

    /**
     * Each add is a volatile write. It pairs with the changes of the idle counts and of the pool's state: without it the
     * job could wait behind a sleeping worker, or in a pool that has ended. See ParkAgainstSubmit, SubmitAgainstShutdown.
     */
    private void enqueue(Runnable entry, @Nullable Worker submitter, Remote holder) {
        if (submitter != null) {
            submitter.push(entry);
            if (lifecycle.isStopping()) {
                lifecycle.settleLateSubmission(submitter);
            }
        } else {
            holder.inbox.add(entry);
            if (!lifecycle.isRunning()) {
                lifecycle.settleLateSubmission(holder, entry);
            }
        }
    }

    /** Frees the place of a job that has stopped waiting. */
    public void leaveQueue() {
        if (room != null) {
            room.release();
        }
    }
}
