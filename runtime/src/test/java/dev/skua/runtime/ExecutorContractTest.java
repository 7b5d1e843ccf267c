package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("FutureReturnValueIgnored")
class ExecutorContractTest {
    @Test
    void futuresCarryResultsAndFailures() throws Exception {
        Scheduler pool = Pools.of(2);
        try (pool) {
            assertThat(pool.submit(() -> 7).get()).isEqualTo(7);
            assertThat(pool.submit(() -> {}, "done").get()).isEqualTo("done");
            Callable<Integer> failing = () -> {
                throw new IOException("no");
            };
            assertThatThrownBy(pool.submit(failing)::get).hasCauseInstanceOf(IOException.class);
            assertThat(pool.invokeAll(List.of(() -> 1, () -> 2))).allMatch(Future::isDone);
            assertThatThrownBy(() -> pool.execute(null)).isInstanceOf(NullPointerException.class);
        }
        assertThat(pool.stats().failed()).isEqualTo(1);
        assertThat(pool.stats().completed()).isEqualTo(4);
    }

    @Test
    void invokeAnyAndTimedInvokeAllCancelTheRest() throws Exception {
        Callable<Integer> endless = () -> {
            new CountDownLatch(1).await();
            return 0;
        };
        try (Scheduler pool = Pools.of(2)) {
            assertThat(pool.invokeAny(List.of(endless, () -> 5))).isEqualTo(5);
            assertThat(pool.invokeAll(List.of(endless), 20, TimeUnit.MILLISECONDS))
                    .allMatch(Future::isCancelled);
        }
    }

    @Test
    void itDrivesCompletableFutures() {
        try (Scheduler pool = Pools.of(2)) {
            CompletableFuture<Integer> chain = CompletableFuture.supplyAsync(() -> 0, pool);
            for (int i = 0; i < 10_000; i++) {
                chain = chain.thenCombineAsync(CompletableFuture.supplyAsync(() -> 1, pool), Integer::sum, pool);
            }
            assertThat(chain.join()).isEqualTo(10_000);
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void anUnusedPoolIsTerminatedAsSoonAsItIsShutDown(StealPolicy policy) {
        for (int i = 0; i < 200; i++) {
            Scheduler pool = Pools.of(3, policy);
            assertThat(pool.isShutdown()).isFalse();
            if (i % 2 == 0) {
                pool.shutdown();
            } else {
                assertThat(pool.shutdownNow()).isEmpty();
            }
            assertThat(pool.isTerminated()).isTrue();
            assertThatThrownBy(() -> pool.execute(() -> {})).isInstanceOf(RejectedExecutionException.class);
        }
    }

    @Test
    void shutdownNowInterruptsAndReturnsWhatNeverStarted() throws InterruptedException {
        Scheduler pool = Pools.of(1);
        Pools.occupy(pool);
        List<Runnable> waiting = IntStream.range(0, 1000)
                .<Runnable>mapToObj(i -> new FutureTask<>(() -> i))
                .toList();
        waiting.forEach(pool::execute);
        assertThat(pool.awaitTermination(1, TimeUnit.MILLISECONDS)).isFalse();
        assertThat(pool.shutdownNow()).isEqualTo(waiting);
        assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
    }

    @Test
    void shutdownNowReleasesACallerOfInvoke() {
        Scheduler pool = Pools.of(1);
        Pools.occupy(pool);
        CompletableFuture<Integer> caller =
                CompletableFuture.supplyAsync(() -> pool.invoke(Task.of(() -> 1)), job -> new Thread(job).start());
        Pools.eventually(() -> pool.stats().waiting() == 1);
        assertThat(pool.shutdownNow()).isEmpty();
        assertThatThrownBy(caller::join).hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void anInterruptedCloseStopsTheJobsAndCancelsTheirFutures() {
        Scheduler pool = Pools.of(1);
        Pools.occupy(pool);
        Future<?> waiting = pool.submit(() -> {});
        Thread.currentThread().interrupt();
        pool.close();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(pool.isTerminated()).isTrue();
        assertThat(waiting).isCancelled();
    }

    @Test
    void aWorkerMayCloseItsOwnPool() throws InterruptedException {
        Scheduler pool = Pools.of(2);
        pool.execute(pool::close);
        assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
    }

    @Test
    void theBoundRejectsAndRecovers() throws Exception {
        try (Scheduler pool = Scheduler.builder().workers(1).maxWaiting(2).build()) {
            CountDownLatch release = Pools.occupy(pool);
            pool.execute(() -> {});
            Future<?> last = pool.submit(() -> {});
            Task<Integer> task = Task.of(() -> 3);
            assertThatThrownBy(() -> pool.invoke(task))
                    .isInstanceOf(RejectedExecutionException.class)
                    .hasMessageContaining("bound of 2");
            release.countDown();
            last.get();
            assertThat(pool.invoke(task)).isEqualTo(3);
        }
    }

    @Test
    void threadsAreNamedAndEndWithThePool() throws Exception {
        Thread worker;
        try (Scheduler pool =
                Scheduler.builder().workers(1).name("io").daemon(false).build()) {
            worker = pool.submit(Thread::currentThread).get();
        }
        assertThat(worker.getName()).isEqualTo("io-0");
        assertThat(worker.isDaemon()).isFalse();
        Pools.eventually(() -> !worker.isAlive());
    }

    @Test
    void tasksForkOnAFactorysThreads() throws Exception {
        try (Scheduler pool = Scheduler.builder()
                .workers(2)
                .threadFactory(job -> new Thread(job, "mine"))
                .build()) {
            assertThat(pool.submit(() -> Thread.currentThread().getName()).get())
                    .isEqualTo("mine");
            assertThat(pool.invoke(new Fib(20))).isEqualTo(6765);
        }
    }

    @Test
    void badOptionsAreNamed() {
        assertThatThrownBy(() -> Scheduler.builder().workers(0)).hasMessage("workers must be from 1 to 32767, not 0");
        assertThatThrownBy(() -> Scheduler.builder().threadFactory(job -> null).build())
                .hasMessageContaining("factory");
    }
}
