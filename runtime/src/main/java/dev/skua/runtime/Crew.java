package dev.skua.runtime;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * The pool's threads. Each station has one. A worker that is about to block hands its station to a spare and becomes a
 * <em>stray</em>: it finishes its job with no station, and then waits as a spare itself.
 */
final class Crew {
    /** As long as the threads of Executors.newCachedThreadPool live. */
    private static final long SPARE_LIFE_NANOS = TimeUnit.SECONDS.toNanos(60);

    private final Pool pool;
    private final List<Thread> threads = new CopyOnWriteArrayList<>();
    private final ConcurrentLinkedQueue<Worker> spares = new ConcurrentLinkedQueue<>();
    private final Semaphore sparesAllowed;
    private final AtomicInteger threadNumbers = new AtomicInteger();
    private final LongAdder strayCompletions = new LongAdder();
    private final LongAdder strayFailures = new LongAdder();

    /** Any thief may take the forks of these, whatever the policy, since their owners may be blocked. */
    private volatile Worker[] strays = {};

    Crew(Pool pool) {
        this.pool = pool;
        sparesAllowed = new Semaphore(pool.settings.maxSpares());
    }

    /** Starts a thread for each station. If one cannot start, the others end and the failure is thrown. */
    void start() {
        try {
            for (Station station : pool.stations) {
                startThread(station, true);
            }
        } catch (RuntimeException | Error e) {
            pool.lifecycle.shutdown();
            throw e;
        }
    }

    private void startThread(Station station, boolean resting) {
        Worker worker = new Worker(pool, station, resting);
        ThreadFactory factory = pool.settings.threadFactory();
        Thread thread;
        if (factory == null) {
            thread = new WorkerThread(worker, pool.settings.name() + "-" + threadNumbers.getAndIncrement());
            thread.setDaemon(pool.settings.daemon());
        } else {
            thread = factory.newThread(worker);
            if (thread == null) {
                throw new IllegalStateException("the thread factory returned no thread");
            }
        }
        threads.add(thread);
        try {
            thread.start();
        } catch (RuntimeException | Error e) {
            threads.remove(thread);
            throw e;
        }
    }

    /** Passes the caller's station to a spare. At the cap, or if no thread can be started, the caller keeps it. */
    void relieve(Worker worker) {
        Station station = worker.station;
        if (station == null) {
            return;
        }
        setStray(worker, true);
        worker.mayBeRobbed = true;
        pool.noteUnfencedPushes();
        try {
            Worker spare = spares.poll();
            if (spare != null) {
                // No call comes between these writes, so that a stack overflow cannot lose the station.
                spare.assignment = station;
                worker.station = null;
                LockSupport.unpark(spare.thread);
            } else if (startSpare(station)) {
                worker.station = null;
            }
        } finally {
            if (worker.station != null) {
                setStray(worker, false);
            }
        }
        if (!worker.forks.isEmpty()) {
            pool.idle.wakeAny(station.seat);
        }
    }

    private synchronized void setStray(Worker worker, boolean stray) {
        Worker[] next = Arrays.copyOf(strays, strays.length + (stray ? 1 : -1));
        if (stray) {
            next[strays.length] = worker;
        }
        for (int i = 0; !stray && i < next.length; i++) {
            if (next[i] == worker) {
                next[i] = strays[next.length];
            }
        }
        strays = next;
    }

    /** A snapshot that is not to be changed. Reading it allocates nothing, so a searcher survives a full heap. */
    Worker[] strays() {
        return strays;
    }

    private boolean startSpare(Station station) {
        if (!sparesAllowed.tryAcquire()) {
            return false;
        }
        try {
            startThread(station, false);
            return true;
        } catch (RuntimeException | Error e) {
            sparesAllowed.release();
            System.getLogger(Scheduler.class.getName())
                    .log(
                            System.Logger.Level.WARNING,
                            "No spare thread could be started; the worker blocks in place",
                            e);
            return false;
        }
    }

    /** Makes a stray a spare, and returns the station that it is given, or null if its thread should end. */
    @Nullable
    Station awaitStation(Worker worker) {
        worker.forks.sweep();
        worker.forks.shrink();
        spares.add(worker);
        setStray(worker, false);
        pool.lifecycle.tryTerminate();
        long deadline = System.nanoTime() + SPARE_LIFE_NANOS;
        while (true) {
            Station station = worker.collectAssignment();
            if (station != null) {
                return station;
            }
            long left = deadline - System.nanoTime();
            if ((left <= 0 || pool.lifecycle.isTerminated()) && spares.remove(worker)) {
                sparesAllowed.release();
                return null;
            }
            Thread.interrupted();
            LockSupport.parkNanos(this, left);
        }
    }

    void leave(Thread thread) {
        threads.remove(thread);
    }

    boolean hasStrays() {
        return strays.length > 0;
    }

    boolean hasStrayForks() {
        for (Worker stray : strays) {
            if (!stray.forks.isEmpty()) {
                return true;
            }
        }
        return false;
    }

    void countStrayJob(boolean failed) {
        (failed ? strayFailures : strayCompletions).increment();
    }

    Stats strayStats() {
        long[] counts = new long[Counters.COUNT];
        counts[Counters.COMPLETED] = strayCompletions.sum();
        counts[Counters.FAILED] = strayFailures.sum();
        return new Stats(counts, 0);
    }

    void interruptAll() {
        threads.forEach(Thread::interrupt);
    }

    /** Lets every thread see that the pool has ended. */
    void dismiss() {
        threads.forEach(LockSupport::unpark);
    }
}
