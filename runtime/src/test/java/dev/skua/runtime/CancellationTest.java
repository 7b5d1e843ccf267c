package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a cancel and a stop leave undone. Fib(90) would take centuries. */
@SuppressWarnings("FutureReturnValueIgnored")
class CancellationTest {
    private static Task<Long> endlessTree(CountDownLatch started) {
        return Task.of(() -> {
            started.countDown();
            return new Fib(90).invoke();
        });
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void cancellingATreeStopsItsForksAndNoOthers(StealPolicy policy) throws Exception {
        try (Scheduler pool = Pools.of(3, policy)) {
            for (boolean interrupt : List.of(false, true)) {
                CountDownLatch started = new CountDownLatch(1);
                Task<Long> tree = endlessTree(started);
                Future<Long> doomed = pool.submit(tree);
                Future<Long> bystander = pool.submit(new Fib(27));
                started.await();
                assertThat(doomed.cancel(interrupt)).isTrue();
                assertThatThrownBy(tree::join).isInstanceOf(CancellationException.class);
                assertThat(bystander.get()).isEqualTo(196_418);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void shutdownNowStopsForksAndLoops(StealPolicy policy) throws Exception {
        for (boolean loop : List.of(false, true)) {
            Scheduler pool = Pools.of(3, policy);
            CountDownLatch started = new CountDownLatch(1);
            Future<?> job = loop
                    ? pool.submit(() -> pool.forEach(0, Integer.MAX_VALUE, i -> {
                        started.countDown();
                        Pools.spin(1000);
                    }))
                    : pool.submit(endlessTree(started));
            started.await();
            assertThat(pool.shutdownNow()).isEmpty();
            assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            assertThatThrownBy(job::get).hasCauseInstanceOf(CancellationException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void thePlainJobsForksStopOnlyIfItMayBeInterrupted(boolean interrupt) {
        AtomicBoolean forkRan = new AtomicBoolean();
        try (Scheduler pool = Pools.of(1)) {
            CountDownLatch forked = new CountDownLatch(1);
            CompletableFuture<Integer> cancelled = new CompletableFuture<>();
            Future<?> job = pool.submit(() -> {
                Task.of(() -> forkRan.getAndSet(true)).fork();
                forked.countDown();
                return cancelled.join();
            });
            Pools.await(forked);
            job.cancel(interrupt);
            cancelled.complete(0);
        }
        assertThat(forkRan.get()).isEqualTo(!interrupt);
    }

    @Test
    void aJoinOfATreeThatShutdownNowReturnedDoesNotHang() throws Exception {
        Scheduler pool = Pools.of(1);
        Pools.occupy(pool);
        Task<Long> tree = new Fib(5);
        Future<Long> returned = pool.submit(tree);
        try (Scheduler other = Pools.of(1)) {
            Future<Long> joiner = other.submit(tree::join);
            Pools.eventually(() -> other.pool.idle.blocked() == 1);
            pool.shutdownNow();
            assertThatThrownBy(joiner::get).hasCauseInstanceOf(CancellationException.class);
            assertThat(returned).isCancelled();
        }
    }

    @Test
    void aTreeThatShutdownNowReturnedCanRunElsewhere() throws Exception {
        Scheduler pool = Pools.of(1);
        Pools.occupy(pool);
        Future<Long> tree = pool.submit(new Fib(20));
        try (Scheduler other = Pools.of(2)) {
            pool.shutdownNow().forEach(other::execute);
            assertThat(tree.get()).isEqualTo(6765);
        }
    }

    @Test
    void aTreeThatAStopRacesIsRunOrReturned() throws InterruptedException {
        for (int round = 0; round < 300; round++) {
            Scheduler pool = Pools.of(2);
            AtomicLong ran = new AtomicLong();
            for (int i = 0; i < 2000; i++) {
                pool.submit(Task.of(ran::incrementAndGet));
            }
            int returned = pool.shutdownNow().size();
            assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
            assertThat(ran.get() + returned).isEqualTo(2000);
        }
    }

    @Test
    void aStopThatRacesSubmissionsStrandsNoJoinAndKeepsTheCounts() throws InterruptedException {
        for (int round = 0; round < 300; round++) {
            Scheduler pool = Pools.of(1);
            Pools.occupy(pool);
            List<Task<Long>> accepted = new ArrayList<>();
            boolean batch = round % 2 == 0;
            Thread submitter = new Thread(() -> Pools.ignoringFailure(() -> {
                if (batch) {
                    pool.invokeAll(Collections.nCopies(20_000, () -> 1));
                }
                while (!pool.isShutdown()) {
                    Fib tree = new Fib(1);
                    pool.submit(tree);
                    accepted.add(tree);
                }
            }));
            submitter.start();
            Pools.eventually(() -> pool.stats().submitted() > 1);
            int returned = pool.shutdownNow().size();
            submitter.interrupt();
            submitter.join();
            pool.close();
            Stats stats = pool.stats();
            assertThat(stats.completed() + stats.failed() + returned).isEqualTo(stats.submitted());
            if (!accepted.isEmpty()) {
                Task<Long> last = accepted.get(accepted.size() - 1);
                Pools.ignoringFailure(last::join);
                assertThat(last.isDone()).isTrue();
            }
        }
    }

    /** With no spare, only the joiner itself can run a job that it queued just after the stop had emptied the queues. */
    @Test
    void aWorkerCanJoinATreeThatItSubmittedAsTheStopCame() throws InterruptedException {
        for (int round = 0; round < 1000; round++) {
            Scheduler pool = Scheduler.builder().workers(1).maxSpareThreads(0).build();
            CountDownLatch started = new CountDownLatch(1);
            pool.submit(() -> {
                started.countDown();
                while (!pool.isShutdown()) {
                    Task<Long> tree = new Fib(1);
                    pool.submit(tree);
                    tree.join();
                }
            });
            started.await();
            pool.shutdownNow();
            assertThat(pool.awaitTermination(1, TimeUnit.MINUTES)).isTrue();
        }
    }

    @Test
    void aCancelThatRacesTheStartCountsNoFailure() throws Exception {
        AtomicReference<Future<?>> latest = new AtomicReference<>(CompletableFuture.completedFuture(0));
        Scheduler pool = Pools.of(1);
        try (pool) {
            Future<?> getter = pool.submit(() -> {
                for (int i = 0; i < 300_000; i++) {
                    latest.set(pool.submit(() -> 1));
                    Pools.ignoringFailure(latest.get()::get);
                }
            });
            while (!getter.isDone()) {
                latest.get().cancel(false);
            }
            CountDownLatch release = Pools.occupy(pool);
            IntStream.range(0, 100).forEach(i -> pool.submit(() -> 1).cancel(false));
            pool.execute(() -> {});
            pool.submit(() -> 1).cancel(false);
            long waiting = pool.stats().waiting();
            release.countDown();
            assertThat(waiting).isEqualTo(1);
        }
        assertThat(pool.stats().failed()).isZero();
    }

    @Test
    void aCancelledJobFreesItsPlaceAtOnce() {
        Scheduler pool = Scheduler.builder().workers(1).maxWaiting(3).build();
        try (pool) {
            CountDownLatch release = Pools.occupy(pool);
            for (int i = 0; i < 50; i++) {
                pool.submit(() -> 1).cancel(false);
                pool.submit(new Fib(1)).cancel(true);
            }
            assertThat(List.of(pool.stats().waiting(), pool.stats().completed()))
                    .containsExactly(0L, 100L);
            IntStream.range(0, 3).forEach(i -> pool.execute(() -> {}));
            assertThatThrownBy(() -> pool.execute(() -> {})).hasMessageContaining("bound of 3");
            release.countDown();
        }
        assertThat(List.of(pool.stats().submitted(), pool.stats().completed())).containsExactly(104L, 104L);
    }

    @Test
    void aJobThatRanInPlaceFreesItsPlaceAtOnce() throws Exception {
        AtomicLong mostWaiting = new AtomicLong();
        try (Scheduler pool = Scheduler.builder().workers(1).maxWaiting(1).build()) {
            pool.submit(() -> {
                        for (int i = 0; i < 50; i++) {
                            Task<Long> task = new Fib(2);
                            pool.submit(task);
                            task.join();
                            pool.submit(() -> 1).get();
                            mostWaiting.accumulateAndGet(pool.stats().waiting(), Math::max);
                        }
                        return null;
                    })
                    .get();
        }
        assertThat(mostWaiting).hasValue(0);
    }
}
