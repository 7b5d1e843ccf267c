package dev.skua.runtime.core;

import dev.skua.runtime.elastic.Watcher;
import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.idle.Spinner;
import dev.skua.runtime.join.Fork;
import dev.skua.runtime.join.JobFuture;
import dev.skua.runtime.join.Joins;
import dev.skua.runtime.join.Ticket;
import dev.skua.runtime.join.Trail;
import dev.skua.runtime.join.WrappedJob;
import dev.skua.runtime.metrics.JobTimers;
import dev.skua.runtime.numa.Pinning;
import dev.skua.runtime.policy.Victims;
import dev.skua.runtime.recording.PoolRecorder;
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
                WrappedJob.class,
                Fork.class,
                Joins.class,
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
    public final PoolRecorder recorder;
    public final @Nullable Watcher watcher;
    public final @Nullable Pinning pinning;

    /** The workers that spin in a join with nothing to run. */
    public final AtomicInteger spinningJoiners = new AtomicInteger();

    /**
     * For the threads outside the pool that wait for its futures and tasks. The spin must outlast a worker's wake-up and a short
     * job, or else caller and worker go on parking by turns. Where a wake-up took 35 us, loops of 25 us ran twice as fast with a
     * spin of 80 us as with 40, and no faster with 160. Two callers of jobs that kept both cores busy lost up to a tenth.
     */
    public final Spinner outsiders;

    final Holders holders;
    final Leftovers leftovers = new Leftovers();

    private final boolean sharesAll;

    /** Makes a pool whose workers are idle, and have no threads until {@link #start}. */
    public Pool(Settings settings) {
        this.settings = settings;
        sharesAll = settings.sharesAll();
        recorder =
                new PoolRecorder(settings.name(), () -> settings.elastic() ? PoolRecorder.NO_SIZE : settings.workers());
        victims = new Victims(settings.rules(), settings.workers());
        idle = new IdleWorkers(settings.workers(), settings.maxSpares());
        outsiders = new Spinner(4 * settings.tuning().spinNanos());
        holders = new Holders(settings.workers());
        room = new Room(settings.maxWaiting());
        pinning = settings.pinned()
                ? new Pinning(settings.rules(), victims, settings.workers(), settings.elastic())
                : null;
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
        submit(job, ticketOf(ownWorker()), false);
    }

    /** As {@link #submit}, for a future that no other thread has seen. */
    public void submitNew(JobFuture<?> future) {
        submit(future, ticketOf(ownWorker()), true);
    }

    /** Puts a job in the inbox of the given worker. */
    public void submitTo(Remote holder, Runnable job) {
        submit(job, holder.inboxTicket, false);
    }

    private Ticket ticketOf(@Nullable Worker worker) {
        return worker != null ? worker.ticket : inboxForOutsider().inboxTicket;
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

    private void submit(Runnable job, Ticket shared, boolean isNew) {
        if (!lifecycle.isRunning()) {
            throw Lifecycle.rejection();
        }
        room.take();
        admit(job, shared, isNew, false);
        Worker submitter = shared.submitter();
        if (submitter != null) {
            submitter.offer();
        } else {
            wakeups.offerFromOutside(shared.holder);
        }
    }

    /**
     * Puts a timer's job that is due in an inbox, whatever the pool's state and bound. If it throws, nothing has changed.
     * {@link Wakeups#offerFromOutside} must follow.
     */
    public void enqueueDue(Remote holder, JobFuture<?> job) {
        room.takeAnyway();
        admit(job, holder.inboxTicket, false, true);
    }

    /** Queues a job whose place has been taken. If it throws, the place is free again. */
    private void admit(Runnable job, Ticket shared, boolean isNew, boolean isDue) {
        JobFuture<?> bound = null;
        Ticket ticket = shared;
        try {
            ticket = shared.timedFor(jobTimers.listener(), recorder.submitted());
            Runnable entry = job;
            if (job instanceof JobFuture<?> future && future.bind(ticket, isNew)) {
                bound = future;
            } else if (job instanceof JobFuture<?> || ticket != shared) {
                entry = new WrappedJob(job, ticket);
            }
            Worker submitter = shared.submitter();
            if (isDue) {
                shared.holder.inbox.add(entry);
            } else if (submitter != null) {
                enqueueOwn(entry, submitter);
            } else {
                enqueueOutside(entry, shared.holder);
            }
        } catch (RejectedExecutionException | OutOfMemoryError | StackOverflowError e) {
            if (bound == null || ticket.revoke(bound)) {
                room.free();
                throw e;
            }
        }
        if (bound != null) {
            bound.accepted(this);
        }
    }

    /**
     * Each add is a volatile write. It pairs with the changes of the idle counts and of the pool's state: without it the
     * job could wait behind a sleeping worker, or in a pool that has ended. See ParkAgainstSubmit, SubmitAgainstShutdown.
     */
    private void enqueueOwn(Runnable entry, Worker submitter) {
        submitter.push(entry);
        if (lifecycle.isStopping()) {
            lifecycle.settleLateSubmission(submitter);
        }
    }

    private void enqueueOutside(Runnable entry, Remote holder) {
        holder.inbox.add(entry);
        if (!lifecycle.isRunning()) {
            lifecycle.settleLateSubmission(holder, entry);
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
