package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Remote;
import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.metrics.JobTimers;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The entry in a queue of a job that has a future, or is timed. Whoever takes the job out of the ticket decides its
 * fate: the worker at whose turn it comes, a waiter that runs it in place, a cancel, or {@code shutdownNow}. The empty
 * ticket stays in its queue, <em>spent</em>, until someone meets it.
 *
 * <h2>Each job has its own interrupt status</h2>
 *
 * A job that runs another in place is <em>covered</em> meanwhile. Its status is put aside, and the interrupt of its cancel
 * is kept until it is uncovered. The cancel, the covering and the end of a cancelled job all hold this ticket's lock, so
 * the interrupt reaches no other job.
 */
public final class Ticket extends Scope implements Runnable {
    /** This leaves each job 16 kB of a usual stack, and lets a chain of 16,000 gets run on the usual 256 spares. */
    private static final int MOST_DEPTH = 64;

    private static final AtomicReferenceFieldUpdater<Ticket, @Nullable Runnable> JOB =
            AtomicReferenceFieldUpdater.newUpdater(Ticket.class, Runnable.class, "job");

    /** Made here, since linking it at its first use could fail on a full stack. */
    private static final Predicate<Runnable> DISCARD_IF_SPENT = Ticket::discardIfSpentTicket;

    private final @Nullable Worker submitter;
    private final Remote holder;
    private final JobTimers.@Nullable Listener listener;
    private final long submittedNanos;
    private volatile @Nullable Runnable job;

    /** Whether the job was taken back or withdrawn, and so runs, if at all, on a thread that this ticket does not know. */
    private volatile boolean released;

    private volatile @Nullable Thread runner;

    /** Guarded by this. */
    private boolean covered;

    private boolean interruptKept;

    /** What an interrupt would make the covered job cancel: the jobs of its {@code invokeAll}. Guarded by this. */
    private @Nullable List<? extends Future<?>> batch;

    private volatile @Nullable RootJob<?> returnedTree;

    /**
     * Makes the entry of a job that is about to be queued.
     *
     * @param submitter the worker that submits it, or null for a thread outside the pool
     * @param holder the worker in whose queue it goes
     */
    public Ticket(
            Pool pool, Runnable job, @Nullable Worker submitter, Remote holder, JobTimers.@Nullable Listener listener) {
        super(pool);
        this.submitter = submitter;
        this.holder = holder;
        this.listener = listener;
        submittedNanos = listener == null ? 0 : System.nanoTime();
        JOB.lazySet(this, job); // The add to the queue publishes it.
    }

    private @Nullable Runnable take() {
        return job == null ? null : JOB.getAndSet(this, null);
    }

    /** Takes the job while the ticket is still in a queue. */
    private @Nullable Runnable takeEarly() {
        Runnable taken = take();
        if (taken != null) {
            holder.sharedCounters.addShared(Counters.WAITING, -1);
        }
        return taken;
    }

    /** For the thread that has taken the ticket out of its queue: says whether it is spent, and then forgets it. */
    public boolean discardIfSpent() {
        boolean isSpent = job == null;
        if (isSpent) {
            holder.sharedCounters.addShared(Counters.WAITING, 1);
        }
        return isSpent;
    }

    private static boolean discardIfSpentTicket(Runnable entry) {
        return entry instanceof Ticket ticket && ticket.discardIfSpent();
    }

    @Override
    public void run() {
        throw new IllegalStateException("only a worker runs a ticket");
    }

    /** For the worker that has taken the ticket out of its queue. */
    public void runInTurn(Worker worker) {
        Runnable taken = take();
        if (taken == null) {
            discardIfSpent();
        } else {
            run(worker.joiner, taken);
        }
    }

    /** Lets a future that another job runs as a part of itself, as a completion service does, be cancelled as a job is. */
    static void runInside(Worker worker, JobFuture<?> future) {
        Ticket ticket = new Ticket(worker.pool, future, worker, worker.remote, null);
        ticket.job = null;
        future.accept(ticket);
        ticket.runOnTop(worker.joiner, future, false);
    }

    private void runOnTop(Joiner joiner, Runnable taken, boolean counted) {
        Scope outerScope = joiner.scope;
        Ticket outerJob = joiner.job;
        runner = Thread.currentThread();
        joiner.scope = this;
        joiner.job = this;
        try {
            if (counted) {
                joiner.worker.runJob(taken);
            } else {
                ((JobFuture<?>) taken).runAsJob();
            }
        } finally {
            joiner.scope = outerScope;
            joiner.job = outerJob;
        }
        // A future that has a result can no longer be cancelled. A periodic one has none between its runs.
        if (taken instanceof JobFuture<?> future && (!future.isDone() || future.isCancelled())) {
            synchronized (this) {
                runner = null;
            }
        }
    }

