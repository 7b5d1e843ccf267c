package dev.skua.runtime.core;

import dev.skua.runtime.metrics.JobTimers;
import dev.skua.runtime.numa.Pinning;
import dev.skua.runtime.policy.Victims;
import dev.skua.runtime.queue.Injector;
import dev.skua.runtime.queue.PaddedLong;
import dev.skua.runtime.recording.JobRecord;
import dev.skua.runtime.recording.PoolRecorder;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a scheduler's workers share. */
public final class Pool {
    /** The jobs that wait for their time, as the core sees them. */
    public interface TimerQueue {
        boolean isEmpty();

        int size();

        /** Queues the jobs whose time has come, so that one which is submitted now starts after them. */
        void releaseDue();

        /** About how many due jobs wait in the injectors. */
        int due();

        /** Whether a due job waits, and only a few others run out of their turn. */
        boolean mayOvertake();

        /** The first due job, if it should run out of its turn. {@link #endOvertaking} must then follow. */
        @Nullable
        JobFuture<?> beginOvertaking();

        void endOvertaking();

        /** Cancels the periodic jobs, and the delayed ones too if they are not to outlive a shutdown. */
        void afterShutdown();

        /** Removes every job for {@code shutdownNow}. */
        void drainTo(List<Runnable> sink);

        /** Lets the timers' thread see that the pool has ended. */
        void unpark();
    }

    /** Finds the workers of an elastic pool that are blocked without having said so. */
    public interface Watcher {
        /** Is called by each thread that starts to serve a worker. */
        void watchCaller(Worker worker);

        /** Is called by each such thread as it ends, by which time the worker may have another thread. */
        void forgetCaller(Worker worker);

        /** Wakes or starts the watcher's thread. The caller has just marked the pool as watched. */
        void wake();

        /** Lets that thread see that the pool has ended. */
        void unpark();
    }

    private static final int INJECTOR_CHUNK = 1024;

    /** The names of the classes that the core locks or parks on. */
    private static final Set<String> OWN_LOCKS = Stream.of(
                    Lifecycle.class,
                    Registry.class,
                    IdleWorkers.class,
                    Interrupts.class,
                    Waiter.class,
                    Waiter.Bucket.class)
            .map(Class::getName)
            .collect(Collectors.toUnmodifiableSet());

    static {
        // An initializer that fails, as on a full heap or stack, breaks its class for good, so none is left to a task.
        // And the compiler does not inline a method whose signature names a class that has not been loaded.
        for (Class<?> type : List.of(
                JobTimers.Listener.class,
                JobRecord.class,
                JobFuture.class,
                ObservedJob.class,
                Fork.class,
                Waiter.class,
                WorkerThread.class,
                Dispatcher.class,
                Thief.class,
                LockSupport.class,
                ThreadLocalRandom.class)) {
            try {
                Class.forName(type.getName(), true, type.getClassLoader());
            } catch (ClassNotFoundException e) {
                throw new LinkageError(type.getName(), e);
            }
        }
        new JobFuture<>().linkStateAccess();
    }

    public final Settings settings;
    public final IdleWorkers idle;
    public final Signals signals;
    public final Lifecycle lifecycle;
    public final Registry registry;
    public final Capacity capacity;
    public final Admission admission;
    public final TimerQueue timers;
    public final JobTimers jobTimers = new JobTimers();
    public final PoolRecorder recorder;
    public final @Nullable Pinning pinning;
    final @Nullable Watcher watcher;
    /** Is called when only the default cap keeps a waiting task from a thread, and when a thread passes that cap. */
    final Runnable capGuard;

    /** The queue of all jobs from outside, if the policy lets any idle worker take any task. */
    final @Nullable Injector<Runnable> sharedInjector;

