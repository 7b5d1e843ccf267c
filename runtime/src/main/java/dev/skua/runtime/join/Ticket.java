package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Remote;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.metrics.JobTimers;
import dev.skua.runtime.recording.JobRecord;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Says where a future waits. The future itself is the entry in the queue, and an entry is only an offer: whoever takes
 * the ticket from the future decides the job's fate. That is the worker at whose turn it comes, a waiter that runs it
 * in place, a cancel, or {@code shutdownNow}. An entry whose future has no ticket of that pool is <em>spent</em>, and
 * stays until someone meets it.
 *
 * <p>The futures of one queue share a ticket, unless they are timed or recorded.
 */
public final class Ticket {
    final Pool pool;

    /** The worker that submitted the job, or null for a thread outside the pool. */
    final @Nullable Worker submitter;

    public final Remote holder;
    private final JobTimers.@Nullable Listener listener;
    private final @Nullable JobRecord record;
    private final long submittedNanos;

    /** Made ahead, since linking it at its first use could fail on a full stack. */
    private final Predicate<Runnable> discarder;

    public Ticket(Pool pool, @Nullable Worker submitter, Remote holder) {
        this.pool = pool;
        this.submitter = submitter;
        this.holder = holder;
        listener = null;
        record = null;
        submittedNanos = 0;
        discarder = this::discardIfSpent;
    }

    private Ticket(Ticket shared, JobTimers.@Nullable Listener listener, @Nullable JobRecord record) {
        pool = shared.pool;
        submitter = shared.submitter;
        holder = shared.holder;
        discarder = shared.discarder;
        this.listener = listener;
        this.record = record;
        submittedNanos = listener == null ? 0 : System.nanoTime();
    }

    /** This ticket, or one for a single job that is submitted now if there is a listener or a record. */
    public Ticket timedFor(JobTimers.@Nullable Listener timers, @Nullable JobRecord ofJob) {
        return timers == null && ofJob == null ? this : new Ticket(this, timers, ofJob);
    }

    public @Nullable Worker submitter() {
        return submitter;
    }

    /** For a thread that has an entry of this pool in its hands: says whether it is spent, and then counts it as gone. */
    public boolean discardIfSpent(Runnable entry) {
        boolean isSpent = entry instanceof JobFuture<?> future && future.ticketOf(pool) == null;
        if (isSpent) {
            holder.sharedCounters.addShared(Counters.SPENT, -1);
        }
        return isSpent;
    }

    /** Frees the place of a job that has not started, and says whether this call did. */
    boolean withdraw(JobFuture<?> future) {
        boolean taken = future.passClaim(this, null);
        if (taken) {
            pool.room.free();
            holder.sharedCounters.addShared(Counters.SPENT, 1);
            holder.sharedCounters.addShared(Counters.COMPLETED, 1);
        }
        return taken;
    }

    /**
     * Follows a failure to queue the future, and says whether that undoes its submission. If not, another thread has
     * taken the ticket meanwhile, so the job counts as accepted.
     */
    public boolean revoke(JobFuture<?> future) {
        boolean revoked = future.passClaim(this, null);
        if (!revoked) {
            holder.sharedCounters.addShared(Counters.SUBMITTED, 1);
            holder.sharedCounters.addShared(Counters.SPENT, -1);
        }
        return revoked;
    }

    /** Follows the taking of a job out of turn, and clears out spent entries where that is cheap. */
    void tidyUp() {
        if (submitter == null) {
            holder.inbox.dropWhile(discarder);
            pool.lifecycle.tryTerminate(); // That may have been the last entry, before any worker was called for it.
        } else if (submitter == Worker.current()) {
            submitter.noteSpentJob();
        }
    }

    /** For {@code shutdownNow}, which has taken the entry out of its queue: the job to return, if there is one. */
    public static @Nullable Runnable takeBack(Pool pool, Runnable entry) {
        if (!(entry instanceof JobFuture<?> future)) {
            return entry instanceof WrappedJob wrapped ? wrapped.job : entry;
        }
        Ticket ticket = future.takeFrom(pool, null);
        if (ticket == null) {
            pool.roster.fixed(0).sharedCounters.addShared(Counters.SPENT, -1);
            return null;
        }
        if (future instanceof RootJob<?> tree && !tree.prepareReturn()) {
            ticket.holder.sharedCounters.addShared(Counters.COMPLETED, 1);
            return null;
        }
        return future;
    }

    /** Notes that the job starts, and returns the time for {@link #ended}. It throws nothing. */
    long started() {
        try {
            if (record != null) {
                record.started();
            }
        } catch (Throwable failure) {
            report(failure);
        }
        return listener == null ? 0 : System.nanoTime();
    }

    /** Tells of a job that started at this time and has just ended. It throws nothing. */
    void ended(long startNanos) {
        try {
            if (record != null) {
                record.ended();
            }
            if (listener != null) {
                listener.record(startNanos - submittedNanos, System.nanoTime() - startNanos);
            }
        } catch (Throwable failure) {
            report(failure);
        }
    }

    private static void report(Throwable failure) {
        Worker worker = Worker.current();
        if (worker != null) {
            worker.report(failure);
        }
    }
}