    private void run(Joiner joiner, Runnable taken) {
        long start = listener == null ? 0 : System.nanoTime();
        runOnTop(joiner, taken, true);
        if (listener != null) {
            try {
                listener.record(start - submittedNanos, System.nanoTime() - start);
            } catch (Throwable failure) {
                joiner.worker.report(failure);
            }
        }
    }

    /**
     * Runs the job on top of a wait for it, and says whether it did. It does if the job has not started, and the caller
     * submitted it. Others' jobs keep their place in the order, unless no spare could stand in for the caller.
     *
     * @param interruptible whether an interrupt that has come ends the wait instead
     * @param batch the jobs that the caller would cancel on an interrupt, if any
     */
    boolean runInPlace(Joiner joiner, boolean interruptible, @Nullable List<? extends Future<?>> batch) {
        if (job == null || pool != joiner.pool || pool.lifecycle.isStopping()) {
            return false;
        }
        if (!((submitter == joiner.worker && joiner.depth < MOST_DEPTH) || joiner.hasNoSpare())) {
            return false;
        }
        StackRoom.ensure(2);
        Ticket outer = joiner.job;
        int mark = WorkerThread.interruptMark();
        if (outer != null) {
            outer.cover(batch);
        }
        boolean interrupted = Thread.interrupted();
        Runnable taken = interrupted && interruptible ? null : takeEarly();
        try {
            if (taken != null) {
                runTakenEarly(joiner, taken);
            }
        } finally {
            interrupted |= outer != null && outer.uncover();
            if (interrupted || (taken != null && WorkerThread.wasInterruptedSince(mark))) {
                Thread.currentThread().interrupt();
            }
        }
        return taken != null;
    }

    private void runTakenEarly(Joiner joiner, Runnable taken) {
        Worker worker = joiner.worker;
        // Inside Scheduler.blocking, the thread must count as active for as long as it computes.
        boolean wasBlocked = worker.remote.parker.hasAnnouncedWait();
        joiner.lackedStandIn = false;
        joiner.depth++;
        try {
            if (wasBlocked) {
                worker.unblock();
            }
            tidyUp();
        } finally {
            worker.resetInterrupt();
            run(joiner, taken);
            joiner.depth--;
            worker.resetInterrupt();
        }
        if (wasBlocked) {
            worker.block();
        }
    }

    private synchronized void cover(@Nullable List<? extends Future<?>> cancelledWithIt) {
        covered = true;
        batch = cancelledWithIt;
    }

    /** Says whether an interrupt was kept. */
    private synchronized boolean uncover() {
        boolean kept = interruptKept;
        covered = false;
        interruptKept = false;
        batch = null;
        return kept;
    }

    /** Frees the place of a job that has not started, and says whether no worker has it. */
    boolean withdraw() {
        if (takeEarly() != null) {
            released = true;
            pool.room.free();
            holder.sharedCounters.addShared(Counters.COMPLETED, 1);
        }
        return released;
    }

    /** Follows the taking of the job out of turn, and clears out spent tickets where that is cheap. */
    void tidyUp() {
        if (submitter == null) {
            holder.inbox.dropWhile(DISCARD_IF_SPENT);
            pool.lifecycle.tryTerminate(); // That may have been the last entry, before any worker was called for it.
        } else if (submitter == Worker.current()) {
            submitter.noteSpentJob();
        }
    }

    /**
     * Interrupts the job, now or when it is uncovered. The caller holds the lock, and has just cancelled the future.
     *
     * @return the jobs that the caller must cancel in turn, once it has let go of the lock
     */
    List<? extends Future<?>> interruptJob() {
        Thread thread = runner;
        if (covered) {
            interruptKept = true;
        } else if (thread != null) {
            WorkerThread.interruptTopJob(thread);
        }
        return batch == null ? List.of() : batch;
    }

    boolean isReleased() {
        return released;
    }

    void cancelReturnedTree() {
        RootJob<?> tree = returnedTree;
        if (tree != null) {
            tree.cancel(false);
        }
    }

    /** For {@code shutdownNow}, which has taken the ticket out of its queue: the job to return, if there is one. */
    public @Nullable Runnable takeBack() {
        Runnable taken = take();
        if (taken == null) {
            discardIfSpent();
            return null;
        }
        released = true;
        returnedTree = taken instanceof RootJob<?> tree ? tree : null;
        if (taken instanceof RootJob<?> root && !root.prepareReturn()) {
            holder.sharedCounters.addShared(Counters.COMPLETED, 1);
            return null;
        }
        return taken;
    }
}