    final Source injectorSource = new Source(null, null);
    final DisplacedJobs displaced = new DisplacedJobs();
    /** See {@link Throttle}. Workers race on it, which changes only the order of jobs. */
    long tasksUntilForgiveness;
    /** Whether a blocked job may have left tasks. It can be wrong either way, which changes only the order of jobs. */
    volatile boolean blockedMayHaveTasks;
    /** Whether an entry in a queue of this pool is that of a future which no longer waits. */
    final Predicate<Runnable> isSpent = entry -> entry instanceof JobFuture<?> future && future.holderIn(this) == null;

    /** When a spare last looked for a stuck worker and found none. */
    final PaddedLong noneStuckNanos = new PaddedLong(System.nanoTime());
    /** The workers that spin in a join with nothing to run. */
    final AtomicInteger spinningJoiners = new AtomicInteger();
    /**
     * The spinner of the threads outside the pool that wait for its futures and tasks. The spin must outlast a worker's
     * wake-up and a short job, or else caller and worker go on parking by turns. Where a wake-up took 35 us, loops of
     * 25 us ran twice as fast with a spin of 80 us as with 40, and no faster with 160. Two callers of jobs that kept
     * both cores busy lost up to a tenth.
     */
    final Spinner outsideSpinner;

    /** Makes a pool whose workers are idle, and have no threads until {@link #start}. */
    public Pool(
            Settings settings,
            Function<Pool, TimerQueue> newTimers,
            Function<Pool, Watcher> newWatcher,
            Function<Pool, Runnable> newCapGuard) {
        this.settings = settings;
        Victims victims = new Victims(settings.rules(), settings.workers());
        idle = new IdleWorkers(settings);
        recorder = new PoolRecorder(settings.name(), settings.elastic() ? () -> PoolRecorder.NO_SIZE : idle::size);
        outsideSpinner = new Spinner(4 * settings.tuning().spinNanos());
        capacity = new Capacity(this);
        sharedInjector = settings.sharesAll() ? newInjector(false) : null;
        pinning = settings.pinnedTo().isEmpty()
                ? null
                : new Pinning(settings.pinnedTo(), settings.rules(), victims, settings.workers(), settings.elastic());
        signals = new Signals(this);
        lifecycle = new Lifecycle(this);
        registry = new Registry(this, victims);
        admission = new Admission(this);
        timers = newTimers.apply(this);
        watcher = settings.elastic() ? newWatcher.apply(this) : null;
        capGuard = newCapGuard.apply(this);
    }

    Injector<Runnable> newInjector(boolean staysEmpty) {
        return new Injector<>(staysEmpty ? 2 : settings.tuning().capacity(INJECTOR_CHUNK));
    }

    /**
     * Starts the fixed workers, unless they start on demand. If one cannot start, the others end and the failure is
     * thrown.
     */
    public void start() {
        if (settings.elastic()) {
            return;
        }
        try {
            registry.startFixed();
        } catch (RuntimeException | Error e) {
            lifecycle.shutdown();
            throw e;
        }
    }

    /** The calling thread's worker, if it is one of this pool. */
    public @Nullable Worker ownWorker() {
        Worker worker = Worker.current();
        return worker != null && worker.pool == this ? worker : null;
    }

    /**
     * Whether the pool itself locks or parks on objects of this class. It holds no lock for long, and announces its
     * long waits.
     */
    public boolean isOwnLock(String className) {
        return OWN_LOCKS.contains(className)
                || timers.getClass().getName().equals(className)
                || (watcher != null && watcher.getClass().getName().equals(className));
    }

    /** Whether one fixed worker may steal from another that is not blocked. */
    boolean hasThieves() {
        return idle.size() > 1 && settings.rules().steals();
    }

    void noteTasksOfBlocked() {
        if (!blockedMayHaveTasks) {
            blockedMayHaveTasks = true;
        }
    }

    /** Whether any queue has an entry. */
    public boolean anyWaiting() {
        for (Worker each : registry.all()) {
            if (each.hasTasks()) {
                return true;
            }
        }
        return !displaced.isEmpty();
    }

    void wakeWatcher() {
        if (watcher != null) {
            StackProbe.ensure();
            if (idle.setUnwatched(false)) {
                watcher.wake();
            }
        }
    }
}
