package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.skua.runtime.core.Worker;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Jobs that wait for other jobs. */
@SuppressWarnings("FutureReturnValueIgnored")
class NestedGetTest {
    private static final Callable<Integer> ONE = () -> 1;

    enum Wait {
        GET,
        TIMED_GET,
        INVOKE_ALL,
        TIMED_INVOKE_ALL,
        INVOKE_ANY,
        COMPLETION_SERVICE,
        BLOCKING,
        BLOCKING_GET;

        int on(Scheduler pool) throws Exception {
            return switch (this) {
                case GET -> pool.submit(ONE).get();
                case TIMED_GET -> pool.submit(ONE).get(1, TimeUnit.DAYS);
                case INVOKE_ALL -> pool.invokeAll(List.of(ONE, ONE)).get(1).get();
                case TIMED_INVOKE_ALL ->
                    pool.invokeAll(Collections.nCopies(100, ONE), 1, TimeUnit.DAYS)
                            .get(1)
                            .get();
                case INVOKE_ANY -> pool.invokeAny(List.of(ONE, ONE));
                case COMPLETION_SERVICE ->
                    new ExecutorCompletionService<Integer>(pool).submit(ONE).get();
                case BLOCKING_GET -> Scheduler.<Integer, Exception>blocking(pool.submit(ONE)::get);
                case BLOCKING -> Scheduler.blocking(CompletableFuture.supplyAsync(() -> 1, pool)::join);
            };
        }
    }

