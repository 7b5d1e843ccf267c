package dev.skua.runtime;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * The threads that are parked in a join. They are kept here and not in the task, so that the many tasks that nobody
 * waits for are a word smaller.
 */
final class TaskWaiters {
    private static final long FIRST_NAP_NANOS = 50_000;

    /** Bounds the cost of the one wake-up that can be missed: see {@code Task.finish}. */
    private static final long LONGEST_NAP_NANOS = 50_000_000;

    /** Not a record, whose equals would call the task's, which is the user's. */
    private static final class Waiter {
        final Task<?> task;
        final Thread thread = Thread.currentThread();

        Waiter(Task<?> task) {
            this.task = task;
        }
    }

    private static final Queue<Waiter> WAITERS = new ConcurrentLinkedQueue<>();

    private TaskWaiters() {}

    static void awaitOutsidePool(Task<?> task) {
        for (long nanos = FIRST_NAP_NANOS; !task.isDone(); nanos = Math.min(2 * nanos, LONGEST_NAP_NANOS)) {
            nap(task, nanos);
        }
    }

    /** Parks until the task is done or the time is up, and leaves the caller's interrupt status as it is. */
    static void nap(Task<?> task, long nanos) {
        Waiter waiter = new Waiter(task);
        boolean interrupted = Thread.interrupted();
        WAITERS.add(waiter);
        try {
            task.markWaitedFor();
            if (!task.isDone()) {
                LockSupport.parkNanos(task, nanos);
            }
        } finally {
            WAITERS.remove(waiter);
            if (interrupted) {
                waiter.thread.interrupt();
            }
        }
    }

    @SuppressWarnings("ReferenceEquality")
    static void wake(Task<?> task) {
        try {
            for (Waiter waiter : WAITERS) {
                if (waiter.task == task) {
                    LockSupport.unpark(waiter.thread);
                }
            }
        } catch (OutOfMemoryError e) {
            // The waiters find out by their timeouts.
        }
    }
}
