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

    /**
     * Marks the task's newest job as withdrawn. That is the job which the calling thread submitted, unless another
     * thread submitted the same object at the same moment.
     */
    void withdrawNewest(Object task) {
        Job job = newest.get(task);
        if (job != null) {
            job.isWithdrawn = true;
        }
    }

    /**
     * Discards the jobs of tasks that the application removed from the queue without the agent seeing it. They would
     * pile up, and later runs of the same object would be matched to them. Of its jobs submitted before the time
     * {@code before}, each task keeps at most {@code queued}, the length of the whole queue. The oldest are discarded.
     */
    void sweep(int queued, long before) {
        newest.sweep((task, any) -> {
            if (queued < Integer.MAX_VALUE && (any.next != any || queued == 0)) {
                newest.updateIfPresent(task, last -> trimmed(last, queued, before));
            }
        });
    }

    private static @Nullable Job trimmed(Job last, int queued, long before) {
        int settled = 0;
        Job job = last;
        do {
            job = job.next;
            settled += job.isHandedOver && job.submittedAt < before ? 1 : 0;
        } while (job != last);
        for (; settled > queued; settled--) {
            if (last.next == last) {
                return null;
            }
            last.next = last.next.next;
        }
        return last;
    }
}
