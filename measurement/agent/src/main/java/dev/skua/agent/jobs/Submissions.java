package dev.skua.agent.jobs;

import org.jspecify.annotations.Nullable;

/**
 * The jobs that wait in a pool's queue, by the objects that were submitted. One object can be submitted again before it has
 * started. Its jobs then form a ring, in which the map holds the newest and that one points to the oldest.
 */
final class Submissions {
    private final WeakIdentityMap<Job> newest = new WeakIdentityMap<>();

    void add(Object task, Job job) {
        newest.update(task, last -> {
            job.next = last == null ? job : last.next;
            if (last != null) {
                last.next = job;
            }
            return job;
        });
    }

    /** Removes the oldest job of the task that is still wanted. If there is none, it takes no lock. */
    @Nullable
    Job take(Object task) {
        Job[] taken = {null};
        while (newest.get(task) != null) {
            newest.updateIfPresent(task, last -> {
                Job oldest = last.next;
                last.next = oldest.next;
                taken[0] = oldest;
                return oldest == last ? null : last;
            });
            if (taken[0] != null && !taken[0].isWithdrawn) {
                return taken[0];
            }
        }
        return null;
    }

    void sweep() {
        newest.sweep((task, job) -> {});
    }
}
