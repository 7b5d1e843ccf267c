package dev.skua.runtime;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The bound on waiting jobs, and what a submission does there. */
@SuppressWarnings("FutureReturnValueIgnored")
class WhenFullTest {
    private static Scheduler.Builder bounded(WhenFull action) {
        return Scheduler.builder().workers(1).maxWaiting(1).whenFull(action);
    }

    /** Fills a pool of one worker and one place, until the returned latch is opened. */
    private static CountDownLatch fill(Scheduler pool) {
        CountDownLatch release = Pools.occupy(pool);
        pool.execute(() -> {});
        return release;
    }

    /** A thread that makes one call, and is known to be waiting in it. */
    private record Caller<T>(Thread thread, Future<T> outcome) {
        static <T> Caller<T> waitingIn(Callable<T> call) {
            FutureTask<T> outcome = new FutureTask<>(call);
            Thread thread = new Thread(outcome);
            thread.start();
            Pools.eventually(() -> Pools.isWaiting(thread));
            return new Caller<>(thread, outcome);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aJobForWhichAWorkerIsIdleDoesNotCount(boolean elastic) {
        for (int round = 0; round < 20; round++) {
            try (Scheduler pool = Scheduler.builder()
                    .workers(8)
                    .elastic(elastic)
                    .maxSpareThreads(0)
                    .maxWaiting(4)
                    .build()) {
                CountDownLatch release = new CountDownLatch(1);
                for (int i = 0; i < 20; i++) {
                    Pools.ignoringFailure(() -> pool.execute(() -> Pools.await(release)));
                }
                Stats stats = pool.stats();
                release.countDown();
                assertThat(List.of(stats.submitted(), stats.rejected())).containsExactly(12L, 8L);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void afterAShutdownEveryJobIsRejectedAndCounted(WhenFull action) {
        Scheduler pool = bounded(action).build();
        CountDownLatch release = fill(pool);
        pool.shutdown();
        assertThatThrownBy(() -> pool.execute(() -> {})).hasMessageContaining("shut down");
        release.countDown();
        pool.close();
        assertThat(pool.stats().rejected()).isEqualTo(1);
    }

    @Test
    void theCallerRunsAJobForWhichThereIsNoPlace() throws Exception {
        Scheduler pool = bounded(WhenFull.CALLER_RUNS).build();
        try (pool) {
            CountDownLatch release = fill(pool);
            assertThat(pool.submit(Thread::currentThread).get()).isSameAs(Thread.currentThread());
            assertThatThrownBy(() -> pool.execute(() -> Integer.parseInt("x")))
                    .isInstanceOf(NumberFormatException.class);
            assertThat(pool.<Integer>invokeAny(List.of(() -> Integer.parseInt("x"), () -> 1)))
                    .isEqualTo(1);
            Caller<Long> tree = Caller.waitingIn(() -> pool.invoke(new Fib(10)));
            release.countDown();
            assertThat(tree.outcome.get()).isEqualTo(55);
        }
        Stats stats = pool.stats();
        assertThat(List.of(stats.submitted(), stats.completed(), stats.failed(), stats.rejected()))
                .containsExactly(7L, 5L, 2L, 0L);
    }

    @Test
    void aLoserOfInvokeAnyThatTheCallerRunsLeavesItNoInterrupt() throws Exception {
        try (Scheduler pool = bounded(WhenFull.CALLER_RUNS).build()) {
            CountDownLatch release = Pools.occupy(pool);
            Callable<Integer> loser = () -> {
                release.countDown();
                Pools.eventually(() -> pool.stats().completed() == 2
                        && pool.pool.registry.fixed(0).isIdle());
                return 2;
            };
            assertThat(pool.invokeAny(List.of(() -> 1, loser))).isEqualTo(1);
            assertThat(Thread.interrupted()).isFalse();
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"BLOCK", "CALLER_RUNS"})
    void aWorkerThatMayNeitherWaitNorRunAJobPassesTheBound(WhenFull action) throws Exception {
        try (Scheduler pool = bounded(action).runInPlace(false).build()) {
            Callable<Long> job = () -> {
                IntStream.range(0, 5).forEach(i -> pool.execute(() -> {}));
                return pool.stats().waiting();
            };
            assertThat(pool.submit(job).get()).isEqualTo(5);
        }
    }

    @Test
    void blockedSubmittersAllGetThroughAndKeepTheBound() throws Exception {
        AtomicInteger ran = new AtomicInteger();
        AtomicLong mostWaiting = new AtomicLong();
        try (Scheduler pool = bounded(WhenFull.BLOCK).maxWaiting(3).build()) {
            CountDownLatch release = Pools.occupy(pool);
            List<Caller<Boolean>> callers = Stream.generate(() -> Caller.waitingIn(() -> {
                        IntStream.range(0, 2000)
                                .forEach(i -> pool.execute(() -> {
                                    ran.incrementAndGet();
                                    mostWaiting.accumulateAndGet(pool.stats().waiting(), Math::max);
                                }));
                        return true;
                    }))
                    .limit(4)
                    .toList();
            release.countDown();
            for (Caller<Boolean> caller : callers) {
                caller.outcome.get();
            }
        }
        assertThat(ran).hasValue(8000);
        assertThat(mostWaiting.get()).isBetween(1L, 3L);
    }

    @Test
    void anInterruptEndsTheWaitForAPlace() throws Exception {
        try (Scheduler pool = bounded(WhenFull.BLOCK).build()) {
            CountDownLatch release = fill(pool);
            Caller<List<Object>> plain = Caller.waitingIn(
                    () -> List.of(catchThrowable(() -> pool.execute(() -> {})).getClass(), Thread.interrupted()));
            Caller<?> batch = Caller.waitingIn(() -> pool.invokeAll(List.of(() -> 1)));
            plain.thread.interrupt();
            batch.thread.interrupt();
            assertThat(plain.outcome.get()).containsExactly(RejectedExecutionException.class, true);
            assertThatThrownBy(batch.outcome::get).hasCauseInstanceOf(InterruptedException.class);
            release.countDown();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void soDoesAShutdown(boolean now) {
        try (Scheduler pool = bounded(WhenFull.BLOCK).build()) {
            CountDownLatch release = fill(pool);
            List<Caller<Future<Integer>>> callers = Stream.generate(() -> Caller.waitingIn(() -> pool.submit(() -> 1)))
                    .limit(3)
                    .toList();
            if (now) {
                pool.shutdownNow();
            } else {
                pool.shutdown();
            }
            callers.forEach(caller -> assertThatThrownBy(caller.outcome::get).hasMessageContaining("shut down"));
            release.countDown();
        }
    }

    @Test
    void aWorkerOfAnotherPoolThatWaitsForAPlaceGetsASpare() throws Exception {
        try (Scheduler pool = bounded(WhenFull.BLOCK).build();
                Scheduler other = Pools.of(1)) {
            CountDownLatch release = fill(pool);
            Future<?> submitter = other.submit(() -> pool.execute(() -> {}));
            other.execute(release::countDown);
            submitter.get();
        }
    }

    @Test
    void aWorkerOfAnotherPoolThatRunsNothingInPlaceWaitsForAPlace() throws Exception {
        try (Scheduler pool = bounded(WhenFull.CALLER_RUNS).build();
                Scheduler other =
                        Scheduler.builder().workers(1).runInPlace(false).build()) {
            CountDownLatch release = fill(pool);
            Future<Boolean> ranOnCaller =
                    other.submit(() -> pool.submit(Thread::currentThread).get().equals(Thread.currentThread()));
            other.execute(release::countDown);
            assertThat(ranOnCaller.get()).isFalse();
        }
    }

    @Test
    void theJobsThatAStopReturnsHoldNoPlaces() throws InterruptedException {
        try (Scheduler pool = bounded(WhenFull.REJECT).build()) {
            CountDownLatch release = fill(pool);
            assertThat(pool.pool.capacity.left()).isZero();
            assertThat(pool.shutdownNow()).hasSize(1);
            release.countDown();
            assertThat(pool.awaitTermination(30, SECONDS)).isTrue();
            assertThat(pool.pool.capacity.left()).isEqualTo(1);
        }
    }
}
