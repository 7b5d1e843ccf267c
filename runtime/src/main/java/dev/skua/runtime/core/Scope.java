package dev.skua.runtime.core;

import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * A stretch of one worker's stack. Each future's job has a scope of its own, and so has each task that runs outside the
 * scope of its fork. A fork remembers its scope, which answers two questions: whether its job has been cancelled, and
 * which running tasks it descends from.
 */
final class Scope implements Fork.Origin {
    final Worker worker;
    /** The scope under this one on the worker's stack. Null for the lowest, in which jobs run at their turn. */
    final @Nullable Scope outer;
    /** The scope of the job that the forks belong to. It may be this one, or one of another worker. */
    final Scope job;
    /** How many jobs run in place on the stack, up to and including this scope. */
    final int depth;
    /**
     * For a job that runs in place: the jobs that its caller cancels when it is interrupted, as {@code invokeAll} does.
     */
    final @Nullable List<? extends Future<?>> batch;

    /** In a job's scope: whether its unstarted forks must fail. The canceller writes it. */
    volatile boolean cancelled;
    /**
     * In a job's scope: the number of the interrupt that its cancel sent, or 0. Guarded by the worker's
     * {@link Interrupts}.
     */
    int interruptNumber;
    /**
     * For a job that runs in place: whether its caller's interrupt status has been put aside. Only the worker uses it.
     */
    boolean hasOwnStatus;
    /** The caller's interrupt status, while it is put aside. */
    boolean callerWasInterrupted;

    private @Nullable Scope lastInPlace;

    private Scope(
            Worker worker,
            @Nullable Scope outer,
            @Nullable Scope job,
            int depth,
            @Nullable List<? extends Future<?>> batch) {
        this.worker = worker;
        this.outer = outer;
        this.job = job == null ? this : job;
        this.depth = depth;
        this.batch = batch;
    }

    static Scope lowest(Worker worker) {
        return new Scope(worker, null, null, 0, null);
    }

    Scope openForJob() {
        return new Scope(worker, this, null, depth, null);
    }

    /**
     * Returns a scope for a job that runs in place. Reuses that of the last such job if {@code mayReuse} is set, that
     * job was not cancelled, and neither job belongs to a batch.
     */
    Scope openForJobInPlace(@Nullable List<? extends Future<?>> cancelledWithCaller, boolean mayReuse) {
        Scope inner = lastInPlace;
        if (inner == null || inner.cancelled || !mayReuse || cancelledWithCaller != null) {
            inner = new Scope(worker, this, null, depth + 1, cancelledWithCaller);
            lastInPlace = cancelledWithCaller == null ? inner : null;
        }
        inner.hasOwnStatus = false;
        return inner;
    }

    Scope openForTaskOf(Scope forkScope) {
        return new Scope(worker, this, forkScope.job, depth, null);
    }

    /** Whether this is the scope of a job that runs in place. */
    boolean isInPlace() {
        return outer != null && depth > outer.depth;
    }

    /** Whether this scope is the given one, or was opened on top of it. */
    boolean isWithin(Scope lower) {
        Scope each = this;
        while (each != null && each != lower) {
            each = each.outer;
        }
        return each != null;
    }

    @Override
    public Pool pool() {
        return worker.pool;
    }
}
