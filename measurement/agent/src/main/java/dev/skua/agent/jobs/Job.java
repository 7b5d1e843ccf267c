package dev.skua.agent.jobs;

import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One submission to a pool. It refers to no object of the application: tasks and futures are known by their identity
 * hash codes. The thread that runs the job writes its fields, unless a field's comment says otherwise.
 */
public final class Job {
    private static final int BITS_OF_NUMBER = 36;

    private static final int MOST_SIGNALLED = 4;
    private static final int[] NONE = {};

    final Pool pool;

    /** Counts the pool's recorded submissions from 1. It is 0 for a job that is followed and not recorded. */
    final long number;

    /** The id of the job that submitted this one, or 0. */
    final long parent;

    final long submittedAt;

    /** The identity hash code of the task. The submitting thread writes this field and the next two. */
    int taskHash;

    volatile boolean isWithdrawn;

    /** Whether the call that submitted the job has returned. {@link Submissions#sweep} may see the write late. */
    boolean isHandedOver;

    /** The next job in the ring of one task's queued jobs. Only {@link Submissions} uses it. */
    Job next = this;

    /** The length of that ring, while this job is its newest. */
    int ringLength;

    long startedAt;
    long cpuAtStart;
    boolean isRequest;

    /** The job inside which this one runs, on the same thread. */
    @Nullable
    Job outer;

    /** The jobs that this one has submitted and has not waited for. */
    @Nullable
    ArrayDeque<Job> children;

    /**
     * The identity hash codes of the last futures that this job completed and latches that it counted down, the newest
     * first. The job's parent reads them.
     */
    private volatile int[] signalled = NONE;

    volatile boolean signalledStage;
    volatile boolean hasEnded;

    Job(Pool pool, long number, long parent, long submittedAt) {
        this.pool = pool;
        this.number = number;
        this.parent = parent;
        this.submittedAt = submittedAt;
    }

    void signal(int hash) {
        int[] earlier = signalled;
        int[] hashes = new int[Math.min(MOST_SIGNALLED, earlier.length + 1)];
        hashes[0] = hash;
        System.arraycopy(earlier, 0, hashes, 1, hashes.length - 1);
        signalled = hashes;
    }

    boolean hasSignalled(int hash) {
        return Arrays.stream(signalled).anyMatch(each -> each == hash);
    }

    boolean isRecorded() {
        return number > 0;
    }

    /** Unique in the recording; 0 if the job is not recorded. */
    long id() {
        return isRecorded() ? (long) pool.index << BITS_OF_NUMBER | number : 0;
    }
}
