package dev.skua.agent.jobs;

import dev.skua.agent.file.EventKind;
import dev.skua.agent.file.Journal;
import java.util.ArrayDeque;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Follows each job from its submission to its end, on the threads of the application. While the recording is open,
 * every new job is recorded. After it closes, a new job is recorded only if a recorded job submits it, so that the last
 * jobs keep all their children.
 */
public final class Tracker {
    /** The most children that a job remembers, in case it submits without end. The oldest are forgotten first. */
    private static final int MOST_CHILDREN = 1024;

    /** Flight Recorder's mark for a time that is not known. */
    private static final long UNKNOWN = Long.MIN_VALUE;

    public final Pools pools;
    public final Joins joins;
    public final Holds holds;

    final Journal journal;

    /** The recorded jobs and uses of connections that have begun, and those that have ended. */
    final LongAdder begun = new LongAdder();

    final LongAdder ended = new LongAdder();

    /** A ThreadLocal would keep its values, and so the agent's classes, in the application's threads after the recording. */
    private final WeakIdentityMap<ThreadState> states = new WeakIdentityMap<>();

    private long begunAtLastLook = -1;
    private final Sampler sampler;
    private volatile boolean isOpen;

    public Tracker(Journal journal) {
        this.journal = journal;
        pools = new Pools(journal);
        joins = new Joins(this);
        holds = new Holds(this);
        sampler = new Sampler(journal);
        long unused = Threads.cpuNanos(); // Loads the management classes, which would else count as a job's time.
    }

    public void setOpen(boolean open) {
        isOpen = open;
    }

    /** Whether no recorded job runs, and none has begun since the last call. Those still queued then may never run. */
    public boolean hasSettled() {
        long last = begunAtLastLook;
        long over = ended.sum();
        begunAtLastLook = begun.sum();
        return begunAtLastLook == last && over == last;
    }

    /** The agent's own thread calls this several times a second. */
    public void tick() {
        IdentityHashMap<Thread, ThreadState> living = new IdentityHashMap<>();
        states.sweep((thread, state) -> {
            if (((Thread) thread).isAlive()) {
                living.put((Thread) thread, state);
            } else {
                states.remove(thread);
            }
        });
        sampler.round(living);
        pools.refresh();
        holds.sweep();
    }

    ThreadState own() {
        ThreadState state = states.get(Thread.currentThread());
        return state != null
                ? state
                : Objects.requireNonNull(states.update(Thread.currentThread(), none -> new ThreadState()));
    }

    /** The innermost job of the calling thread. */
    @Nullable
    Job current() {
        ThreadState state = states.get(Thread.currentThread());
        return state == null ? null : state.job;
    }

    /**
     * Whether a submission or a use of a connection that begins inside this job is recorded. Null stands for no job.
     */
    boolean records(@Nullable Job job) {
        return isOpen || (job != null && job.isRecorded());
    }

    /** A job that the calling thread submits now. Its library keeps it until it starts. */
    public Job create(Pool pool) {
        Job parent = current();
        Job job = create(pool, parent);
        if (parent != null && parent.isRecorded()) {
            ArrayDeque<Job> children = parent.children;
            if (children == null) {
                children = new ArrayDeque<>(2);
                parent.children = children;
            } else if (children.size() == MOST_CHILDREN) {
                children.removeFirst();
            }
            children.add(job);
        }
        return job;
    }

    private Job create(Pool pool, @Nullable Job parent) {
        long number = records(parent) ? pool.count.incrementAndGet() : 0;
        return new Job(pool, number, parent == null ? 0 : parent.id(), journal.now());
    }

    /**
     * Call when the current thread puts the task into the pool's queue. When the submitting call ends, tell the
     * returned callback whether it threw.
     */
    public Consumer<Boolean> submit(Pool pool, Object task) {
        Job job = create(pool);
        job.taskHash = System.identityHashCode(task);
        pool.submissions.add(task, job);
        return hasThrown -> {
            job.isHandedOver = true;
            if (hasThrown) {
                job.isWithdrawn = true;
            }
        };
    }

    /** The pool will not run the task that the calling thread has just submitted. */
    public void refuse(Pool pool, Object task) {
        pool.submissions.withdrawNewest(task);
    }

    /** The task was taken out of the pool's queue, and will not run. */
    public void remove(Pool pool, Object task) {
        Job unused = pool.takeJobOf(task);
    }

    /** Starts the job of a queued task. Null if its submission was not seen. */
    public @Nullable Job start(Pool pool, Object task) {
        return start(pool.takeJobOf(task));
    }

    public @Nullable Job startForkJoinTask(Object task) {
        return start(pools.forkJoinSubmissions.take(task));
    }

    /**
     * Starts the job on the calling thread, and returns it. Returns null instead if the thread's innermost job is of
     * the same pool, since the nested job then counts as part of that job's run time.
     */
    public @Nullable Job start(@Nullable Job job) {
        if (job == null) {
            return null;
        }
        ThreadState thread = own();
        if (thread.job != null && thread.job.pool == job.pool) {
            job.isWithdrawn = true;
            return null;
        }
        if (job.isRecorded()) {
            begun.increment();
            // Name the pool before the job runs, since the name may come from the thread and a job may rename its
            // thread.
            byte[] unused = pools.nameOf(job.pool);
        }
        job.startedAt = journal.now();
        job.cpuAtStart = thread.cpuNanos(job.startedAt);
        job.outer = thread.job;
        thread.job = job;
        return job;
    }

    /** Whether the calling thread is in a job of this pool. */
    public boolean isRunning(Pool pool) {
        Job job = current();
        return job != null && job.pool == pool;
    }

    /** The calling thread's innermost job begins to serve a request. If it has served one already, a new job begins. */
    public void beginRequest() {
        Job job = current();
        if (job != null && job.isRequest) {
            end(job.pool);
            job = start(create(job.pool, null));
        }
        if (job != null) {
            job.isRequest = true;
        }
    }

    /** Ends the calling thread's innermost job, if it is of this pool. */
    public void end(Pool pool) {
        ThreadState thread = states.get(Thread.currentThread());
        Job job = thread == null ? null : thread.job;
        if (thread == null || job == null || job.pool != pool) {
            return;
        }
        thread.job = job.outer;
        job.outer = null;
        job.children = null;
        job.hasEnded = true;
        if (job.isRecorded()) {
            write(job, thread);
            job.pool.written.increment();
            ended.increment();
        }
    }

    /**
     * Like {@link #end(Pool)}, for a job that was passed to {@link #start(Job)}. Does nothing if the job was withdrawn.
     */
    public void end(Job job) {
        if (!job.isWithdrawn) {
            end(job.pool);
        }
    }

    private void write(Job job, ThreadState thread) {
        long now = journal.now();
        long run = now - job.startedAt;
        long cpu = job.cpuAtStart < 0 ? UNKNOWN : Math.max(0, Math.min(run, thread.cpuNanos(now) - job.cpuAtStart));
        byte[] name = pools.nameOf(job.pool);
        journal.add(event -> event.begin(EventKind.JOB, job.submittedAt, now)
                .putUtf8(name)
                .put(job.pool.size)
                .put(job.number)
                .put(job.startedAt - job.submittedAt)
                .put(run)
                .put(cpu)
                .put(job.id())
                .put(job.parent)
                .put(job.isRequest));
    }
}
