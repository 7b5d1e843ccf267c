package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("FutureReturnValueIgnored")
class BlockingTest {
    private static Callable<Boolean> blockOn(CountDownLatch latch, AtomicInteger blocked) {
        return () -> Scheduler.blocking(() -> {
            blocked.incrementAndGet();
            return latch.await(1, TimeUnit.MINUTES);
        });
    }

    @Test
    void sparesAreCappedAndReused() throws Exception {
        List<Thread> threads = new CopyOnWriteArrayList<>();
        Scheduler pool = Scheduler.builder()
                .workers(2)
                .maxSpareThreads(3)
                .threadFactory(Pools.recording(threads))
                .build();
        try (pool) {
            for (int round = 0; round < 20; round++) {
                CountDownLatch release = new CountDownLatch(1);
                AtomicInteger blocked = new AtomicInteger();
                List<Future<Boolean>> jobs = Stream.generate(() -> pool.submit(blockOn(release, blocked)))
                        .limit(10)
                        .toList();
                Pools.eventually(() -> blocked.get() == 5);
                release.countDown();
                for (Future<Boolean> job : jobs) {
                    assertThat(job.get()).isTrue();
                }
                Pools.eventually(() -> pool.pool.idle.blocked() == 0);
            }
        }
        assertThat(threads).hasSize(5);
        assertThat(pool.stats().completed()).isEqualTo(200);
        Pools.eventually(() -> threads.stream().noneMatch(Thread::isAlive));
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void aBlockedWorkersForksRunAndItCanForkAfterwards(StealPolicy policy) {
        try (Scheduler pool = Pools.of(1, policy)) {
            assertThat(pool.invoke(Task.of(() -> {
                        CompletableFuture<Long> signal = new CompletableFuture<>();
                        Task.of(() -> signal.complete(1L)).fork();
                        return Scheduler.blocking(signal::join) + new Fib(22).invoke();
                    })))
                    .isEqualTo(17_712);
        }
    }

    @Test
    void anotherJobCanJoinABlockedWorkersFork() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            assertThat(pool.submit(() -> {
                                Task<Long> fork = new Fib(10).fork();
                                return pool.submit(fork::join).get();
                            })
                            .get())
                    .isEqualTo(55);
        }
    }

    @Test
    void thePoolDoesNotEndWhileAJobIsBlocked() throws Exception {
        Scheduler pool = Pools.of(1);
        AtomicInteger blocked = new AtomicInteger();
        Future<Boolean> job = pool.submit(blockOn(new CountDownLatch(1), blocked));
        Pools.eventually(() -> blocked.get() == 1);
        pool.shutdown();
        assertThat(pool.awaitTermination(50, TimeUnit.MILLISECONDS)).isFalse();
        pool.shutdownNow();
        assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        assertThatThrownBy(job::get).hasCauseInstanceOf(InterruptedException.class);
    }

    @Test
    void aJobThatBlocksUnannouncedKeepsItsWorker() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            CountDownLatch release = Pools.occupy(pool);
            Future<Integer> behind = pool.submit(() -> 1);
            assertThatThrownBy(() -> behind.get(50, TimeUnit.MILLISECONDS)).isInstanceOf(TimeoutException.class);
            release.countDown();
        }
    }

    @Test
    void noSpareStartsUnlessWorkWaits() throws Exception {
        List<Thread> threads = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Scheduler.builder()
                .workers(1)
                .threadFactory(Pools.recording(threads))
                .build()) {
            pool.submit(() -> Scheduler.blocking(() -> Scheduler.blocking(() -> 0)))
                    .get();
        }
        assertThat(threads).hasSize(1);
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void meetingTheCapForAMomentDoesNoLastingHarm(StealPolicy policy) throws Exception {
        try (Scheduler pool =
                Scheduler.builder().workers(2).policy(policy).maxSpareThreads(2).build()) {
            CountDownLatch release = new CountDownLatch(1);
            AtomicInteger blocked = new AtomicInteger();
            IntStream.range(0, 3).forEach(i -> pool.submit(blockOn(release, blocked)));
            Pools.eventually(() -> blocked.get() == 3);
            Future<Integer> last =
                    pool.submit(() -> Scheduler.blocking(CompletableFuture.supplyAsync(() -> 1, pool)::join));
            Pools.eventually(() -> pool.pool.idle.blocked() == 4);
            assertThat(last).isNotDone();
            release.countDown();
            assertThat(last.get()).isEqualTo(1);
        }
    }

    @Test
    void afterABurstFewThreadsAreUsedAndTheRestEnd() throws Exception {
        List<Thread> threads = new CopyOnWriteArrayList<>();
        Scheduler pool = Scheduler.builder()
                .workers(2)
                .keepAlive(Pools.BRIEF)
                .threadFactory(Pools.recording(threads))
                .build();
        try (pool) {
            CountDownLatch release = new CountDownLatch(1);
            AtomicInteger blocked = new AtomicInteger();
            IntStream.range(0, 40).forEach(i -> pool.submit(blockOn(release, blocked)));
            Pools.eventually(() -> blocked.get() == 40);
            release.countDown();
            // Each of these needs a spare or two. If the oldest were reused, all would live on.
            while (threads.stream().filter(Thread::isAlive).count() > 6) {
                pool.submit(() -> pool.submit(() -> pool.submit(() -> 1).get(1, TimeUnit.DAYS))
                                .get(1, TimeUnit.DAYS))
                        .get();
            }
            Pools.eventually(() -> threads.stream().filter(Thread::isAlive).count() == 2);
        }
        assertThat(pool.stats().completed()).isEqualTo(pool.stats().submitted());
        assertThat(pool.workerStats().stream().mapToLong(Stats::completed).sum())
                .isEqualTo(pool.stats().completed());
    }

    @Test
    void aWaitTriesAgainAfterASpareHasFailedToStart() throws Exception {
        AtomicInteger tries = new AtomicInteger();
        ThreadFactory flaky = job -> tries.incrementAndGet() % 3 == 1 ? new Thread(job) : null;
        try (Scheduler pool =
                Scheduler.builder().workers(1).threadFactory(flaky).build()) {
            assertThat(pool.submit(() -> pool.submit(() -> 1).get(1, TimeUnit.DAYS))
                            .get())
                    .isEqualTo(1);
        }
    }

    @Test
    void aFailedStartIsForgotten() throws Exception {
        AtomicInteger tries = new AtomicInteger();
        ThreadFactory flaky = job -> tries.incrementAndGet() == 2 ? null : new Thread(job);
        try (Scheduler pool =
                Scheduler.builder().workers(1).threadFactory(flaky).build()) {
            pool.submit(() -> Scheduler.blocking(() -> pool.submit(() -> 1)))
                    .get()
                    .get();
            assertThat(tries).hasValue(2);
            CompletableFuture<Future<Thread>> later = new CompletableFuture<>();
            Future<Boolean> ranInPlace = pool.submit(() -> later.join().get().equals(Thread.currentThread()));
            later.complete(pool.submit(Thread::currentThread));
            assertThat(ranInPlace.get()).isFalse();
        }
    }

    private static ThreadFactory failingAfter(int good, List<Thread> threads) {
        return job -> threads.size() < good
                ? Pools.recording(threads).newThread(job)
                : new Thread(job) {
                    @Override
                    public synchronized void start() {
                        throw new InternalError("no thread (pretend)");
                    }
                };
    }

    @Test
    void aSpareThatCannotStartLosesNothing() throws Exception {
        try (Scheduler pool = Scheduler.builder()
                .workers(1)
                .threadFactory(failingAfter(1, new ArrayList<>()))
                .build()) {
            CountDownLatch release = new CountDownLatch(1);
            AtomicInteger blocked = new AtomicInteger();
            pool.submit(blockOn(release, blocked));
            Future<Integer> behind = pool.submit(() -> 1);
            Pools.eventually(() -> blocked.get() == 1);
            release.countDown();
            assertThat(behind.get()).isEqualTo(1);
        }
    }

    @Test
    void aFailedBuildLeavesNoThreadBehind() {
        List<Thread> threads = new ArrayList<>();
        assertThatThrownBy(Scheduler.builder().workers(4).threadFactory(failingAfter(2, threads))::build)
                .isInstanceOf(InternalError.class);
        Pools.eventually(() -> threads.stream().noneMatch(Thread::isAlive));
    }
}
