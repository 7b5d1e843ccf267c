package dev.skua.runtime.core;

import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The bound on waiting jobs. Without one it counts nothing. A queued job holds a <em>place</em> until it starts or is
 * cancelled. There are as many places as the bound, and one more for each worker that could start a job now.
 */
public final class Capacity {
    // One word holds both counts, so that a job's start does not change the number of free places even for a moment.
    private static final long PLACE = 1;
    private static final long AT_WORK = 1L << 40;

    /** A submitter looks again by itself this often, since a stack overflow can cut its wake-up short. */
    private static final long LOOK_AGAIN_SECONDS = 1;

    private final Pool pool;
    private final int bound;
    private final AtomicLong counts = new AtomicLong();

    private final Lock lock = new ReentrantLock();
    private final Condition placeIsFree = lock.newCondition();
    /** The submitters that wait for a place. Written under the lock. */
    private volatile int waiters;

    Capacity(Pool pool) {
        this.pool = pool;
        bound = pool.settings.maxWaiting();
    }

    private long freePlaces(long word) {
        long idleWorkers = Math.max(0, pool.idle.mostAtWork() - word / AT_WORK);
        return bound + idleWorkers - word % AT_WORK;
    }

    boolean tryAcquire() {
        while (bound != 0) {
            long word = counts.get();
            if (freePlaces(word) <= 0) {
                return false;
            } else if (counts.compareAndSet(word, word + PLACE)) {
                break;
            }
        }
        return true;
    }

    /**
     * Waits for a place. A waiter counts itself and then tries, and whoever frees a place then reads that count, so one
     * of them sees the other.
     *
     * @throws RejectedExecutionException on a shutdown or an interrupt
     */
    @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
    void acquire() {
        lock.lock();
        waiters++;
        try {
            for (pool.lifecycle.checkRunning(); !tryAcquire(); pool.lifecycle.checkRunning()) {
                boolean unused = placeIsFree.await(LOOK_AGAIN_SECONDS, TimeUnit.SECONDS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw pool.admission.rejection("the submitter was interrupted while it waited for a place", e);
        } finally {
            waiters--;
            if (!pool.lifecycle.isRunning() || freePlaces(counts.get()) > 0) {
                placeIsFree.signal(); // One wake-up may stand for several places, or for a shutdown.
            }
            lock.unlock();
        }
    }

    /** Takes a place even beyond the bound, for a job that cannot be refused. */
    void acquireAnyway() {
        if (bound != 0) {
            counts.addAndGet(PLACE);
        }
    }

    /** Frees the place of a job that has stopped waiting, and that no worker has started. */
    void release() {
        if (bound != 0) {
            counts.addAndGet(-PLACE);
            wakeSubmitter();
        }
    }

    /** Frees the place of a job that the worker starts. Only that worker calls this, and only if there is a bound. */
    void releaseFor(Worker worker) {
        counts.addAndGet(worker.isAtWork ? -PLACE : AT_WORK - PLACE);
        worker.isAtWork = true;
        try {
            wakeSubmitter();
        } catch (OutOfMemoryError | StackOverflowError e) {
            // The job must run, and the submitter will look again.
        }
    }

    /** Notes that the calling worker has begun a task that held no place, or has no next task. */
    void setAtWork(Worker worker, boolean isAtWork) {
        if (bound != 0 && worker.isAtWork != isAtWork) {
            counts.addAndGet(isAtWork ? AT_WORK : -AT_WORK);
            worker.isAtWork = isAtWork;
            if (!isAtWork) {
                wakeSubmitter();
            }
        }
    }

    void wakeSubmitter() {
        if (waiters > 0) {
            StackProbe.ensure();
            lock.lock();
            try {
                placeIsFree.signal();
            } finally {
                lock.unlock();
            }
        }
    }

    /** How many more jobs may wait. */
    public int left() {
        return bound == 0 ? Integer.MAX_VALUE : (int) Math.max(0, Math.min(bound, freePlaces(counts.get())));
    }
}
