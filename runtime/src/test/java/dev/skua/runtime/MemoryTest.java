package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.runtime.core.Worker;
import java.io.InputStream;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class MemoryTest {
    private final List<WeakReference<Object>> tracked = new CopyOnWriteArrayList<>();

    private <T> T track(T object) {
        tracked.add(new WeakReference<>(object));
        return object;
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void finishedTasksCanBeCollectedWhileThePoolLives(StealPolicy policy) {
        try (Scheduler pool = Pools.of(3, policy)) {
            work(pool);
            assertThat(tracked).hasSizeGreaterThan(900);
            awaitCollection();
        }
    }

    private void awaitCollection() {
        Pools.eventually(() -> {
            System.gc();
            return tracked.stream().allMatch(reference -> reference.get() == null);
        });
    }

    @Test
    void aLongJobKeepsNothingThatThievesHaveFinished() {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch ran = new CountDownLatch(200);
            CountDownLatch release = new CountDownLatch(1);
            pool.execute(() -> {
                IntStream.range(0, 100).forEach(i -> {
                    pool.execute(track(new FutureTask<>(ran::countDown, 0)));
                    track(Task.of(ran::getCount)).fork();
                    pool.execute(ran::countDown);
                });
                Pools.await(release);
            });
            Pools.await(ran);
            awaitCollection();
            release.countDown();
        }
    }

    @Test
    void aCancelledJobCanBeCollectedBeforeItsTurn() {
        try (Scheduler pool = Pools.of(1)) {
            CountDownLatch release = Pools.occupy(pool);
            track(pool.submit(track(new FutureTask<>(() -> 1)))).cancel(false);
            pool.execute(() -> {}); // The entries behind it must stay.
            pool.submit(track(new FutureTask<>(() -> 1))).cancel(false);
            pool.submit(track(new Fib(1))).cancel(false);
            awaitCollection();
            release.countDown();
        }
    }

    @Test
    void theResultsOfJobsThatRanInPlaceCanBeCollected() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            pool.submit(() -> {
                        IntStream.range(0, 1000).forEach(i -> pool.execute(() -> {}));
                        for (int i = 0; i < 100; i++) {
                            pool.submit(() -> track(new Object())).get();
                        }
                        List<Future<Object>> inAnyOrder = new ArrayList<>();
                        for (int i = 0; i < 5000; i++) {
                            inAnyOrder.add(pool.submit(() -> track(new Object())));
                        }
                        Collections.shuffle(inAnyOrder, new Random(1));
                        while (inAnyOrder.size() > 1000) {
                            inAnyOrder.remove(inAnyOrder.size() - 1).get();
                        }
                        pool.invokeAll(Collections.nCopies(100, () -> track(new Object())));
                        awaitCollection();
                        return null;
                    })
                    .get();
        }
    }

    /** Loaded a second time, as a plug-in's. It starts a spare. */
    public static final class Plugin implements Function<Scheduler, Integer> {
        @Override
        public Integer apply(Scheduler pool) {
            CompletableFuture<Integer> reply = new CompletableFuture<>();
            pool.execute(() -> reply.complete(1));
            return Scheduler.blocking(reply::join);
        }
    }

    @Test
    void aSpareKeepsNoClassLoaderOfTheJobThatStartedIt() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            assertThat(runAsPlugin(pool)).isEqualTo(1);
            assertThat(pool.pool.registry.all()).hasSize(2);
            awaitCollection();
        }
    }

    @SuppressWarnings("unchecked")
    private int runAsPlugin(Scheduler pool) throws Exception {
        byte[] bytes;
        try (InputStream file = getClass().getResourceAsStream("MemoryTest$Plugin.class")) {
            bytes = file.readAllBytes();
        }
        var loader = new ClassLoader(getClass().getClassLoader()) {
            final Class<?> plugin = defineClass(null, bytes, 0, bytes.length);
        };
        var plugin = (Function<Scheduler, Integer>)
                track(loader).plugin.getConstructor().newInstance();
        return pool.submit(() -> plugin.apply(pool)).get();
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
            Worker worker = pool.pool.registry.fixed(0);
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
