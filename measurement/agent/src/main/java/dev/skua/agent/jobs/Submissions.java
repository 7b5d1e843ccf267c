package dev.skua.agent.jobs;

import org.jspecify.annotations.Nullable;

/**
 * The jobs that wait in a pool's queue, by the objects that were submitted. One object can be submitted again before it has
 * started. Its jobs then form a ring, in which the map holds the newest and that one points to the oldest.
 */
final class Submissions {
    /** Submitters wait while a ring is walked. In a longer ring, all but this many jobs count as old without a look. */
    private static final int LONGEST_WALK = 4096;

    private final WeakIdentityMap<Job> newest = new WeakIdentityMap<>();

    void add(Object task, Job job) {
        newest.update(task, last -> {
            job.next = last == null ? job : last.next;
            job.ringLength = last == null ? 1 : last.ringLength + 1;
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
                taken[0] = last.next;
                return withoutOldest(last);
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

    private static @Nullable Job withoutOldest(Job last) {
        last.next = last.next.next;
        return --last.ringLength == 0 ? null : last;
    }

    private static @Nullable Job trimmed(Job last, int queued, long before) {
        int settled = last.ringLength > LONGEST_WALK ? last.ringLength - LONGEST_WALK : settled(last, before);
        Job rest = last;
        for (; rest != null && settled > queued; settled--) {
            rest = withoutOldest(rest);
        }
        return rest;
    }

    private static int settled(Job last, long before) {
        int settled = 0;
        Job job = last;
        do {
            job = job.next;
            settled += job.isHandedOver && job.submittedAt < before ? 1 : 0;
        } while (job != last);
        return settled;
    }
}
