package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skua.runtime.core.Worker;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ParallelTest {
    private static long fib(int n) {
        return n < 2 ? n : Parallel.joinLong(() -> fib(n - 1), () -> fib(n - 2), Long::sum);
    }

    /** The numbers of a range in order, through a tree of random shape. */
    private static String spell(int from, int to, long seed) {
        if (to - from == 1) {
            return from + " ";
        }
        SplittableRandom random = new SplittableRandom(seed);
        int cut = random.nextInt(from + 1, to);
        long lower = random.nextLong();
        long upper = random.nextLong();
        return Parallel.join(() -> spell(from, cut, lower), () -> spell(cut, to, upper), String::concat);
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void eachCallIsMadeOnceAndCombinedInOrder(StealPolicy policy) {
        String expected = IntStream.range(0, 2000).mapToObj(i -> i + " ").collect(Collectors.joining());
        for (int workers = 1; workers <= 4; workers++) {
            try (Scheduler pool = Pools.of(workers, policy)) {
                assertThat(pool.invoke(Task.of(() -> fib(24)))).isEqualTo(46_368);
                for (long round = 0; round < 10; round++) {
                    long seed = round;
                    assertThat(pool.invoke(Task.of(() -> spell(0, 2000, seed)))).isEqualTo(expected);
                }
            }
        }
    }

    private record Span(int from, int to) {
        Span lower() {
            return new Span(from, from + 1 + (to - from - 1) / 3);
        }

        Span upper() {
            return new Span(lower().to(), to);
        }
    }

    private static String spell(Span span) {
        return span.to() - span.from() == 1
                ? span.from() + " "
                : Parallel.join(ParallelTest::spell, span.lower(), span.upper(), String::concat);
    }

    /** The last number of the span, which shows whether the results are combined in order. */
    private static long last(Span span) {
        return span.to() - span.from() == 1
                ? span.from()
                : Parallel.joinToLong(ParallelTest::last, span.lower(), span.upper(), (lower, upper) -> upper);
    }

    private static long skewedFib(long n) {
        return n < 2 ? n : Parallel.joinLong(ParallelTest::skewedFib, n - 1, n - 2, (a, b) -> a + 2 * b);
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void theJoinsOfOneFunctionCombineInOrderInsideAPoolAndOutside(StealPolicy policy) {
        String numbers = IntStream.range(0, 2000).mapToObj(i -> i + " ").collect(Collectors.joining());
        Supplier<List<Object>> all = () -> List.of(spell(new Span(0, 2000)), last(new Span(0, 50_000)), skewedFib(25));
        // The last are the Jacobsthal numbers, (2^n + 1) / 3 for an odd n.
        List<Object> expected = List.of(numbers, 49_999L, ((1L << 25) + 1) / 3);
        assertThat(all.get()).isEqualTo(expected);
        for (int workers = 1; workers <= 4; workers++) {
            Scheduler.Builder builder = Scheduler.builder().workers(workers).policy(policy);
            try (Scheduler pool = (workers == 3 ? builder.threadFactory(Thread::new) : builder).build()) {
                assertThat(pool.invoke(Task.of(all))).isEqualTo(expected);
            }
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void aCancelOrAStopEndsARecursionThatOffersNothing(StealPolicy policy) throws Exception {
        for (int round = 0; round < 8; round++) {
            Scheduler.Builder builder =
                    Scheduler.builder().workers(1 + round % 2).policy(policy);
            Scheduler pool = (round < 4 ? builder : builder.threadFactory(Thread::new)).build();
            CountDownLatch started = new CountDownLatch(1);
            Task<Long> endless = Task.of(() -> {
                long warm = skewedFib(20);
                started.countDown();
                return warm + skewedFib(90);
            });
            Future<Long> tree = pool.submit(endless);
            started.await();
            if (round % 4 < 2) {
                tree.cancel(false);
            } else {
                pool.shutdownNow();
            }
            assertThatThrownBy(endless::join).isInstanceOf(CancellationException.class);
            pool.close();
        }
    }

    @Test
    void aStopEndsALoopOfJoinsThatTheCompilerHasInlined() throws InterruptedException {
        Scheduler pool = Pools.of(1);
        CountDownLatch compiled = new CountDownLatch(1);
        Future<?> loop = pool.submit(() -> {
            long value = 1;
            for (long i = 0; value != -1; i++) {
                value = Parallel.joinLong(x -> x & 0xffff, value, 3, Long::sum);
                if (i == 200_000_000) {
                    compiled.countDown();
                }
            }
        });
        compiled.await();
        pool.shutdownNow();
        assertThatThrownBy(loop::get).hasCauseInstanceOf(CancellationException.class);
    }

    @Test
    void outsideASchedulerItMakesTwoPlainCalls() {
        List<String> calls = new ArrayList<>();
        Object combined = Parallel.join(() -> calls.add("first"), () -> calls.add("second"), (first, second) -> null);
        assertThat(combined).isNull();
        assertThat(calls).containsExactly("first", "second");
        assertThat(Parallel.joinLong(() -> 7, () -> 2, (first, second) -> first - second))
                .isEqualTo(5);
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void anIdleWorkerGetsTheSecondCall(StealPolicy policy) {
        try (Scheduler pool = Pools.of(2, policy)) {
            CountDownLatch ran = new CountDownLatch(1);
            boolean apart = pool.invoke(Task.of(() -> Parallel.join(
                    () -> {
                        Pools.await(ran);
                        return Thread.currentThread();
                    },
                    () -> {
                        ran.countDown();
                        return Thread.currentThread();
                    },
                    (first, second) -> first != second)));
            assertThat(apart).isTrue();
        }
    }

    private static long deepestDeque(int levels) {
        return levels == 0
                ? Worker.current().forks.size()
                : Parallel.joinLong(() -> deepestDeque(levels - 1), () -> deepestDeque(levels - 1), Math::max);
    }

    @Test
    void onlyAFewCallsAreOnOfferAtOnce() {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch release = Pools.occupy(pool);
            assertThat(pool.invoke(Task.of(() -> deepestDeque(14)))).isEqualTo(2);
            release.countDown();
        }
    }

    @Test
    void aFailureOfTheFirstWaitsForASecondThatHasStarted() {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch started = new CountDownLatch(1);
            AtomicBoolean finished = new AtomicBoolean();
            Task<Long> root = Task.of(() -> {
                Thread caller = Thread.currentThread();
                return Parallel.joinLong(
                        () -> {
                            Pools.await(started);
                            throw new ArithmeticException("first");
                        },
                        () -> {
                            started.countDown();
                            Pools.eventually(() -> Pools.isWaiting(caller));
                            finished.set(true);
                            throw new ArithmeticException("second");
                        },
                        Long::sum);
            });
            assertThatThrownBy(() -> pool.invoke(root)).hasMessage("first");
            assertThat(finished).isTrue();
        }
    }

    private static long fail(String message) {
        throw new ArithmeticException(message);
    }

    @Test
    void aFailureOfTheFirstSkipsASecondThatHasNot() {
        AtomicInteger seconds = new AtomicInteger();
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch release = Pools.occupy(pool);
            assertThatThrownBy(() -> pool.invoke(
                            Task.of(() -> Parallel.join(() -> fail("first"), seconds::incrementAndGet, (a, b) -> a))))
                    .hasMessage("first");
            assertThatThrownBy(() ->
                            pool.invoke(Task.of(() -> Parallel.joinLong(() -> 1, () -> fail("second"), Long::sum))))
                    .hasMessage("second");
            release.countDown();
        }
        assertThat(seconds).hasValue(0);
    }

    @Test
    void aCancelEndsTheRecursion() {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch started = new CountDownLatch(1);
            CountDownLatch cancelled = new CountDownLatch(1);
            CompletableFuture<Long> outcome = new CompletableFuture<>();
            Future<Boolean> future = pool.submit(Task.of(() -> {
                started.countDown();
                Pools.await(cancelled);
                try {
                    return outcome.complete(fib(25));
                } catch (CancellationException e) {
                    return outcome.complete(-1L);
                }
            }));
            Pools.await(started);
            future.cancel(false);
            cancelled.countDown();
            assertThat(outcome.join()).isEqualTo(-1);
        }
    }
}
