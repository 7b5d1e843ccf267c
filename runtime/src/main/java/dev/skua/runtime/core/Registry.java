package dev.skua.runtime.core;

import dev.skua.runtime.metrics.Census;
import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.metrics.Log;
import dev.skua.runtime.metrics.Metered;
import dev.skua.runtime.policy.Victims;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The pool's workers: the fixed ones, and the spares that come and go. It makes their threads, and adds up their
 * counts.
 */
public final class Registry implements Metered {
    private final Pool pool;
    /** For the names of the threads that the pool did not have at first. */
    private final AtomicInteger nextNumber;
    /**
     * The group of the thread that built the pool, so that a spare does not join the group of whichever thread happens
     * to start it.
     */
    private final ThreadGroup group = Thread.currentThread().getThreadGroup();
    /** For each index that a worker has ever had, the counts of the spares with it that have ended. Guarded by this. */
    private long[][] retiredCounts;
    /** The counts made by threads that need not be workers. They are reported as the first worker's. */
    private final AtomicLongArray outsideCounts = new AtomicLongArray(Counters.newCounts());

    /** The fixed workers and the spares. Replaced under the lock. */
    private volatile Worker[] all;
    /** The fixed workers and their groups. Replaced under the lock. */
    private volatile Layout layout;

    private volatile boolean startFailed;

    Registry(Pool pool, Victims victims) {
        this.pool = pool;
        Worker[] fixed = new Worker[pool.settings.workers()];
        retiredCounts = new long[fixed.length][];
        for (int index = fixed.length - 1; index >= 0; index--) {
            fixed[index] = new Worker(pool, index, false);
            retiredCounts[index] = Counters.newCounts();
            pool.idle.addFixed(fixed[index], !pool.settings.elastic());
        }
        all = fixed;
        layout = new Layout(fixed, victims);
        nextNumber = new AtomicInteger(fixed.length);
        countForOutsider(
                Counters.SUBMITTED, 0); // The first call allocates, which a later one cannot afford on a full heap.
    }

    /** A snapshot that is not to be changed. Reading it allocates nothing. */
    public Worker[] all() {
        return all;
    }

    public Worker fixed(int index) {
        return layout.fixed()[index];
    }

    public Victims victims() {
        return layout.victims();
    }

    Layout layout() {
        return layout;
    }

    /**
     * Installs a layout and lists its new workers. Workers that it leaves out stay listed until they end. If this
     * throws, nothing has changed.
     */
    synchronized void setLayout(Layout next) {
        Worker[] fixed = next.fixed();
        Worker[] listed = Stream.concat(Arrays.stream(all), Arrays.stream(fixed).skip(layout.fixed().length))
                .toArray(Worker[]::new);
        long[][] counts = Arrays.copyOf(retiredCounts, Math.max(retiredCounts.length, fixed.length));
        for (int index = retiredCounts.length; index < counts.length; index++) {
            counts[index] = Counters.newCounts();
        }
        retiredCounts = counts;
        all = listed;
        layout = next;
    }

    public ThreadGroup group() {
        return group;
    }

    void startFixed() {
        for (Worker worker : layout.fixed()) {
            newThread(worker).start();
        }
    }

    /** The thread of one of the first workers has that worker's number, and all others count on from there. */
    private Thread newThread(Worker worker) {
        return WorkerThread.withoutCallers(() -> {
            Settings settings = pool.settings;
            if (settings.threadFactory() != null) {
                return fromFactory(settings.threadFactory(), worker);
            }
            int number =
                    worker.spare || worker.index >= settings.workers() ? nextNumber.getAndIncrement() : worker.index;
            return new WorkerThread(group, worker, worker, settings.name() + "-" + number);
        });
    }

    /** A thread that runs no task, made as the workers' threads are. */
    public Thread newHelperThread(Runnable body, String role) {
        Settings settings = pool.settings;
        return settings.threadFactory() != null
                ? fromFactory(settings.threadFactory(), body)
                : WorkerThread.plain(group, body, settings.name() + "-" + role, settings.daemon());
    }

    private static Thread fromFactory(ThreadFactory factory, Runnable body) {
        Thread thread = factory.newThread(body);
        if (thread == null) {
            throw new IllegalStateException("the thread factory returned no thread");
        }
        return thread;
    }

    /** Makes and starts a thread that runs no task, and says whether that worked. It never throws. */
    public boolean startHelper(Supplier<Thread> maker) {
        try {
            WorkerThread.withoutCallers(maker).start();
            return true;
        } catch (Throwable failure) {
            cleanUpAfter(failure, null);
            return false;
        }
    }

    /** Whether the last try to start a thread failed. */
    boolean startFailed() {
        return startFailed;
    }

