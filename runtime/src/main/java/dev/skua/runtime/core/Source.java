package dev.skua.runtime.core;

import dev.skua.runtime.queue.JobDeque;
import org.jspecify.annotations.Nullable;

/**
 * A place from which workers take tasks, with a count of those tasks that are blocked now. It is one worker's deques, a
 * queue of displaced jobs, or else the injector. {@link Throttle} compares the counts.
 */
final class Source {
    /** The worker whose deques this is. */
    final @Nullable Worker owner;
    /** The displaced jobs that this is. */
    final @Nullable JobDeque<Runnable> displaced;

    /** Written under the lock of {@link IdleWorkers}. */
    int blocked;
    /** The blocked ancestors of its tasks that are held against it too. {@link Throttle} writes it before each use. */
    int ancestors;
    /** How many of the blocked tasks are not held against this source. A lost write changes only the order of jobs. */
    int forgiven;

    Source(@Nullable Worker owner, @Nullable JobDeque<Runnable> displaced) {
        this.owner = owner;
        this.displaced = displaced;
    }

    int unforgiven() {
        return Math.max(0, blocked + ancestors - forgiven);
    }
}
