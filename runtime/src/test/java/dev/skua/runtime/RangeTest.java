package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skua.runtime.core.Worker;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RangeTest {
    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void piecesAreCombinedInOrderAndCoverTheRange(StealPolicy policy) {
        SplittableRandom random = new SplittableRandom(1);
        try (Scheduler pool = Pools.of(3, policy)) {
            for (int round = 0; round < 200; round++) {
                int from = random.nextInt(-100, 100);
                assertCovered(pool, from, from + random.nextInt(1 << random.nextInt(20)));
            }
            assertCovered(pool, Integer.MIN_VALUE, Integer.MAX_VALUE);
            assertCovered(pool, Integer.MAX_VALUE, Integer.MAX_VALUE);
        }
    }

    private static void assertCovered(Scheduler pool, int from, int to) {
        int[] covered = pool.reduce(from, to, (start, end) -> new int[] {start, end}, (lower, upper) -> {
            if (lower[1] != upper[0]) {
                throw new AssertionError(lower[1] + " is followed by " + upper[0]);
            }
            return new int[] {lower[0], upper[1]};
        });
        assertThat(covered).containsExactly(from, to);
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void anIdleWorkerGetsAPiece(StealPolicy policy) {
        try (Scheduler pool = Pools.of(2, policy)) {
            CountDownLatch both = new CountDownLatch(2);
            Pools.eventually(pool.pool.idle::wantsWake);
            pool.forEach(0, 2, i -> {
                both.countDown();
                Pools.await(both);
            });
            assertThat(pool.stats().tasksStolen()).isPositive();
        }
    }

    @ParameterizedTest
    @CsvSource({"100000, 0, 200", "100000, 10000, 200", "100000, 99800, 200", "5000, 3333, 150", "2000000, 777777, 4000"
    })
    void aStretchOfSlowItemsIsShared(int length, int firstSlow, int slow) {
        try (Scheduler pool = Pools.of(4)) {
            Set<Thread> sharers = ConcurrentHashMap.newKeySet();
            pool.forEach(0, length, i -> {
                if (i >= firstSlow && i < firstSlow + slow && sharers.size() < 2) {
                    sharers.add(Thread.currentThread());
                    LockSupport.parkNanos(400_000_000 / slow);
                }
            });
            assertThat(sharers).hasSizeGreaterThan(1);
        }
    }

    @Test
    void aLongCheapStartHidesNoSlowItems() {
        int firstSlow = Integer.MAX_VALUE - 12_000;
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch release = Pools.occupy(pool);
            Set<Thread> sharers = ConcurrentHashMap.newKeySet();
            pool.reduce(
                    0,
                    Integer.MAX_VALUE,
                    (from, to) -> {
                        if (to > firstSlow && sharers.size() < 2) {
                            sharers.add(Thread.currentThread());
                            release.countDown();
                            LockSupport.parkNanos(50_000_000);
                        }
                        return 0;
                    },
                    Integer::sum);
            assertThat(sharers).hasSize(2);
        }
    }

    @Test
    void nothingIsSplitWhileTheOtherWorkerIsBusy() {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch release = Pools.occupy(pool);
            int mostForks = pool.reduce(
                    0, 1_000_000, (from, to) -> Worker.current().forks.size(), Math::max);
            assertThat(mostForks).isZero();
            release.countDown();
        }
    }

    @Test
    void aFailureIsThrownOnceNoCallIsRunning() {
        try (Scheduler pool = Pools.of(4)) {
            AtomicInteger running = new AtomicInteger();
            for (int round = 0; round < 100; round++) {
                int fatal = round * 10;
                assertThatThrownBy(() -> pool.forEach(0, 1000, i -> {
                            running.incrementAndGet();
                            Thread.yield();
                            running.decrementAndGet();
                            if (i == fatal) {
                                throw new ArithmeticException("at " + i);
                            }
                        }))
                        .hasMessage("at " + fatal);
                assertThat(running).hasValue(0);
            }
        }
    }
}
