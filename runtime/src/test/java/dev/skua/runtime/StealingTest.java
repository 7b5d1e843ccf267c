package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.core.Worker;
import dev.skua.runtime.metrics.Counters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class StealingTest {
    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void everyJobRunsOnce(StealPolicy policy) {
        int parents = 2000;
        AtomicIntegerArray runs = new AtomicIntegerArray(parents * 20);
        CountDownLatch spawned = new CountDownLatch(parents);
        Scheduler pool = Pools.of(4, policy);
        try (pool) {
            for (int parent = 0; parent < parents; parent++) {
                int first = parent * 20;
                pool.execute(() -> {
                    IntStream.range(first, first + 20).forEach(id -> pool.execute(() -> runs.incrementAndGet(id)));
                    spawned.countDown();
                });
            }
            Pools.await(spawned);
        }
        assertThat(IntStream.range(0, runs.length()).filter(id -> runs.get(id) != 1))
                .isEmpty();
        assertThat(pool.stats().submitted()).isEqualTo(parents * 21L);
        assertThat(pool.stats().completed()).isEqualTo(parents * 21L);
        assertThat(pool.workerStats()).hasSize(4);
    }

    @Test
    void oneWorkerServesJobsInOrder() {
        List<Integer> order = new ArrayList<>();
        try (Scheduler pool = Pools.of(1)) {
            IntStream.range(0, 20_000).forEach(i -> pool.execute(() -> order.add(i)));
        }
        assertThat(order).isEqualTo(IntStream.range(0, 20_000).boxed().toList());
    }

    @Test
    void stealHalfTakesHalfOfTheLoad() {
        Theft theft = robOfNine(StealPolicy.stealHalf(), 9);
        // Of a load of 10. Later steals vary, since a thief also relieves a stuck worker of single jobs when its turn
        // ends.
        assertThat(theft.takenFirst()).isEqualTo(5);
        assertThat(theft.stats().steals()).isBetween(4L, 5L);
        assertThat(theft.stats().remoteSteals()).isZero();
    }

    @Test
    void stealOneTakesOne() {
        assertThat(robOfNine(StealPolicy.stealOne(), 9).stats().steals()).isEqualTo(9);
    }

    @Test
    void aThresholdLeavesShortQueuesAlone() {
        assertThat(robOfNine(StealPolicy.threshold(4), 7).stats().steals()).isEqualTo(7);
    }

    @Test
    void stealsBetweenNodesCountAsRemote() {
        Stats stats = robOfNine(StealPolicy.hierarchical(Pools.TWO_NODES), 9).stats();
        assertThat(stats.remoteSteals()).isPositive().isEqualTo(stats.steals());
    }

    @Test
    void noneStealsNothing() {
        assertThat(robOfNine(StealPolicy.none(), 0).stats().steals()).isZero();
    }

    private record Theft(Stats stats, long takenFirst) {}

    /** Puts nine jobs behind a long one, frees the other worker, and returns its counts once it has gone to rest. */
    private static Theft robOfNine(StealPolicy policy, int expectedStolen) {
        try (Scheduler pool = Pools.of(2, policy)) {
            CountDownLatch freeVictim = new CountDownLatch(1);
            CountDownLatch freeThief = new CountDownLatch(1);

            CountDownLatch queued = new CountDownLatch(1);
            AtomicLong stolenAtFirstJob = new AtomicLong();
            AtomicReference<Worker> thief = new AtomicReference<>();
            pool.pool.admission.submitTo(pool.pool.registry.fixed(0), () -> {
                thief.set(Worker.current());

                Pools.await(freeThief);
            });
            Pools.eventually(() -> thief.get() != null);
            pool.pool.admission.submitTo(pool.pool.registry.fixed(1 - thief.get().index), () -> {
                IntStream.range(0, 9)
                        .forEach(i -> pool.execute(
                                () -> stolenAtFirstJob.compareAndSet(0, thief.get().counts[Counters.TASKS_STOLEN])));
                queued.countDown();
                Pools.await(freeVictim);
            });
            Pools.await(queued);
            long[] before = thief.get().counts.clone();
            freeThief.countDown();
            Pools.eventually(() -> thief.get().counts[Counters.PARKS] > before[Counters.PARKS]);
            long[] after = thief.get().counts.clone();
            freeVictim.countDown();
            Arrays.setAll(after, i -> after[i] - before[i]);
            Stats stats = new Stats(after);
            assertThat(stats.tasksStolen()).isEqualTo(expectedStolen);
            return new Theft(stats, stolenAtFirstJob.get() - before[Counters.TASKS_STOLEN]);
        }
    }
}
