package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How many threads an elastic pool comes to have, and to keep at work. */
@SuppressWarnings("FutureReturnValueIgnored")
class ElasticSizeTest {
    private final List<Thread> threads = new CopyOnWriteArrayList<>();

    private Scheduler elastic() {
        return Scheduler.builder()
                .workers(2)
                .elastic(true)
                .threadFactory(Pools.recording(threads))
                .build();
    }

    /** Keeps so many calls of 5 ms in flight, until they have all been under way at once a hundred times. */
    private static void blockSteadily(Executor pool, int calls) throws InterruptedException {
        AtomicInteger underWay = new AtomicInteger();
        AtomicInteger timesFull = new AtomicInteger();
        Semaphore clients = new Semaphore(calls);
        while (timesFull.get() < 100) {
            clients.acquire();
            pool.execute(() -> {
                timesFull.addAndGet(underWay.incrementAndGet() == calls ? 1 : 0);
                LockSupport.parkNanos(5_000_000);
                underWay.decrementAndGet();
                clients.release();
            });
        }
        clients.acquire(calls);
    }

    /** The watcher alone could not do that, since it finds two blocked jobs in the time of one call. */
    @Test
    void threadsThatWereNeededStayAtWorkAndFewMoreAreAdded() throws InterruptedException {
        try (Scheduler pool = elastic()) {
            blockSteadily(pool, 40);
        }
        assertThat(threads).hasSizeBetween(40, 60);
    }

    /** Each call is made by a job for which a chain of others waits, so it holds three threads. */
    @Test
    void aPoolGrowsAlsoForTheJobsThatWaitForBlockedOnes() throws InterruptedException {
        try (Scheduler pool = elastic()) {
            Executor awaited = job -> CompletableFuture.runAsync(job, pool).join();
            blockSteadily(call -> pool.execute(() -> awaited.execute(() -> awaited.execute(call))), 30);
        }
        assertThat(threads).hasSizeBetween(90, 135);
    }

    @Test
    void onceJobsComputeAgainOnlyAsManyRunAsThereAreWorkers() throws InterruptedException {
        try (Scheduler pool = elastic()) {
            blockSteadily(pool, 40);
            AtomicInteger computing = new AtomicInteger();
            AtomicInteger streak = new AtomicInteger();
            Semaphore clients = new Semaphore(100);
            while (streak.get() < 200) {
                clients.acquire();
                pool.execute(() -> {
                    boolean areFew = computing.incrementAndGet() <= 2;
                    streak.updateAndGet(length -> areFew ? length + 1 : 0);
                    Pools.spin(1_000_000);
                    computing.decrementAndGet();
                    clients.release();
                });
            }
            clients.acquire(100);
            Pools.eventually(() -> pool.pool.idle.blocked() == 0);
        }
    }

    enum Lock {
        MONITOR,
        REENTRANT,
        FAIR,
        SEMAPHORE;

        /** A job that makes the call under one lock of this kind. */
        Callable<Boolean> around(Runnable call) {
            ReentrantLock lock = new ReentrantLock(this == FAIR);
            Semaphore semaphore = new Semaphore(1);
            return () -> {
                if (this == MONITOR) {
                    synchronized (call) {
                        call.run();
                    }
                } else if (this == SEMAPHORE) {
                    semaphore.acquire();
                    call.run();
                    semaphore.release();
                } else {
                    lock.lock();
                    try {
                        call.run();
                    } finally {
                        lock.unlock();
                    }
                }
                return true;
            };
        }
    }

    @ParameterizedTest
    @EnumSource
    void oneContendedLockAddsFewThreads(Lock lock) {
        AtomicInteger calls = new AtomicInteger();
        Callable<Boolean> job = lock.around(() -> {
            if (calls.incrementAndGet() <= 100) {
                Pools.spin(2_000_000);
            } else {
                LockSupport.parkNanos(2_000_000);
            }
        });
        try (Scheduler pool = elastic()) {
            IntStream.range(0, 200).forEach(i -> pool.submit(job));
        }
        assertThat(calls).hasValue(200);
        assertThat(threads).hasSizeLessThan(16);
    }

    @ParameterizedTest
    @EnumSource(names = {"MONITOR", "SEMAPHORE"})
    void theHolderOfALockMayWaitForAJobBehindThoseThatWantIt(Lock lock) {
        CountDownLatch last = new CountDownLatch(1);
        Callable<Boolean> job = lock.around(() -> Pools.await(last));
        try (Scheduler pool = elastic()) {
            IntStream.range(0, 12).forEach(i -> pool.submit(job));
            pool.execute(last::countDown);
            Pools.await(last);
        }
    }

    @Test
    void jobsThatRunInPlaceMeanwhileDoNotHideThatStandstill() {
        CountDownLatch last = new CountDownLatch(1);
        Semaphore signal = new Semaphore(0);
        try (Scheduler pool = elastic()) {
            pool.submit(() -> {
                while (!last.await(10, TimeUnit.MILLISECONDS)) {
                    pool.submit(() -> 1).get();
                }
                return true;
            });
            IntStream.range(0, 9).forEach(i -> pool.execute(signal::acquireUninterruptibly));
            pool.execute(last::countDown);
            Pools.await(last);
            signal.release(9);
        }
    }

    @Test
    void aWorkerLosesItsSpareWhenItGoesOnToAContendedLock() {
        CountDownLatch arrived = new CountDownLatch(20);
        Semaphore lock = new Semaphore(0);
        try (Scheduler pool = elastic()) {
            IntStream.range(0, 20)
                    .forEach(i -> pool.execute(() -> {
                        arrived.countDown();
                        Pools.await(arrived);
                        lock.acquireUninterruptibly();
                    }));
            Pools.eventually(() -> lock.getQueueLength() == 20);
            pool.execute(() -> {});
            Pools.eventually(() -> pool.pool.idle.blocked() <= 4);
            lock.release(20);
        }
    }

    @Test
    void jobsThatComputeBesideManyThatStayBlockedAddFewThreads() throws Exception {
        CountDownLatch release = new CountDownLatch(1);
        CyclicBarrier started = new CyclicBarrier(61);
        try (Scheduler pool = elastic()) {
            IntStream.range(0, 60)
                    .forEach(i -> pool.submit(() -> {
                        started.await();
                        Pools.await(release);
                        return true;
                    }));
            started.await();
            Pools.eventually(() -> pool.pool.idle.blocked() == 60 && !pool.pool.idle.expectsBlocked());
            CountDownLatch done = new CountDownLatch(100);
            IntStream.range(0, 100)
                    .forEach(i -> pool.execute(() -> {
                        Pools.spin(2_000_000);
                        done.countDown();
                    }));
            Pools.await(done);
            release.countDown();
        }
        assertThat(threads).hasSizeLessThanOrEqualTo(60 + 4);
    }
}
