package dev.skua.runtime.join;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.StackRoom;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import dev.skua.runtime.metrics.Counters;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** One worker's ways to run a future's job: at its turn, on top of a wait for it, or as a part of another job. */
public final class FutureRunner {
    /** This leaves each job 16 kB of a usual stack, and lets a chain of 16,000 gets run on the usual 256 spares. */
    private static final int MOST_DEPTH = 64;

    /** An entry that is spent for good, since it never gets a ticket. */
    private static final JobFuture<Boolean> SPENT = new JobFuture<>(() -> false);

    private final Worker worker;
    private final Pool pool;
    private final Joiner joiner;

    /** That of the uppermost job on this thread, or of the next one. */
    private Run current;

    /** How many jobs are running in place on this thread. */
    private int depth;

    public FutureRunner(Worker worker) {
        this.worker = worker;
        pool = worker.pool;
        joiner = worker.joiner;
        current = new Run(worker);
        joiner.scope = current;
    }

    /** Comes between two tasks, and gives the next a scope that no other job has a part in. */
    public void renewScope() {
        while (current.isUsed) {
            try {
                current = new Run(worker);
                joiner.scope = current;
            } catch (OutOfMemoryError e) {
                Thread.yield();
            }
        }
    }

    /** For the worker that has taken the future's entry out of its queue. */
    public void runInTurn(JobFuture<?> future) {
        Ticket ticket = future.takeFrom(pool, current);
        if (ticket == null) {
            worker.remote.counters.add(Counters.SPENT, -1);
        } else {
            run(future, ticket);
        }
    }

    private void run(JobFuture<?> future, Ticket ticket) {
        long start = ticket.started();
        worker.runJob(future, true);
        ticket.ended(start);
    }

    /** Lets a future that another job runs as a part of itself, as a completion service does, be cancelled as a job is. */
    void runInside(JobFuture<?> future) {
        Run inner = new Run(worker);
        if (future.claimOutOfTurn(inner)) {
            runAs(inner, future, null);
        }
    }

    /** With no ticket, the job is not counted. */
    private void runAs(Run inner, JobFuture<?> future, @Nullable Ticket ticket) {
        Scope outerScope = joiner.scope;
        Run outer = current;
        joiner.scope = inner;
        current = inner;
        try {
            if (ticket != null) {
                run(future, ticket);
            } else {
                future.runClaimed();
            }
        } finally {
            joiner.scope = outerScope;
            current = outer;
        }
    }

    /**
     * Runs the job on top of a wait for it, and says whether it did. It does if the job has not started, and this worker
     * submitted it. Others' jobs keep their place in the order, unless no spare could stand in for this one.
     *
     * @param interruptible whether an interrupt that has come ends the wait instead
     * @param batch the jobs that the caller would cancel on an interrupt, if any
     */
    boolean runInPlace(JobFuture<?> future, boolean interruptible, @Nullable List<? extends Future<?>> batch) {
        Ticket ticket = future.ticketOf(pool);
        if (ticket == null || pool.lifecycle.isStopping()) {
            return false;
        }
        if (!((ticket.submitter == worker && depth < MOST_DEPTH) || joiner.hasNoSpare())) {
            return false;
        }
        StackRoom.ensure(2);
        Run outer = current;
        Run inner = new Run(worker);
        int mark = WorkerThread.interruptMark();
        outer.cover(batch);
        boolean interrupted = Thread.interrupted();
        boolean taken = false;
        try {
            if (!(interrupted && interruptible)) {
                // At the head of this worker's deque, the entry can leave with its job, and needs no tidying.
                boolean dequeued = worker.jobs.takeIf(future);
                taken = future.passClaim(ticket, inner);
                if (taken != dequeued) {
                    worker.remote.counters.add(Counters.SPENT, taken ? 1 : -1);
                }
                if (taken && !dequeued && ticket.submitter == worker) {
                    worker.jobs.replace(future, SPENT); // Or else the entry would keep the result alive.
                }
                if (taken) {
                    runTakenEarly(inner, future, ticket, dequeued);
                }
            }
        } finally {
            interrupted |= outer.uncover();
            if (interrupted || (taken && WorkerThread.wasInterruptedSince(mark))) {
                Thread.currentThread().interrupt();
            }
        }
        return taken;
    }

    private void runTakenEarly(Run inner, JobFuture<?> future, Ticket ticket, boolean dequeued) {
        // Inside Scheduler.blocking, the thread must count as active for as long as it computes.
        boolean wasBlocked = worker.remote.parker.hasAnnouncedWait();
        joiner.lackedStandIn = false;
        depth++;
        try {
            if (wasBlocked) {
                worker.unblock();
            }
            if (!dequeued) {
                ticket.tidyUp();
            }
        } finally {
            worker.resetInterrupt();
            runAs(inner, future, ticket);
            depth--;
            worker.resetInterrupt();
        }
        if (wasBlocked) {
            worker.block();
        }
    }
}
