package dev.skua.runtime;

import dev.skua.runtime.queue.ForkDeque;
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
     * Forks below this index are newer than a task that was run out of turn and is still on the stack. They may join
     * that task, so they must not run on top of it.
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
        int spins = 0;
        long napNanos = FIRST_NAP_NANOS;
        try {
            while (!task.isDone()) {
                long mark = forks.mark();
                boolean inTurn = false;
                Task<?> next = task.claim() ? task : forks.stealIf(mark - Integer.MAX_VALUE, isTask);
                if (next == null && (mark - outerFloor > 0 || (spins == SPINS && forks.contains(task)))) {
                    next = forks.pop();
                    inTurn = next != null;
                }
                if (next == null) {
                    next = stealDescendant(task);
                }
                if (next != null) {
                    awaited = null;
                    floor = inTurn ? outerFloor : mark;
                    try {
                        next.runAway(worker);
                    } catch (StackOverflowError e) {
                        // No call has been made since the task was taken, and none is made now: it cannot get lost.
                        if ((next.state & Task.DONE) == 0) {
                            next.outcome = e;
                            next.state = Task.FAILED;
                        }
                    }
                    spins = 0;
                    napNanos = FIRST_NAP_NANOS;
                } else if (spins < SPINS) {
                    if (spins++ == 0) {
                        awaited = task;
                    }
                    Thread.onSpinWait();
                } else {
                    TaskWaiters.nap(task, napNanos);
                    napNanos = Math.min(2 * napNanos, LONGEST_NAP_NANOS);
                }
            }
        } finally {
            awaited = null;
            floor = outerFloor;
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