    /** Queues all the requests before any may go on, and returns how many threads the pool came to have. */
    private static int burst(int requests, Wait wait, Runnable afterwards) throws Exception {
        List<Thread> threads = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Scheduler.builder()
                .workers(2)
                .threadFactory(Pools.recording(threads))
                .build()) {
            CountDownLatch go = new CountDownLatch(1);
            List<Future<Integer>> all = Stream.generate(() -> pool.submit(() -> {
                        go.await();
                        int answer = wait.on(pool);
                        afterwards.run();
                        return answer;
                    }))
                    .limit(requests)
                    .toList();
            go.countDown();
            for (Future<Integer> request : all) {
                assertThat(request.get()).isEqualTo(1);
            }
        }
        return threads.size();
    }

    @Test
    void aHundredThousandNestedGetsNeedAHandfulOfThreads() throws Exception {
        assertThat(burst(100_000, Wait.GET, () -> {})).isLessThanOrEqualTo(8);
    }

    @Tag("long")
    @ParameterizedTest
    @EnumSource
    void aBurstLargerThanTheCapFinishesHoweverItWaits(Wait wait) throws Exception {
        assertThat(burst(2000, wait, () -> {})).isLessThan(256);
    }

    @ParameterizedTest
    @EnumSource
    void soDoesABurstThatAJobSubmits(Wait wait) throws Exception {
        try (Scheduler pool = Pools.of(2)) {
            Callable<Integer> request = () -> wait.on(pool);
            for (Future<Integer> each : pool.submit(() -> Stream.generate(() -> pool.submit(request))
                            .limit(2000)
                            .toList())
                    .get()) {
                assertThat(each.get()).isEqualTo(1);
            }
        }
    }

    private static int leaves(Scheduler pool, int depth) {
        if (depth == 0) {
            return 1;
        }
        CompletableFuture<Integer> left = CompletableFuture.supplyAsync(() -> leaves(pool, depth - 1), pool);
        CompletableFuture<Integer> right = CompletableFuture.supplyAsync(() -> leaves(pool, depth - 1), pool);
        return Scheduler.blocking(left::join) + Scheduler.blocking(right::join);
    }

    @Test
    void aTreeOfJobsThatIsWiderThanTheCapIsRunDepthFirst() throws Exception {
        try (Scheduler pool = Pools.of(2)) {
            assertThat(pool.submit(() -> leaves(pool, 11)).get()).isEqualTo(2048);
        }
    }

    @Test
    void invokeAnyRunsItsOwnJobsWhenEveryOtherThreadWaitsForIt() throws Exception {
        try (Scheduler pool = Scheduler.builder().workers(2).maxSpareThreads(3).build()) {
            Future<Integer> load = pool.submit(() -> {
                Pools.eventually(() -> pool.pool.idle.blocked() == 4);
                return pool.invokeAny(List.of(ONE, ONE));
            });
            Callable<Integer> request = load::get;
            for (Future<Integer> each : pool.invokeAll(Collections.nCopies(10, request))) {
                assertThat(each.get()).isEqualTo(1);
            }
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"GET", "TIMED_GET", "INVOKE_ALL", "INVOKE_ANY"})
    void aboutAsManyJobsComputeAtOnceAsThereAreWorkers(Wait wait) throws Exception {
        AtomicInteger now = new AtomicInteger();
        AtomicInteger most = new AtomicInteger();
        burst(200, wait, () -> {
            most.accumulateAndGet(now.incrementAndGet(), Math::max);
            Pools.spin(1_000_000);
            now.decrementAndGet();
        });
        assertThat(most).hasValueLessThanOrEqualTo(8);
    }

    @ParameterizedTest
    @EnumSource(names = {"GET", "INVOKE_ALL", "INVOKE_ANY"})
    void anUntimedWaitNeedsNoSpare(Wait wait) throws Exception {
        try (Scheduler pool = Scheduler.builder().workers(1).maxSpareThreads(0).build()) {
            assertThat(pool.submit(() -> wait.on(pool)).get()).isEqualTo(1);
        }
    }

    private static int chain(Scheduler pool, int length) throws Exception {
        return length == 0 ? 0 : 1 + pool.submit(() -> chain(pool, length - 1)).get();
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void aLongChainOfGetsGoesOnOnSpares(StealPolicy policy) throws Exception {
        try (Scheduler pool = Pools.of(1, policy)) {
            assertThat(chain(pool, 10_000)).isEqualTo(10_000);
        }
    }

    @Test
    void aTimedGetRunsNothingInPlace() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            CountDownLatch release = new CountDownLatch(1);
            Future<?> outer =
                    pool.submit(() -> pool.submit(() -> Pools.await(release)).get(1, TimeUnit.MILLISECONDS));
            assertThatThrownBy(outer::get).hasCauseInstanceOf(TimeoutException.class);
            release.countDown();
        }
    }

    @Test
    void invokeAnyIsNotHeldUpByALoserThatIgnoresInterrupts() throws Exception {
        try (Scheduler pool = Pools.of(2)) {
            CompletableFuture<Integer> late = new CompletableFuture<>();
            assertThat(pool.submit(() -> pool.invokeAny(List.of(late::join, ONE)))
                            .get())
                    .isEqualTo(1);
            late.complete(2);
        }
    }

    @Test
    void invokeAnyFailsOnlyIfEveryJobDoes() throws Exception {
        Callable<Integer> failing = () -> Integer.parseInt("x");
        try (Scheduler pool = Pools.of(1)) {
            assertThat(pool.invokeAny(List.of(failing, failing, ONE))).isEqualTo(1);
            assertThatThrownBy(() -> pool.invokeAny(List.of(failing, failing)))
                    .isInstanceOf(ExecutionException.class)
                    .hasCauseInstanceOf(NumberFormatException.class);
            assertThatThrownBy(() -> pool.invokeAny(List.of())).isInstanceOf(IllegalArgumentException.class);
            CountDownLatch release = Pools.occupy(pool);
            assertThatThrownBy(() -> pool.invokeAny(List.of(ONE), 1, TimeUnit.MILLISECONDS))
                    .isInstanceOf(TimeoutException.class);
            assertThat(pool.stats().waiting()).isZero();
            release.countDown();
        }
    }

    @Test
    void theInterruptsOfAJobInPlaceStayWithIt() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            CompletableFuture<Future<?>> inner = new CompletableFuture<>();
            CountDownLatch started = new CountDownLatch(1);
            Future<Boolean> outer = pool.submit(() -> {
                pool.submit(() -> Thread.currentThread().interrupt()).get();
                inner.complete(pool.submit(() -> {
                    started.countDown();
                    while (!Thread.currentThread().isInterrupted()) {
                        Thread.yield();
                    }
                }));
                assertThatThrownBy(inner.join()::get).isInstanceOf(CancellationException.class);
                return Thread.interrupted();
            });
            started.await();
            inner.get().cancel(true);
            assertThat(outer.get()).isFalse();
        }
    }

    /** A future of the pool's own keeps the interrupt from the inner job. Another can only interrupt the thread. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theCancelOfACoveredJobReachesItAfterwards(boolean ownFuture) throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        CompletableFuture<Integer> release = new CompletableFuture<>();
        AtomicReference<List<Boolean>> seen = new AtomicReference<>();
        try (Scheduler pool = Pools.of(1)) {
            Callable<Integer> job = () -> {
                boolean inner = pool.submit(() -> {
                            started.countDown();
                            release.join();
                            return Thread.interrupted();
                        })
                        .get();
                seen.set(List.of(inner, Thread.interrupted()));
                return 0;
            };
            FutureTask<Integer> foreign = new FutureTask<>(job);
            Future<?> submitted = ownFuture ? pool.submit(job) : pool.submit(foreign);
            started.await();
            (ownFuture ? submitted : foreign).cancel(true);
            release.complete(0);
        }
        assertThat(seen.get()).containsExactly(!ownFuture, true);
    }

    @Test
    void aJobThatRunsInPlaceInsideBlockingCountsAsActive() throws Exception {
        try (Scheduler pool = Scheduler.builder().workers(1).maxSpareThreads(0).build()) {
            Callable<Integer> count = () -> pool.pool.idle.blocked();
            Callable<List<Integer>> both =
                    () -> Scheduler.blocking(() -> List.of(pool.submit(count).get(), count.call()));
            assertThat(pool.submit(both).get()).containsExactly(0, 1);
        }
    }

    @Test
    void cancellingACallerOfInvokeAllStopsItsJobs() throws Exception {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch started = new CountDownLatch(2);
            CompletableFuture<Throwable> seen = new CompletableFuture<>();
            Callable<Boolean> endless = () -> {
                started.countDown();
                return new CountDownLatch(1).await(1, TimeUnit.DAYS);
            };
            Future<?> outer = pool.submit(
                    () -> seen.complete(catchThrowable(() -> pool.invokeAll(List.of(endless, endless, endless)))));
            started.await();
            outer.cancel(true);
            assertThat(seen.get()).isInstanceOf(InterruptedException.class);
        }
    }

    @Test
    void theCancelOfACompletionServicesJobSparesTheJobOnTopOfIt() throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        CompletableFuture<Integer> release = new CompletableFuture<>();
        List<Boolean> seen = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Pools.of(1)) {
            Future<Boolean> outer = new ExecutorCompletionService<Boolean>(pool).submit(() -> {
                pool.submit(() -> {
                            started.countDown();
                            release.join();
                            return seen.add(Thread.interrupted());
                        })
                        .get();
                return seen.add(Thread.interrupted());
            });
            started.await();
            outer.cancel(true);
            release.complete(0);
        }
        assertThat(seen).containsExactly(false, true);
    }

    @Test
    void aJobThatForEverSubmitsAndGetsDoesNotPileUpEntries() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            int left = pool.submit(() -> {
                        pool.execute(() -> {});
                        for (int i = 0; i < 10_000; i++) {
                            pool.submit(ONE).get();
                            pool.submit(ONE).cancel(false);
                        }
                        return Worker.current().jobs.size();
                    })
                    .get();
            assertThat(left).isLessThan(5);
        }
    }
}
