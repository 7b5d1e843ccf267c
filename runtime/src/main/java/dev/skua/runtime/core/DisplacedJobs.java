package dev.skua.runtime.core;

import dev.skua.runtime.queue.JobDeque;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * Jobs that have been moved out of blocked workers' deques, to uncover what the blocked jobs have submitted. Each move
 * makes a queue of its own, so that every queue in the pool stays in the order of submission. Any thread may call it.
 */
final class DisplacedJobs {
    /** One move's jobs. */
    static final class Batch {
        final JobDeque<Runnable> jobs;
        final Source source;
        /** Once this is set, the batch gets no more jobs. */
        private volatile boolean isComplete;

        private Batch(int size) {
            jobs = new JobDeque<>(2);
            jobs.reserve(size);
            source = new Source(null, jobs);
        }
    }

    /** The oldest first. Empty ones stay until they are first. */
    final Queue<Batch> batches = new ConcurrentLinkedQueue<>();

    static {
        // The queue's first calls allocate, which later ones cannot afford on a full heap.
        DisplacedJobs rehearsal = new DisplacedJobs();
        rehearsal.takeFrom(new JobDeque<>(2));
        boolean unused = rehearsal.isEmpty();
    }

    /**
     * Moves the jobs that lie before the mark of a deque, unless another taker is faster. If this throws, it has moved
     * none.
     */
    void takeFrom(JobDeque<Runnable> deque) {
        long end = deque.markIndex();
        Batch batch = new Batch((int) Math.max(0, Math.min(end - deque.topIndex(), deque.size())));
        try {
            batches.add(batch);
            deque.stealInto(batch.jobs, batch.jobs.capacity(), end);
        } finally {
            batch.isComplete = true;
        }
    }

    /** The oldest batch that has a job. It allocates only while the oldest of all is being filled. */
    @Nullable
    Batch first() {
        for (Batch head = batches.peek(); head != null; head = batches.peek()) {
            boolean isComplete = head.isComplete;
            if (!head.jobs.isEmpty()) {
                return head;
            } else if (!isComplete) {
                return batches.stream()
                        .filter(batch -> !batch.jobs.isEmpty())
                        .findFirst()
                        .orElse(null);
            }
            batches.remove(head);
        }
        return null;
    }

    boolean isEmpty() {
        return first() == null;
    }

    int size() {
        int size = 0;
        for (Batch batch : batches) {
            size += batch.jobs.size();
        }
        return size;
    }

    void drainTo(List<Runnable> sink) {
        for (Batch batch = first(); batch != null; batch = first()) {
            batch.jobs.drainTo(sink);
        }
    }
}
