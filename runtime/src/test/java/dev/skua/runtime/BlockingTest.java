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
import java.util.concurrent.atomic.AtomicInteger;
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
