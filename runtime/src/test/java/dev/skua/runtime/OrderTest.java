package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which waiting task starts next. */
@SuppressWarnings("FutureReturnValueIgnored")
class OrderTest {
    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void oneThreadsJobsStartInOrderOnOneWorkerWhateverTheyDo(StealPolicy policy) {
        List<Integer> order = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Pools.of(1, policy)) {
            CountDownLatch done = new CountDownLatch(2000);
            IntStream.range(0, 2000)
                    .forEach(i -> pool.submit(() -> {
                        order.add(i);
                        switch (i % 7) {
                            case 0 -> pool.execute(() -> {});
                            case 1 -> pool.submit(() -> {}).get();
                            case 2 -> Scheduler.blocking(() -> 0);
                            default -> {}
                        }
                        done.countDown();
                        return null;
                    }));
            Pools.await(done);
        }
        assertThat(order).isEqualTo(IntStream.range(0, 2000).boxed().toList());
    }

    @Test
    void aGetDoesNotPullAnOutsidersJobForward() throws Exception {
        List<String> order = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Pools.of(1)) {
            CompletableFuture<Future<Boolean>> last = new CompletableFuture<>();
            Future<Boolean> first = pool.submit(() -> last.join().get());
            pool.execute(() -> order.add("second"));
            last.complete(pool.submit(() -> order.add("last")));
            first.get();
        }
        assertThat(order).containsExactly("second", "last");
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void jobsMayWaitForTheirPredecessorsWithoutSayingSo(StealPolicy policy) {
        for (int workers = 1; workers <= 8; workers++) {
            try (Scheduler pool = Pools.of(workers, policy)) {
                CountDownLatch previous = new CountDownLatch(0);
                for (int i = 0; i < 1000; i++) {
                    CountDownLatch before = previous;
                    CountDownLatch mine = new CountDownLatch(1);
                    pool.execute(() -> {
                        Pools.await(before);
                        mine.countDown();
                    });
                    previous = mine;
                }
                Pools.await(previous);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void soMayJobsFromDifferentThreads(StealPolicy policy) throws InterruptedException {
        try (Scheduler pool = Pools.of(2, policy)) {
            List<CountDownLatch> releases = List.of(Pools.occupy(pool), Pools.occupy(pool));
            CountDownLatch previous = new CountDownLatch(0);
            for (int i = 0; i < 50; i++) {
                CountDownLatch before = previous;
                CountDownLatch mine = new CountDownLatch(5);
                Thread submitter = new Thread(() -> IntStream.range(0, 5)
                        .forEach(job -> pool.execute(() -> {
                            Pools.await(before);
                            mine.countDown();
                        })));
                submitter.start();
                submitter.join();
                previous = mine;
            }
            releases.forEach(CountDownLatch::countDown);
            Pools.await(previous);
        }
    }

    /** The other worker never goes idle, and its jobs turn from tiny to 1 ms each just before the task comes. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aTaskBehindALongJobStartsWithinAFewJobsOfTheOtherWorker(boolean forked) throws Exception {
        AtomicBoolean slow = new AtomicBoolean();
        AtomicBoolean stop = new AtomicBoolean();
        AtomicInteger tinyJobs = new AtomicInteger();
        AtomicInteger slowJobs = new AtomicInteger();
        try (Scheduler pool = Pools.of(2)) {
            Runnable chain = new Runnable() {
                @Override
                public void run() {
                    if (slow.get()) {
                        slowJobs.incrementAndGet();
                        LockSupport.parkNanos(1_000_000);
                    }
                    tinyJobs.incrementAndGet();
                    if (!stop.get()) {
                        pool.execute(this);
                    }
                }
            };
            int jobsBetween = pool.submit(() -> {
                        pool.execute(chain);
                        Pools.eventually(() -> tinyJobs.get() > 100_000);
                        slow.set(true);
                        Pools.eventually(() -> slowJobs.get() > 0);
                        CompletableFuture<Integer> started = new CompletableFuture<>();
                        if (forked) {
                            Task.of(() -> started.complete(slowJobs.get())).fork();
                        } else {
                            pool.execute(() -> started.complete(slowJobs.get()));
                        }
                        int queuedAt = slowJobs.get();
                        return started.get() - queuedAt;
                    })
                    .get();
            stop.set(true);
            Pools.eventually(() -> pool.stats().submitted() == pool.stats().completed());
            // The clock is read within 32 jobs, and each of the other three sources may then have its turn.
            assertThat(jobsBetween).isLessThanOrEqualTo(32 + 3);
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void everyStuckWorkerIsHelpedInTurn(StealPolicy policy) {
        try (Scheduler pool = Pools.of(3, policy)) {
            CyclicBarrier together = new CyclicBarrier(3);
            CountDownLatch helped = new CountDownLatch(2);
            AtomicIntegerArray ran = new AtomicIntegerArray(2);
            AtomicInteger leadAtFirstHelp = new AtomicInteger();
            IntStream.range(0, 2)
                    .forEach(stuck -> pool.submit(() -> {
                        together.await();
                        IntStream.range(0, 1000)
                                .forEach(i -> pool.execute(() -> {
                                    Pools.spin(20_000);
                                    if (ran.getAndIncrement(stuck) == 0) {
                                        leadAtFirstHelp.accumulateAndGet(ran.get(1 - stuck), Math::max);
                                        helped.countDown();
                                    }
                                }));
                        together.await();
                        return helped.await(1, TimeUnit.MINUTES);
                    }));
            pool.submit(() -> {
                together.await();
                together.await();
                pool.execute(new Runnable() {
                    @Override
                    public void run() {
                        LockSupport.parkNanos(500_000);
                        if (helped.getCount() > 0) {
                            pool.submit(this);
                        }
                    }
                });
                return null;
            });
            Pools.await(helped);
            assertThat(leadAtFirstHelp).hasValueLessThan(1000);
        }
    }

    @Test
    void aWorkersOwnJobsAndThoseFromOutsideTakeTurns() {
        List<String> order = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Pools.of(1)) {
            Function<String, Runnable> longJob = name -> () -> {
                Pools.spin(250_000);
                order.add(name);
            };
            CountDownLatch queued = new CountDownLatch(1);
            pool.execute(() -> {
                IntStream.range(0, 4).forEach(i -> pool.execute(longJob.apply("i")));
                Pools.spin(250_000);
                Pools.await(queued);
            });
            IntStream.range(0, 4).forEach(i -> pool.execute(longJob.apply("o")));
            queued.countDown();
            Pools.eventually(() -> order.size() == 8);
        }
        // A first job that ran between two readings of the clock is seen to be long one job late.
        assertThat(String.join("", order)).doesNotContain("iii", "ooo");
    }

    @Test
    void jobsFromOutsideAreNotHeldToOneATurnByAnEndlessChain() {
        try (Scheduler pool = Pools.of(1)) {
            AtomicBoolean stop = new AtomicBoolean();
            CountDownLatch release = Pools.occupy(pool);
            CountDownLatch stopped = Pools.keepBusy(pool, 1, stop);
            CountDownLatch done = new CountDownLatch(20_000);
            AtomicInteger waitingChildren = new AtomicInteger();
            AtomicInteger mostInOneTurn = new AtomicInteger();
            for (int i = 0; i < 20_000; i++) {
                pool.execute(() -> {
                    mostInOneTurn.accumulateAndGet(waitingChildren.incrementAndGet(), Math::max);
                    pool.execute(() -> {
                        waitingChildren.decrementAndGet();
                        done.countDown();
                    });
                });
            }
            release.countDown();
            Pools.await(done);
            stop.set(true);
            Pools.await(stopped);
            assertThat(mostInOneTurn).hasValueGreaterThan(16);
        }
    }

    @Test
    void whatASpareLeftAsItSteppedDownStartsWithinAFewJobs() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            CompletableFuture<Thread> spare = new CompletableFuture<>();
            CountDownLatch back = new CountDownLatch(1);
            AtomicInteger laterJobs = new AtomicInteger();
            CompletableFuture<Integer> left = new CompletableFuture<>();
            pool.execute(() -> {
                Scheduler.blocking(spare::join);
                back.countDown();
                Pools.eventually(() -> pool.pool.registry.all()[1].isIdle());
                for (int i = 0; i < 100; i++) {
                    pool.execute(() -> {
                        laterJobs.incrementAndGet();
                        Pools.spin(300_000);
                    });
                }
            });
            pool.execute(() -> {
                spare.complete(Thread.currentThread());
                Pools.await(back);
                pool.execute(() -> left.complete(laterJobs.get()));
            });
            assertThat(left.get()).isLessThanOrEqualTo(32 + 3);
        }
    }

    @Test
    void aJobsForksComeBeforeTheNextJob() {
        List<String> order = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Pools.of(1)) {
            pool.invoke(Task.of(() -> {
                pool.execute(() -> order.add("job"));
                return Task.of(() -> order.add("fork")).fork();
            }));
        }
        assertThat(order).containsExactly("fork", "job");
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void aBlockedWorkersForkRunsThoughTheOthersKeepThemselvesBusy(StealPolicy policy) throws Exception {
        try (Scheduler pool = Pools.of(2, policy)) {
            AtomicBoolean stop = new AtomicBoolean();
            CountDownLatch stopped = Pools.keepBusy(pool, 20, stop);
            assertThat(pool.submit(() -> {
                                CompletableFuture<Integer> signal = new CompletableFuture<>();
                                Task.of(() -> signal.complete(1)).fork();
                                return Scheduler.blocking(signal::join);
                            })
                            .get())
                    .isEqualTo(1);
            stop.set(true);
            Pools.await(stopped);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {4, 5, 6, 7})
    void norDoesOneThatKeepsAFixedNumberOfLongJobsWaiting(int inFlight) throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            AtomicBoolean stop = new AtomicBoolean();
            Semaphore places = new Semaphore(inFlight);
            Future<?> producer = pool.submit(() -> Scheduler.blocking(() -> {
                while (!stop.get()) {
                    places.acquire();
                    pool.execute(() -> {
                        places.release();
                        Pools.spin(300_000);
                    });
                }
                return 0;
            }));
            CountDownLatch stopped = Pools.keepBusy(pool, 1, stop);
            for (int i = 0; i < 5; i++) {
                assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
            }
            stop.set(true);
            producer.get();
            Pools.await(stopped);
        }
    }

    @Test
    void aBlockedWorkerThatSubmitsForEverStarvesNobody() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            AtomicBoolean stop = new AtomicBoolean();
            AtomicInteger backlog = new AtomicInteger();
            Future<?> acceptor = pool.submit(() -> Scheduler.blocking(() -> {
                while (!stop.get()) {
                    if (backlog.get() < 1000) {
                        backlog.incrementAndGet();
                        pool.execute(() -> {
                            Pools.spin(20_000);
                            backlog.decrementAndGet();
                        });
                    }
                }
                return 0;
            }));
            Pools.eventually(() -> backlog.get() > 500);
            assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
            stop.set(true);
            acceptor.get();
        }
    }
}
