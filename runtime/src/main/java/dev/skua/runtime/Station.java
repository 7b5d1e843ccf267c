package dev.skua.runtime;

import dev.skua.runtime.idle.IdleWorkers;
import dev.skua.runtime.queue.ForkDeque;
import dev.skua.runtime.queue.Inbox;
import dev.skua.runtime.queue.JobDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * One of the pool's fixed places of work: the queues that jobs wait in, and their counts. One {@link Worker} holds it at
 * a time and is the owner of its deque; a worker that is about to block hands it to a spare.
 */
final class Station {
    /** The most tasks that an eager worker moves at once, which bounds the time that they are out of sight. */
    static final int BATCH = 256;

    /** Large enough that a flood from outside, which is taken in a batch at a time, never grows the deque. */
    private static final int JOB_CAPACITY = 4 * BATCH;

    private static final int INBOX_CHUNK = 4096;

    final int index;
    final IdleWorkers.Seat seat;
    final JobDeque<Runnable> jobs;
    final Inbox<Runnable> inbox;
    final Counters counters = new Counters();

    /** The forks of the worker that holds the station. */
    volatile ForkDeque<Task<?>> forks = new ForkDeque<>(1);

    /** Whether the holder is moving tasks into its deque, during which they are in no queue. See {@link Lifecycle#stop}. */
    private final AtomicBoolean moving = new AtomicBoolean();

    /** Whether a task is in service. Kept only under paced probing; an eager thief assumes so. */
    volatile boolean serving;

    /** Under paced probing, the tasks that are on their way here. */
    final AtomicReference<Courier.@Nullable Parcel> incoming = new AtomicReference<>();

    Station(int index, IdleWorkers.Seat seat, Settings settings) {
        this.index = index;
        this.seat = seat;
        jobs = new JobDeque<>(settings.capacity(JOB_CAPACITY), settings.firstIndex());
        inbox = new Inbox<>(settings.capacity(INBOX_CHUNK));
    }

    /** A full fence, after which the caller must read the pool's state. */
    void beginMove() {
        moving.set(true);
    }

    void endMove() {
        moving.setRelease(false);
    }

    boolean isMoving() {
        return moving.get();
    }

    int waiting() {
        return (int) Math.min(Integer.MAX_VALUE - 1, (long) jobs.size() + inbox.size() + forks.size());
    }

    int waitingJobs() {
        Courier.Parcel parcel = incoming.get();
        return jobs.size() + inbox.size() + (parcel == null ? 0 : parcel.jobs().size());
    }

    boolean hasJobs() {
        return !jobs.isEmpty() || !inbox.isEmpty();
    }

    Stats stats() {
        long[] counts = counters.read();
        counts[Counters.SUBMITTED] += inbox.added();
        return new Stats(counts, waiting());
    }
}
