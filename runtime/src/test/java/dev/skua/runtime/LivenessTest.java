package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.core.Settings.Tuning;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.metrics.Counters;
import dev.skua.runtime.numa.NativeAffinity;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.FutureTask;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** No task waits for ever. A fault here shows as a timeout. */
class LivenessTest {
    @Tag("long")
    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void aJobThatSpinsOnASecondJobIsReleased(StealPolicy policy) {
        AtomicInteger released = new AtomicInteger();
        AtomicInteger finished = new AtomicInteger();
        try (Scheduler pool = Pools.of(2, policy)) {
            for (int i = 1; i <= 100_000; i++) {
                int round = i;
                Runnable second = () -> released.set(round);
                boolean fromInside = round % 2 == 0;
                pool.execute(() -> {
                    if (fromInside) {
                        pool.execute(second);
                    }
                    spinUntil(released, round);
                    finished.set(round);
                });
                if (!fromInside) {
                    pool.execute(second);
                }
                spinUntil(finished, round);
            }
        }
        assertThat(finished).hasValue(100_000);
    }

    private static void spinUntil(AtomicInteger flag, int value) {
        while (flag.get() != value && !Thread.currentThread().isInterrupted()) {
            Thread.yield();
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void jobsThatResubmitThemselvesDoNotStarveOutsiders(StealPolicy policy) throws Exception {
        try (Scheduler pool = Pools.of(2, policy)) {
            AtomicBoolean stop = new AtomicBoolean();
            // Many more than workers, so that every worker always has a backlog.
            CountDownLatch stopped = Pools.keepBusy(pool, 200, stop);
            for (int i = 0; i < 100; i++) {
                assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
            }
            stop.set(true);
            Pools.await(stopped);
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void aJobBehindALongOneStartsThoughTheOtherWorkerKeepsItselfBusy(StealPolicy policy) throws Exception {
        try (Scheduler pool = Pools.of(2, policy)) {
            CountDownLatch release = Pools.occupy(pool);
            AtomicBoolean stop = new AtomicBoolean();
            CountDownLatch stopped = Pools.keepBusy(pool, 1, stop);
            for (Worker worker : pool.pool.registry.all()) {
                FutureTask<Integer> job = new FutureTask<>(() -> 1);
                pool.pool.admission.submitTo(worker, job);
                assertThat(job.get()).isEqualTo(1);
            }
            stop.set(true);
            release.countDown();
            Pools.await(stopped);
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void aJobMayBlockUntilOneThatItSubmittedHasRun(StealPolicy policy) throws Exception {
        try (Scheduler pool = Pools.of(2, policy)) {
            for (int i = 0; i < 2000; i++) {
                assertThat(pool.submit(() -> CompletableFuture.supplyAsync(() -> 1, pool)
                                        .join())
                                .get())
                        .isEqualTo(1);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void throughTheHookOrAFutureThatHoldsUnderEveryPolicyOnOneWorker(StealPolicy policy) throws Exception {
        try (Scheduler pool = Pools.of(1, policy)) {
            for (int i = 0; i < 500; i++) {
                assertThat(pool.submit(() -> pool.submit(() -> 1).get()).get()).isEqualTo(1);
                assertThat(pool.submit(() -> Scheduler.blocking(CompletableFuture.supplyAsync(() -> 2, pool)::get))
                                .get())
                        .isEqualTo(2);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void aForkIsStolenFromAForkerThatBlocks(StealPolicy policy) {
        try (Scheduler pool = Pools.of(4, policy)) {
            for (int i = 0; i < 1000; i++) {
                CountDownLatch all = new CountDownLatch(4);
                Supplier<Integer> meet = () -> {
                    all.countDown();
                    Pools.await(all);
                    return 1;
                };
                assertThat(pool.invoke(Task.of(() -> Task.invokeAll(
                                Stream.generate(() -> Task.of(meet)).limit(4).toList()))))
                        .hasSize(4);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void anIdlePoolParksForGood(StealPolicy policy) throws InterruptedException {
        List<Thread> threads = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Scheduler.builder()
                .workers(4)
                .policy(policy)
                .keepAlive(Pools.BRIEF)
                .threadFactory(Pools.recording(threads))
                .build()) {
            pool.invoke(new Fib(22));
            BooleanSupplier asleep =
                    () -> threads.stream().filter(Thread::isAlive).allMatch(Pools::isParked);
            Pools.eventually(asleep);
            threads.forEach(Thread::interrupt);
            Pools.eventually(() ->
                    threads.stream().filter(Thread::isAlive).noneMatch(Thread::isInterrupted) && asleep.getAsBoolean());
            long parks = pool.stats().parks();
            Thread.sleep(50); // A time in which nothing may happen.
            assertThat(pool.stats().parks()).isEqualTo(parks);
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void sixteenWorkersOnOneCoreFinishWhileTheirIndicesWrap(StealPolicy policy) {
        List<Integer> oneCore = Topology.host().cpus(0).subList(0, 1);
        ThreadFactory crowded = job -> new Thread(() -> {
            if (Pools.LINUX) {
                NativeAffinity.restrictCallerTo(oneCore);
            }
            job.run();
        });
        try (Scheduler pool = Scheduler.builder()
                .workers(16)
                .policy(policy)
                .threadFactory(crowded)
                .tuning(Tuning.tinyQueuesFrom(Long.MAX_VALUE - 3))
                .build()) {
            CountDownLatch done = new CountDownLatch(50_000);
            IntStream.range(0, 25_000)
                    .forEach(i -> pool.execute(() -> {
                        pool.execute(done::countDown);
                        done.countDown();
                    }));
            assertThat(pool.invoke(new Fib(25))).isEqualTo(75_025);
            Pools.await(done);
        }
    }

    @Test
    void aWorkerWhoseCountsWrapGoesOn() {
        Scheduler pool = Pools.of(2);
        try (pool) {
            for (Worker worker : pool.pool.registry.all()) {
                worker.counts[Counters.COMPLETED] = Long.MAX_VALUE - 5;
            }
            IntStream.range(0, 1000).forEach(i -> pool.execute(() -> {}));
        }
        // The two starting values add up to -12.
        assertThat(pool.stats().completed()).isEqualTo(1000 - 12);
    }
}
