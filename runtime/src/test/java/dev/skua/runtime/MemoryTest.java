package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.core.Worker;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MemoryTest {
    private final List<WeakReference<Object>> tracked = new CopyOnWriteArrayList<>();

    private <T> T track(T object) {
        tracked.add(new WeakReference<>(object));
        return object;
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void finishedTasksCanBeCollectedWhileThePoolLives(StealPolicy policy) {
        try (Scheduler pool = Pools.of(3, policy)) {
            work(pool);
            assertThat(tracked).hasSizeGreaterThan(900);
            Pools.eventually(() -> {
                System.gc();
                return tracked.stream().allMatch(reference -> reference.get() == null);
            });
        }
    }

    private void work(Scheduler pool) {
        Supplier<Integer> nap = () -> {
            LockSupport.parkNanos(10_000);
            return 1;
        };
        pool.invoke(track(Task.of(() -> {
            for (int i = 0; i < 300; i++) {
                pool.execute(track(new FutureTask<>(nap::get)));
                track(pool.submit(nap::get)).cancel(false);
            }
            return Task.invokeAll(
                    Stream.generate(() -> track(Task.of(nap))).limit(300).toList());
        })));
        pool.execute(track(new FutureTask<>(nap::get)));
    }

    @Test
    void dequesThatGrewShrinkAgain() {
        try (Scheduler pool = Pools.of(1)) {
            Worker worker = pool.pool.roster.worker(0);
            int grown = pool.invoke(Task.of(() -> {
                IntStream.range(0, 100_000).forEach(i -> {
                    pool.execute(() -> {});
                    new Fib(1).fork();
                });
                return Math.min(worker.jobs.capacity(), worker.forks.capacity());
            }));
            assertThat(grown).isGreaterThanOrEqualTo(100_000);
            Pools.eventually(() -> worker.jobs.capacity() <= 1024 && worker.forks.capacity() <= 1024);
        }
    }
}
