package dev.skua.runtime;

import dev.skua.runtime.queue.ForkDeque;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The slow path of a join: the task is not the newest in the worker's own deque.
 *
 * <p>While it waits, the worker runs only the task itself, its own other forks, and descendants of the task. It finds
 * the last by Wagner and Calder's leapfrogging: a stolen task records its worker and the bottom of that worker's fork
 * deque, and whatever lies above that mark while the task is not done was forked on its behalf. So a joiner never starts
 * an unrelated job, and its stack is no deeper than the tree of tasks.
 */
final class Joiner {
    /** Where a task runs, and the index from which that worker's forks belong to it. */
    record Trail(Worker worker, long mark) {}

    /** A few tens of microseconds of looking, about the price of parking. */
    private static final int SPINS = 512;

    private static final long FIRST_NAP_NANOS = 20_000;

    /** Nobody wakes a joiner for a new fork, so this bounds how long it overlooks one. */
    private static final long LONGEST_NAP_NANOS = 2_000_000;

    private final Worker worker;

    /**
     * Forks below this index were not made by the innermost task that this class started. They may join that task, or wait for
     * the same thing as it, so they must not be piled on top of it.
     */
    private long floor;

    /** What this worker waits for with nothing to run. Other joiners follow it to the next trail. */
    private volatile @Nullable Task<?> awaited;

    Joiner(Worker worker, long firstIndex) {
        this.worker = worker;
        floor = firstIndex;
    }

    @SuppressWarnings("ReferenceEquality")
    void await(Task<?> task) {
        ForkDeque<Task<?>> forks = worker.forks;
        Predicate<Task<?>> isTask = fork -> fork == task;
        long outerFloor = floor;
        try {
            while (!task.isDone()) {
                long mark = forks.mark();
                Task<?> next = task.claim() ? task : forks.stealIf(mark - Integer.MAX_VALUE, isTask);
                if (next == null && mark - outerFloor > 0) {
                    next = forks.pop();
                }
                if (next == null && forks.contains(task)) {
                    next = digOut(task);
                }
                if (next == null) {
                    next = awaitDescendant(task);
                }

                if (next != null) {
                    try {
                        floor = forks.mark();
                        next.runAway(worker);
                    } catch (StackOverflowError e) {
                        // No call has been made since the task was taken, and none is made now: it cannot get lost.
                        if ((next.state & Task.DONE) == 0) {
                            next.outcome = e;
                            next.state = Task.FAILED;
                        }
                    }
                }
            }
        } finally {
            floor = outerFloor;
        }
    }

    /** Runs a task in place, above forks that may depend on it. */
    void runShielded(Task<?> task) {
        long outerFloor = floor;
        floor = worker.forks.mark();
        try {
            task.runHere();
        } finally {
            floor = outerFloor;
        }
    }

    /** Takes the task from the middle of the worker's own deque, or returns null if a thief was faster. */
    private @Nullable Task<?> digOut(Task<?> task) {
        ForkDeque<Task<?>> forks = worker.forks;
        Deque<Task<?>> newer = new ArrayDeque<>(forks.size());
        try {
            while (!forks.popIf(task)) {
                Task<?> fork = forks.pop();
                if (fork == null) {
                    return null;
                }
                newer.push(fork);
            }
            return task;
        } finally {
            newer.forEach(worker::fork);
        }
    }

    /** Waits until there is something to run for the task's sake, or returns null when it is done. */
    private @Nullable Task<?> awaitDescendant(Task<?> task) {
        awaited = task;
        worker.pool.idleJoiners.incrementAndGet();
        try {
            long napNanos = FIRST_NAP_NANOS;
            for (int looks = 0; !task.isDone(); looks++) {
                Task<?> next = task.claim() ? task : stealDescendant(task);
                if (next != null) {
                    return next;
                }
                if (looks < SPINS) {
                    Thread.onSpinWait();
                } else {
                    looks = SPINS;
                    if (worker.pool.crew.hasStrayForks()) {
                        // The task may be among them, and a joiner runs nothing unrelated to find out. A spare will.
                        worker.pool.crew.relieve(worker);
                    }
                    TaskWaiters.nap(task, napNanos);
                    napNanos = Math.min(2 * napNanos, LONGEST_NAP_NANOS);
                }
            }
            return null;
        } finally {
            awaited = null;
            // As deep a call as the increment, which fitted on the stack.
            worker.pool.idleJoiners.decrementAndGet();
        }
    }

    /** Follows the chain of workers that run the task, or run what its worker waits for, to a fork that it can take. */
    private @Nullable Task<?> stealDescendant(Task<?> task) {
        Task<?> link = task;
        for (int hops = 0; link != null && hops < worker.pool.stations.length; hops++) {
            Task<?> ancestor = link;
            Trail trail = ancestor.trail();
            if (trail == null || trail.worker() == worker || trail.worker().pool != worker.pool) {
                return null;
            }
            Task<?> fork = trail.worker().forks.stealIf(trail.mark(), seen -> !ancestor.isDone());
            if (fork != null) {
                return fork;
            }
            link = trail.worker().joiner.awaited;
            if (ancestor.isDone()) {
                return null; // Its worker has moved on, so what that waits for now may be unrelated.
            }
        }
        return null;
    }
}
