package dev.skua.runtime;

import java.util.Objects;

/**
 * A stolen fork that waits in the thief's job deque. Keeping it out of the thief's fork deque means that a fork deque
 * only ever holds descendants of what its owner is running, which is what lets a joiner help safely. The fork's joiner
 * may claim it first, in which case this does nothing.
 */
final class QueuedFork implements Runnable {
    final Task<?> task;

    QueuedFork(Task<?> task) {
        this.task = task;
    }

    @Override
    public void run() {
        if (task.claim()) {
            task.runAway(Objects.requireNonNull(Worker.current()));
        }
    }
}
