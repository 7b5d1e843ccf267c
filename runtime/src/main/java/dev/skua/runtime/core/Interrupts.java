package dev.skua.runtime.core;

import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Gives each job on one worker's stack an interrupt status of its own. While a job runs in place, its caller's status
 * is put aside. The interrupt of the caller's {@code cancel(true)} waits until the job on top has ended, and any other
 * interrupt reaches both.
 *
 * <p>The worker takes no lock unless an interrupt comes. It changes its scope, makes a fence (the claim or the end of
 * the job in place), and then reads {@link #sequence}. An interrupter holds this object's lock, writes the sequence,
 * and then reads the scope. So either the interrupter sees which job is on top, or the worker sees the interrupter and
 * waits for it. See CancelAgainstJobInPlace and its weakened copy.
 */
final class Interrupts {
    private final Worker worker;
    private final Lifecycle lifecycle;
    /** Goes up before and after each interrupt, so it is odd during one. That odd value is the interrupt's number. */
    private volatile int sequence;
    /** The number of the last interrupt that was meant for the thread, and so for every job on it. Guarded by this. */
    private int lastOfThread;

    Interrupts(Worker worker) {
        this.worker = worker;
        lifecycle = worker.pool.lifecycle;
    }

    /** Interrupts every job on the worker's thread. Any thread. */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    synchronized void interruptThread(Thread thread) {
        lastOfThread = ++sequence;
        try {
            WorkerThread.setStatus(thread);
        } finally {
            sequence++;
        }
    }

    /**
     * Interrupts one job, now or when no other runs in place on top of it. The caller is cancelling that job's future.
     *
     * @return the jobs that the interrupted one would cancel, and the caller must cancel for it
     */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    synchronized List<? extends Future<?>> interruptJob(Scope job) {
        job.interruptNumber = ++sequence;
        try {
            Scope onTop = null;
            Scope each = worker.joiner.scope;
            for (; each != null && each != job; each = each.outer) {
                onTop = each.isInPlace() ? each : onTop; // Model check: cancel-sees-job-on-top
            }
            Thread thread = worker.thread;
            if (each != null && onTop == null && thread != null) {
                WorkerThread.setStatus(thread);
            }
            return each == null || onTop == null || onTop.batch == null ? List.of() : onTop.batch;
        } finally {
            sequence++;
        }
    }

    /**
     * A number above those of the interrupts so far, all of which have been delivered, and below those of later ones.
     */
    int mark() {
        int seen = sequence;
        if ((seen & 1) == 0) {
            return seen;
        }
        synchronized (this) {
            return sequence;
        }
    }

    /**
     * Saves and clears the caller's interrupt status, after the claim of a job that is to run in place in
     * {@code inner}.
     */
    void putStatusAside(Scope inner) {
        int unused = mark();
        inner.callerWasInterrupted = Thread.interrupted();
        if (lifecycle.isStopping()) {
            Thread.currentThread().interrupt();
        }
        inner.hasOwnStatus = true;
    }

    /**
     * Restores the caller's interrupt status, after a job in place has ended or its claim has failed. The {@link #mark}
     * must be from before the job's scope was opened.
     */
    void restoreStatus(Scope inner, int mark) {
        boolean interrupted = inner.hasOwnStatus ? clearFor(inner) : Thread.interrupted();
        if (interrupted || (sequence != mark && wasInterruptedSince(mark, inner.outer))) {
            Thread.currentThread().interrupt();
        }
    }

    /**
     *  Clears the status that the inner job has left, and says whether the caller's must be set: it was set before, or
     *  the interrupt may be that of a stop, which this class does not hear of on a factory's thread.
     */
    private boolean clearFor(Scope inner) {
        return (Thread.interrupted() && lifecycle.isStopping()) || inner.callerWasInterrupted;
    }

    /**
     * Whether an interrupt has come for the thread, or for the innermost job on the stack, or for a job that runs the
     * innermost one as a part of itself.
     */
    private synchronized boolean wasInterruptedSince(int mark, @Nullable Scope top) {
        boolean interrupted = lastOfThread - mark > 0;
        for (Scope each = top; each != null; each = each.isInPlace() ? null : each.outer) {
            interrupted |= each.interruptNumber != 0 && each.interruptNumber - mark > 0;
        }
        return interrupted;
    }
}
