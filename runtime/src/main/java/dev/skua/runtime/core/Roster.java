package dev.skua.runtime.core;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.idle.Parker;
import dev.skua.runtime.metrics.Counters;
import java.util.Arrays;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The pool's threads: the fixed workers, and the spares that come and go. Each owns its queues for life. */
public final class Roster {
    private final Pool pool;
    private final Worker[] fixed;
    private final AtomicInteger spareNumbers = new AtomicInteger();

    /** The builder's, so that a spare does not join the group of whichever thread happens to start it. */
    private final ThreadGroup group = Thread.currentThread().getThreadGroup();

    /** The fixed workers in order, and then the spares. Replaced under the lock. */
    private volatile Remote[] all;

    /** A hint at where the next spare is needed. */
    private volatile int lastBlocked;

    private volatile boolean startFailed;

    Roster(Pool pool) {
        this.pool = pool;
        fixed = new Worker[pool.settings.workers()];
        Arrays.setAll(
                fixed,
                index -> new Worker(pool, index, pool.idle.addWorker(index, !pool.settings.elastic()), new Counters()));
        all = Arrays.stream(fixed).map(worker -> worker.remote).toArray(Remote[]::new);
    }

    /** A snapshot that is not to be changed. Reading it allocates nothing, so a searcher survives a full heap. */
    public Remote[] all() {
        return all;
    }

    public Remote fixed(int index) {
        return fixed[index].remote;
    }

    /** The owner's side of a fixed worker, for tests that play its thread. */
    public Worker worker(int index) {
        return fixed[index];
    }

    public ThreadGroup group() {
        return group;
    }

    public boolean anyWaiting() {
        for (Remote each : all) {
            if (each.hasJobs() || each.hasForks()) {
                return true;
            }
        }
        return false;
    }

    void startFixed() {
        for (Worker worker : fixed) {
            newThread(worker).start();
        }
    }

    /** A fixed worker's thread has its number, and the spares count on from there. */
    private Thread newThread(Worker worker) {
        return WorkerThread.withoutCallers(() -> {
            Settings settings = pool.settings;
            if (settings.threadFactory() != null) {
                return fromFactory(settings.threadFactory(), worker);
            }
            int number = worker.remote.parker.isSpare()
                    ? fixed.length + spareNumbers.getAndIncrement()
                    : worker.remote.index;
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

    void noteBlocked(Remote worker) {
        lastBlocked = worker.index;
    }

    /** Whether the last try to start a thread failed. */
    public boolean startFailed() {
        return startFailed;
    }

    /** Starts the thread that the idle protocol has asked for, and says whether that worked. It never throws. */
    boolean start(Parker parker) {
        Remote listed = null;
        try {
            Remote home = fixed(lastBlocked);
            Worker worker =
                    parker.isSpare() ? new Worker(pool, home.index, parker, home.sharedCounters) : fixed[parker.worker];
            Thread thread = newThread(worker);
            if (parker.isSpare()) {
                add(worker.remote);
                listed = worker.remote;
            }
            thread.start();
            startFailed = false;
            return true;
        } catch (Throwable failure) {
            cleanUpAfter(failure, listed);
            return false;
        }
    }

    private void cleanUpAfter(Throwable failure, @Nullable Remote listed) {
        boolean isNews = !startFailed;
        startFailed = true;
        try {
            if (listed != null) {
                remove(listed);
            }
            if (isNews) {
                System.getLogger(Scheduler.class.getName())
                        .log(
                                System.Logger.Level.WARNING,
                                "Scheduler " + pool.settings.name()
                                        + " could not start a thread, so tasks may wait until it can",
                                failure);
            }
        } catch (Throwable ignored) {
            // The heap or the stack is full. An entry with empty queues does no harm, and the caller must go on.
        }
    }

    private synchronized void add(Remote spare) {
        Remote[] next = Arrays.copyOf(all, all.length + 1);
        next[all.length] = spare;
        all = next;
    }

    /** Drops a spare whose queues are empty, and keeps its counts. If it throws, nothing has changed. */
    synchronized void remove(Remote spare) {
        all = Arrays.stream(all).filter(each -> each != spare).toArray(Remote[]::new);
        for (int counter = 0; counter < Counters.COUNT; counter++) {
            spare.sharedCounters.addShared(counter, spare.counters.get(counter));
        }
    }

    /** The counts of each fixed worker, with those of the spares that have its index. */
    public synchronized long[][] counts() {
        long[][] counts = new long[fixed.length][Counters.COUNT];
        for (Remote each : all) {
            each.addCountsTo(counts[each.index]);
            if (!each.parker.isSpare()) {
                each.sharedCounters.addTo(counts[each.index]);
            }
        }
        discountSpentEntries(counts);
        return counts;
    }

    /** Which queues hold them is not known, so they come off the first that are not empty. */
    private static void discountSpentEntries(long[][] counts) {
        long left = 0;
        for (long[] each : counts) {
            left += each[Counters.SPENT];
        }
        for (long[] each : counts) {
            long share = Math.max(0, Math.min(left, each[Counters.WAITING]));
            each[Counters.WAITING] -= share;
            left -= share;
        }
    }

    /** The counts of the whole pool. */
    public long[] totals() {
        long[] sums = new long[Counters.COUNT];
        for (long[] counts : counts()) {
            Arrays.setAll(sums, counter -> sums[counter] + counts[counter]);
        }
        return sums;
    }

    /** A thread that has not started yet needs neither this nor {@link #dismiss}: it reads the pool's state first. */
    void interruptAll() {
        for (Remote each : all) {
            Thread thread = each.parker.thread();
            if (thread != null) {
                thread.interrupt();
            }
        }
    }

    /** Lets every thread see that the pool has ended. */
    void dismiss() {
        for (Remote each : all) {
            each.parker.unpark();
        }
    }
}
