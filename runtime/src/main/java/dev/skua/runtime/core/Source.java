package dev.skua.runtime.core;

import dev.skua.runtime.queue.JobDeque;
import org.jspecify.annotations.Nullable;

/**
 * A place from which workers take tasks, with a count of those tasks that are blocked now. It is one worker's deques, a
 * queue of displaced jobs, or else the injector. {@link Throttle} compares the counts.
 */
final class Source {
    /** The worker whose deques make up this source, or null for another kind of source. */
    final @Nullable Worker owner;
    /** The queue of displaced jobs that makes up this source, or null for another kind of source. */
    final @Nullable JobDeque<Runnable> displaced;

    /** How many workers are blocked in a task from this source. Written under the lock of {@link IdleWorkers}. */
    int blocked;
    /**
     * How many blocked ancestors of this source's tasks count as its blocked tasks too. {@link Throttle} writes it
     * before each use.
     */
    int ancestors;
    /**
     * How many of the blocked tasks the {@link Throttle} no longer counts. A lost write changes only the order of jobs.
     */
    int forgiven;

    Source(@Nullable Worker owner, @Nullable JobDeque<Runnable> displaced) {
        this.owner = owner;
        this.displaced = displaced;
    }

    int unforgiven() {
        return Math.max(0, blocked + ancestors - forgiven);
    }
}
