package dev.skua.runtime.join;

import dev.skua.runtime.core.Worker;
import dev.skua.runtime.core.WorkerThread;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A job while it runs on a worker: the scope of its forks, and the way to interrupt it. A worker keeps one for job after
 * job until a fork or a cancel has used it.
 *
 * <h2>Each job has its own interrupt status</h2>
 *
 * A job that runs another in place is <em>covered</em> meanwhile. Its status is put aside, and the interrupt of its cancel
 * is kept until it is uncovered. The interrupting and the covering both hold this object's lock, so the interrupt does
 * not reach the job on top.
 */
final class Run extends Scope {
    private final Worker worker;
    private boolean covered;
    private boolean interruptKept;

    /** What an interrupt would make the covered job cancel: the jobs of its {@code invokeAll}. */
    private @Nullable List<? extends Future<?>> batch;

    Run(Worker worker) {
        super(worker.pool);
        this.worker = worker;
    }

    synchronized void cover(@Nullable List<? extends Future<?>> cancelledWithIt) {
        covered = true;
        batch = cancelledWithIt;
    }

    /** Says whether an interrupt was kept. */
    synchronized boolean uncover() {
        boolean kept = interruptKept;
        covered = false;
        interruptKept = false;
        batch = null;
        return kept;
    }

    /**
     * Interrupts the job, now or when it is uncovered. The caller is cancelling its future.
     *
     * @return the jobs that the caller must cancel in turn
     */
    synchronized List<? extends Future<?>> interruptJob() {
        Thread thread = worker.remote.parker.thread();
        if (covered) {
            interruptKept = true;
        } else if (thread != null) {
            WorkerThread.interruptTopJob(thread);
        }
        return batch == null ? List.of() : batch;
    }
}