    /**
     * Starts the thread of a fixed worker, or a new spare if the argument is null, and says whether that worked. It
     * never throws.
     */
    boolean start(@Nullable Worker fixedWorker) {
        Worker listed = null;
        try {
            Worker lastBlocked = pool.idle.awake.first();
            Worker worker = fixedWorker != null
                    ? fixedWorker
                    : new Worker(pool, lastBlocked == null ? 0 : lastBlocked.index, true);
            Thread thread = newThread(worker);
            if (fixedWorker == null) {
                add(worker);
                listed = worker;
            }
            thread.start();
            startFailed = false;
            return true;
        } catch (Throwable failure) {
            cleanUpAfter(failure, listed);
            return false;
        }
    }

    private void cleanUpAfter(Throwable failure, @Nullable Worker listed) {
        boolean isNews = !startFailed;
        startFailed = true;
        try {
            if (listed != null) {
                remove(listed);
            }
            if (isNews) {
                Log.warn(
                        "Scheduler " + pool.settings.name()
                                + " could not start a thread, so tasks may wait until it can",
                        failure);
            }
        } catch (Throwable ignored) {
            // The heap or the stack is full. An entry with empty queues does no harm, and the caller must go on.
        }
    }

    private synchronized void add(Worker spare) {
        Worker[] next = Arrays.copyOf(all, all.length + 1);
        next[all.length] = spare;
        all = next;
    }

    /** Drops a spare whose queues are empty, and keeps its counts. If it throws, nothing has changed. */
    synchronized void remove(Worker spare) {
        all = Arrays.stream(all).filter(each -> each != spare).toArray(Worker[]::new);
        Counters.addTo(retiredCounts[spare.index], spare.counts);
        retiredCounts[spare.index][Counters.SUBMITTED] += spare.jobs.pushes();
    }

    void countForOutsider(int counter, long amount) {
        outsideCounts.getAndAdd(counter, amount);
    }

    /** The counts of each fixed worker, with those of the spares that have its index. */
    public synchronized long[][] counts() {
        VarHandle.acquireFence();
        long[][] counts = Stream.generate(Counters::newCounts)
                .limit(layout.fixed().length)
                .toArray(long[][]::new);
        for (int index = 0; index < retiredCounts.length; index++) {
            Counters.addTo(counts[index % counts.length], retiredCounts[index]);
        }
        Arrays.setAll(counts[0], counter -> counts[0][counter] + outsideCounts.get(counter));
        counts[0][Counters.WAITING] += pool.displaced.size();
        for (Worker each : all) {
            long[] sums = counts[layout.indexOf(each)];
            Counters.addTo(sums, each.counts);
            sums[Counters.SUBMITTED] += each.jobs.pushes() + (each.countsInjector() ? each.injector.added() : 0);
            sums[Counters.WAITING] += each.waitingJobs();
        }
        discountSpentEntries(counts);
        for (Worker each : all) {
            counts[layout.indexOf(each)][Counters.WAITING] += each.forks.countUnspent();
        }
        return counts;
    }

    /** One of the {@link Counters}, summed over the workers that the pool has now. It allocates nothing. */
    public long sumOf(int counter) {
        VarHandle.acquireFence();
        long sum = 0;
        for (Worker each : all) {
            sum += each.counts[counter];
        }
        return sum;
    }

    /**
     * Which queues hold the spent entries is not known, so they are subtracted from the waiting counts in the workers'
     * order.
     */
    private static void discountSpentEntries(long[][] counts) {
        long spent = 0;
        for (long[] each : counts) {
            spent += each[Counters.SPENT];
        }
        for (long[] each : counts) {
            long share = Math.max(0, Math.min(spent, each[Counters.WAITING]));
            each[Counters.WAITING] -= share;
            spent -= share;
        }
    }

    @Override
    public long[] totals() {
        long[] sums = Counters.newCounts();
        for (long[] counts : counts()) {
            Counters.addTo(sums, counts);
        }
        return sums;
    }

    @Override
    public Census census() {
        int threads = 0;
        int spares = 0;
        int active = 0;
        int blocked = 0;
        for (Worker worker : all) {
            if (worker.hasThread && !pool.lifecycle.isTerminated()) {
                threads++;
                spares += worker.spare ? 1 : 0;
                active += worker.isBusy() || worker.isBlocked() ? 1 : 0;
                blocked += worker.isBlocked() ? 1 : 0;
            }
        }
        return new Census(threads, spares, active, blocked);
    }

    @Override
    public int placesLeft() {
        return pool.capacity.left();
    }

    @Override
    public int workers() {
        return pool.idle.size();
    }

    @Override
    public int maxSpares() {
        return pool.idle.maxSpares();
    }

    /** Makes each worker's next {@code Parallel} join check again. Is called after a cancel, a stop or a resize. */
    void recheckForking() {
        for (Worker each : all) {
            each.joiner.forgetFindings();
        }
    }

    /**
     * A thread that has not started yet needs neither this nor {@link #unparkAll}, since it reads the pool's state
     * first.
     */
    void interruptAll() {
        for (Worker each : all) {
            each.runner.needsAttention = true;
            Thread thread = each.thread;
            if (thread != null) {
                thread.interrupt();
            }
        }
    }

    /** Lets every thread see that the pool has ended. */
    void unparkAll() {
        for (Worker each : all) {
            each.unpark();
        }
    }
}
