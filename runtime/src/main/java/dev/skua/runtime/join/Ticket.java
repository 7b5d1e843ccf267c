package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.metrics.JobTimers;
import java.util.concurrent.atomic.AtomicReferenceFieldUpdater;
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
    /** Each level takes about 1 kB of stack while it is interpreted, so this leaves most of a usual stack to the jobs. */
    private static final int MOST_DEPTH = 128;

    private static final AtomicReferenceFieldUpdater<Ticket, @Nullable Runnable> JOB =
            AtomicReferenceFieldUpdater.newUpdater(Ticket.class, Runnable.class, "job");

    private final @Nullable Worker submitter;
    private final Counters counters;
    private final JobTimers.@Nullable Listener listener;
    private final long submittedNanos;
    private volatile @Nullable Runnable job;

    /** Whether the job was taken back or withdrawn, and so runs, if at all, on a thread that this ticket does not know. */
    private volatile boolean released;

    private volatile @Nullable Thread runner;

    /** Guarded by this. */
    private boolean covered;

    private boolean interruptKept;

    /**
     * Makes the entry of a job that is about to be queued.
     *
     * @param submitter the worker that submits it, or null for a thread outside the pool
     * @param counters the shared counts of the queue's worker
     */
    public Ticket(
            Pool pool,
            Runnable job,
            @Nullable Worker submitter,
            Counters counters,
            JobTimers.@Nullable Listener listener) {
        super(pool);
        this.submitter = submitter;
        this.counters = counters;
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
            counters.addShared(Counters.WAITING, -1);
        }
        return taken;
    }

    /** For the thread that has taken the ticket out of its queue: says whether it is spent, and then forgets it. */
    public boolean discardIfSpent() {
        boolean isSpent = job == null;
        if (isSpent) {
            counters.addShared(Counters.WAITING, 1);
        }
        return isSpent;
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

    private void run(Joiner joiner, Runnable taken) {
        Scope outerScope = joiner.scope;
        Ticket outerJob = joiner.job;
        joiner.scope = this;
        joiner.job = this;
        runner = Thread.currentThread();
        long start = listener == null ? 0 : System.nanoTime();
        joiner.worker.runJob(taken);
        joiner.scope = outerScope;
        joiner.job = outerJob;
        if (taken instanceof JobFuture<?> future && future.isCancelled()) {
            synchronized (this) {
                runner = null;
            }
        }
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
     */
    boolean runInPlace(Joiner joiner) {
        if (job == null || pool != joiner.pool || pool.lifecycle.isStopping()) {
            return false;
        }
        boolean isOwn = submitter == joiner.worker;
        if (!((isOwn && joiner.depth < MOST_DEPTH) || joiner.hasNoSpare())) {
            return false;
        }
        StackRoom.ensure();
        Runnable taken = takeEarly();
        if (taken == null) {
            return false;
        }
        Ticket outer = joiner.job;
        int mark = WorkerThread.interruptMark();
        if (outer != null) {
            outer.cover();
        }
        boolean interrupted = Thread.interrupted();
        joiner.worker.resetInterrupt();
        joiner.depth++;
        try {
            if (isOwn) {
                joiner.worker.noteSpentJob();
            }
        } finally {
            run(joiner, taken);
            joiner.depth--;
            joiner.worker.resetInterrupt();
            interrupted |= outer != null && outer.uncover();
            if (interrupted || WorkerThread.wasInterruptedSince(mark)) {
                Thread.currentThread().interrupt();
            }
        }
        return true;
    }

    private synchronized void cover() {
        covered = true;
    }

    /** Says whether an interrupt was kept. */
    private synchronized boolean uncover() {
        boolean kept = interruptKept;
        covered = false;
        interruptKept = false;
        return kept;
    }

    /** Frees the place of a job that has not started, and says whether no worker has it. */
    boolean withdraw() {
        if (takeEarly() != null) {
            released = true;
            pool.leaveQueue();
            counters.addShared(Counters.COMPLETED, 1);
        }
        return released;
    }

    /** Lets the caller clear out a withdrawn job of its own. */
    void tidyUp() {
        if (submitter != null && submitter == Worker.current()) {
            submitter.noteSpentJob();
        }
    }

    /** Interrupts the job, now or when it is uncovered. The caller holds the lock, and has just cancelled the future. */
    void interruptJob() {
        Thread thread = runner;
        if (covered) {
            interruptKept = true;
        } else if (thread != null) {
            WorkerThread.interruptTopJob(thread);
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
        if (taken instanceof RootJob<?> root && !root.prepareReturn()) {
            counters.addShared(Counters.COMPLETED, 1);
            return null;
        }
        return taken;
    }
}
