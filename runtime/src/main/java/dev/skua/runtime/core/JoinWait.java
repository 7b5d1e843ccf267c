package dev.skua.runtime.core;

import dev.skua.runtime.queue.ForkDeque;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * A join that cannot simply run its target: the joiner helps the target, spins for a moment, and then parks.
 *
 * <h2>A program without a cycle finishes</h2>
 *
 * There is one rule: <em>a thread runs a task on top of a wait only if that wait cannot end before the task does.</em>
 * So a joiner runs its target, or a descendant that the target must wait for, and a {@code get} runs its own job. With
 * no such task to run, the thread counts as blocked and parks. An interrupt or a cancel, which could end a {@code get}
 * sooner, takes effect when the job on top has ended.
 *
 * <p>A task that lies under another on a stack therefore waits for that one anyway, so stacking adds no edge to the
 * program's graph of waits. Follow that graph from any waiting task. It has no cycle, so it ends at a task that runs or
 * at one that has not started. The latter is in the queue of a thread that will get to it, or of one that is blocked. A
 * blocked thread's tasks are stealable and it leaves a vacancy, so by the argument in {@link IdleWorkers} a thread
 * comes for the task, unless no spare is left.
 *
 * <p>Helping follows Wagner and Calder's "Leapfrogging: A Portable Technique for Implementing Efficient Futures", in
 * which a joiner runs any descendant of its target. That would break the rule, since a fork that its forker never joins
 * may join the joiner. So a joiner helps only with awaited forks, and leaves the others to spares. In a pool that may
 * have no spares, it helps with all.
 */
final class JoinWait {
    /**
     * A helper looks at this many of the oldest entries, which reaches past a whole stolen batch. It leaves the rest to
     * spares.
     */
    private static final int MOST_LOOKS = Thief.MOST_AT_ONCE + 64;

    private JoinWait() {}

    /** Returns once the task has ended. It ignores interrupts, and leaves the status as it was. */
    static void await(Fork<?> task, @Nullable Joiner joiner) {
        boolean noSpareComes = false;
        while (!task.hasEnded()) {
            if (task.origin instanceof RootJob<?> job && job.hasAbandoned(task)) {
                // A join cannot be interrupted, so it must not wait for a run that may never come.
                job.cancel(false);
                if (job.hasEnded()) {
                    task.cancelUnstarted();
                }
            } else if (joiner == null ? endsInSpin(task) : workFor(task, joiner, noSpareComes)) {
                noSpareComes = false;
            } else {
                noSpareComes = park(task, joiner);
            }
        }
    }

    private static boolean endsInSpin(Fork<?> task) {
        Fork.Origin origin = task.origin;
        Pool pool = origin == null ? null : origin.pool();
        return pool != null && pool.outsideSpinner.seesEnd(task, Waiter.FOREVER);
    }

    /** Does one thing that brings the task's end nearer, and says whether there was any. */
    private static boolean workFor(Fork<?> task, Joiner joiner, boolean noSpareComes) {
        if (joiner.runInNewScope(task)
                || (task.origin instanceof RootJob<?> job
                        && joiner.worker.runner.runInPlace(job, noSpareComes, null))) {
            return true;
        }
        Fork<?> fork = findHelpWith(task, joiner);
        if (fork == null) {
            fork = spinForHelpWith(task, joiner);
        }
        if (fork != null) {
            joiner.runInNewScope(fork);
        }
        return fork != null || task.hasEnded();
    }

    private static @Nullable Fork<?> spinForHelpWith(Fork<?> task, Joiner joiner) {
        Spinner spinner = joiner.worker.waitSpinner;
        if (!spinner.begin()) {
            return null;
        }
        Fork<?> fork = null;
        joiner.worker.pool.spinningJoiners.incrementAndGet();
        try {
            long start = System.nanoTime();
            while (fork == null && !task.hasEnded() && spinner.pause(start)) {
                fork = findHelpWith(task, joiner);
            }
        } finally {
            joiner.worker.pool.spinningJoiners.decrementAndGet();
        }
        spinner.end(fork != null || task.hasEnded());
        return fork;
    }

    /** The scope in which another worker of the joiner's pool runs the task, if one does. */
    private static @Nullable Scope helpScopeOf(Awaitable task, Joiner joiner) {
        Object seen = task.outcome;
        VarHandle.acquireFence();
        return seen instanceof Scope scope && scope.worker != joiner.worker && scope.pool() == joiner.worker.pool
                ? scope
                : null;
    }

    /** The oldest unstarted fork that a joiner of the task may run. Its entry stays, so the caller need not run it. */
    static @Nullable Fork<?> findHelpWith(Awaitable task, Joiner joiner) {
        Scope target = helpScopeOf(task, joiner);
        if (target == null) {
            return null;
        }
        ForkDeque<Fork<?>> forks = target.worker.forks;
        if (forks.stealSpent()) {
            target.worker.joiner.forgetFindings();
        }
        long first = forks.topIndex();
        for (int i = 0, size = Math.min(forks.size(), MOST_LOOKS); i < size; i++) {
            Fork<?> fork = forks.peekAt(first + i);
            if (fork != null
                    && fork.state == Awaitable.NEW
                    && invitesHelp(fork, joiner.worker.pool)
                    && fork.origin instanceof Scope forkScope
                    && forkScope.isWithin(target)
                    && !task.hasEnded()) {
                target.worker.joiner.forgetFindings();
                return fork;
            }
        }
        return null;
    }

    static boolean invitesHelp(Fork<?> fork, Pool pool) {
        return fork.awaited || pool.settings.maxSpares() == 0;
    }

    /** Parks until the task ends or has a fork to help with. It returns what {@link Waiter#park} does. */
    private static boolean park(Fork<?> task, @Nullable Joiner joiner) {
        Scope target = joiner == null ? null : helpScopeOf(task, joiner);
        // A park returns at once while the status is set, so the status is put aside.
        boolean interrupted = Thread.interrupted();
        try {
            return Waiter.park(
                    task, joiner == null ? null : joiner.worker, Waiter.FOREVER, target == null ? null : target.worker);
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
