package dev.skua.runtime.core;

import dev.skua.runtime.elastic.Watcher;
import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.join.Fork;
import dev.skua.runtime.join.JobFuture;
import dev.skua.runtime.join.Scope;
import dev.skua.runtime.join.Ticket;
import dev.skua.runtime.join.Trail;
import dev.skua.runtime.metrics.JobTimers;
import dev.skua.runtime.numa.Pinning;
import dev.skua.runtime.policy.Victims;
import dev.skua.runtime.timer.Timers;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** The state that a scheduler's workers share, and the way in for submissions. */
public final class Pool {
    static {
        // An initializer that fails, as on a full heap or stack, breaks its class for good. So none is left to a task.
        for (Class<?> type : List.of(
                JobFuture.class,
                Ticket.class,
                Fork.class,
                Trail.class,
                Search.class,
                LockSupport.class,
                ThreadLocalRandom.class)) {
            try {
                Class.forName(type.getName(), true, type.getClassLoader());
            } catch (ClassNotFoundException e) {
                throw new LinkageError(type.getName(), e);
            }
        }
    }

    public final Settings settings;
    public final Victims victims;
    public final IdleWorkers idle;
    public final Lifecycle lifecycle;
    public final Roster roster;
    public final Wakeups wakeups;
    public final Room room;
    public final Timers timers;
    public final JobTimers jobTimers = new JobTimers();
    public final @Nullable Watcher watcher;
    public final @Nullable Pinning pinning;

    /** The scope of the forks of jobs that have no future. */
    public final Scope scope;

    /** The workers that spin in a join with nothing to run. */
    public final AtomicInteger spinningJoiners = new AtomicInteger();

    final Leftovers leftovers = new Leftovers();

    private final boolean sharesAll;

    /** Makes a pool whose workers are idle, and have no threads until {@link #start}. */
    public Pool(Settings settings) {
        this.settings = settings;
        sharesAll = settings.sharesAll();
        victims = new Victims(settings.rules(), settings.workers());
        idle = new IdleWorkers(settings.workers(), settings.maxSpares());
        room = new Room(settings.maxWaiting());
        pinning = settings.pinned()
                ? new Pinning(settings.rules(), victims, settings.workers(), settings.elastic())
                : null;
        scope = new Scope(this);
        lifecycle = new Lifecycle(this);
        roster = new Roster(this);
        timers = new Timers(this);
        watcher = settings.elastic() ? new Watcher(this) : null;
        wakeups = new Wakeups(this);
    }

    /** Starts the fixed workers, unless they start on demand. If one cannot start, the others end and the failure is thrown. */
    public void start() {
        if (settings.elastic()) {
            return;
        }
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
    public Remote inboxForOutsider() {
        int workers = settings.workers();
        int spread = sharesAll
                ? (int) Thread.currentThread().getId() & Integer.MAX_VALUE
                : ThreadLocalRandom.current().nextInt(workers);
        return roster.fixed(spread % workers);
    }

    private void submit(Runnable job, @Nullable Worker submitter, Remote holder) {
        JobTimers.Listener listener = jobTimers.listener();
        Ticket ticket = job instanceof JobFuture<?> || listener != null
                ? new Ticket(this, job, submitter, holder, listener)
                : null;
        if (!lifecycle.isRunning()) {
            throw Lifecycle.rejection();
        }
        room.take();
        try {
            enqueue(ticket != null ? ticket : job, submitter, holder);
        } catch (RejectedExecutionException | OutOfMemoryError e) {
            room.free();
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

    /**
     * Puts a timer's job that is due in an inbox, whatever the pool's state and bound. If it throws, nothing has changed.
     * {@link Wakeups#offerFromOutside} must follow.
     */
    public void enqueueDue(Remote holder, JobFuture<?> job) {
        Ticket ticket = new Ticket(this, job, null, holder, jobTimers.listener());
        room.takeAnyway();
        try {
            holder.inbox.add(ticket);
        } catch (OutOfMemoryError e) {
            room.free();
            throw e;
        }
        job.accept(ticket);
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

    /** Follows a worker's coming to count as blocked. */
    public void noteBlocked(Remote worker) {
        roster.noteBlocked(worker);
        if (worker.ownTasks() > 0) {
            leftovers.note();
        }
    }
}
