package dev.skua.runtime.join;

import java.lang.invoke.VarHandle;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Where a stolen task runs, after Wagner and Calder's "Leapfrogging: A Portable Technique for Implementing Efficient
 * Futures". Whatever its worker pushes from the mark on, while the task has not ended, is forked on the task's behalf.
 */
public final class Trail implements Predicate<Fork<?>> {
    static final Predicate<Fork<?>> SPENT = fork -> !Joins.isUnstarted(fork);

    /** Bounds a look that finds only spent entries. A joiner that misses a fork so leaves it to a spare. */
    private static final int MOST_LOOKS = 64;

    final Joiner runner;
    private final Fork<?> task;
    private final AtomicLong mark;
    private final int compactions;

    /** That of the next task down the runner's stack that has one. Its mark is no higher. */
    private final @Nullable Trail outer;

    Trail(Joiner runner, Fork<?> task, @Nullable Trail outer) {
        this.runner = runner;
        this.task = task;
        this.outer = outer;
        mark = new AtomicLong(runner.forks.mark());
        compactions = runner.compactions;
    }

    /** The trail of a task, if it has one. Its fields are final, so it may be read in a race. */
    static @Nullable Trail of(Fork<?> task) {
        Object seen = task.outcome;
        VarHandle.acquireFence();
        return seen instanceof Trail trail ? trail : null;
    }

    /**
     * Comes before the runner's push at this index, which is under the mark if older entries have been dropped. Those are
     * gone before the mark moves, so a helper that reads the new mark finds none of them.
     */
    void reachDownTo(long index) {
        for (Trail trail = this; trail != null && index - trail.mark.get() < 0; trail = trail.outer) {
            trail.mark.set(index);
        }
    }

    /** Finds a fork that a joiner of the task may run. Any thread. */
    @Nullable
    Fork<?> steal() {
        while (runner.forks.stealIf(SPENT) != null) {
            // Entries of tasks that have started are in the way, and of no use to anyone.
        }
        long from = mark.get();
        Fork<?> oldest = runner.forks.stealIf(from, this);
        // Other forks may be in the way, such as the rest of a stolen batch. The claim needs no entry.
        return oldest != null ? oldest : runner.forks.find(from, MOST_LOOKS, this);
    }

    /** Runs after the fork has been read and before it is taken. */
    @Override
    public boolean test(Fork<?> fork) {
        return fork.isUnstarted() && runner.invitesHelp(fork) && !task.hasEnded() && runner.compactions == compactions;
    }
}
