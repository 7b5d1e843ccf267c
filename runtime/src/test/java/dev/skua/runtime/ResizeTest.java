package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@SuppressWarnings("FutureReturnValueIgnored")
class ResizeTest {
    private final List<Thread> threads = new CopyOnWriteArrayList<>();

    private long alive() {
        return threads.stream().filter(Thread::isAlive).count();
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void asManyJobsRunAtOnceAsThePoolNowHasWorkers(StealPolicy policy) {
        Scheduler pool = Scheduler.builder()
                .workers(1)
                .policy(policy)
                .threadFactory(Pools.recording(threads))
                .build();
        try (pool) {
            for (int size : List.of(5, 2, 3, 1)) {
                pool.resize(size);
                Pools.eventually(() -> alive() == size);
                List<CountDownLatch> releases =
                        Stream.generate(() -> Pools.occupy(pool)).limit(size).toList();
                pool.execute(() -> {});
                assertThat(pool.pool.idle.hasVacancy()).isFalse();
                assertThat(pool.stats().waiting()).isEqualTo(1);
                assertThat(pool.workerStats()).hasSize(size).hasSize(pool.workers());
                releases.forEach(CountDownLatch::countDown);
            }
        }
        assertThat(pool.stats().completed()).isEqualTo(5 + 2 + 3 + 1 + 4);
    }

    @Test
    void aWorkerThatIsTooManyFinishesItsJobAndLeavesItsOwnToTheOthers() throws Exception {
        AtomicInteger ran = new AtomicInteger();
        try (Scheduler pool = Scheduler.builder()
                .workers(4)
                .threadFactory(Pools.recording(threads))
                .build()) {
            CountDownLatch started = new CountDownLatch(4);
            CountDownLatch shrunk = new CountDownLatch(1);
            List<Future<Boolean>> jobs = Stream.generate(() -> pool.submit(() -> {
                        started.countDown();
                        shrunk.await();
                        IntStream.range(0, 100).forEach(i -> pool.execute(ran::incrementAndGet));
                        return Thread.interrupted();
                    }))
                    .limit(4)
                    .toList();
            started.await();
            pool.resize(1);
            shrunk.countDown();
            for (Future<Boolean> job : jobs) {
                assertThat(job.get()).isFalse();
            }
            Pools.eventually(() -> ran.get() == 400 && alive() == 1);
        }
    }

    @Test
    void aRecursionThatIsUnderWayComesToUseANewWorker() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            CountDownLatch started = new CountDownLatch(1);
            Future<?> job = pool.submit(() -> {
                while (!Task.worthForking()) {
                    started.countDown();
                }
            });
            started.await();
            pool.resize(2);
            job.get();
        }
    }

    /** Each job waits for the one before without saying so, and so hangs a small pool if it starts too early. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noJobIsLostOrReorderedWhileTheSizeKeepsChanging(boolean elastic) throws InterruptedException {
        Scheduler pool = Scheduler.builder().workers(2).elastic(elastic).build();
        AtomicBoolean stop = new AtomicBoolean();
        Thread resizer = new Thread(() -> {
            for (SplittableRandom random = new SplittableRandom(1); !stop.get(); Pools.spin(50_000)) {
                pool.resize(1 + random.nextInt(6));
            }
        });
        resizer.start();
        try (pool) {
            CountDownLatch previous = new CountDownLatch(0);
            for (int i = 0; i < 20_000; i++) {
                CountDownLatch before = previous;
                CountDownLatch mine = new CountDownLatch(1);
                pool.execute(() -> {
                    Pools.await(before);
                    mine.countDown();
                });
                previous = mine;
            }
            Pools.await(previous);
            assertThat(pool.invoke(new Fib(25))).isEqualTo(75_025);
        } finally {
            stop.set(true);
            resizer.join();
        }
        assertThat(pool.stats().completed()).isEqualTo(20_001);
    }

    @Test
    void aPoolThatCannotBeResizedSaysWhy() {
        for (StealPolicy policy : List.of(StealPolicy.none(), StealPolicy.threshold(3))) {
            try (Scheduler pool = Pools.of(1, policy)) {
                pool.resize(1);
                assertThatThrownBy(() -> pool.resize(2))
                        .isInstanceOf(UnsupportedOperationException.class)
                        .hasMessageContaining("jobs that no other may take");
                assertThat(pool.workers()).isEqualTo(1);
            }
        }
        try (Scheduler pool = Scheduler.builder().workers(1).pinned(true).build()) {
            assertThatThrownBy(() -> pool.resize(2)).hasMessageContaining("pinned");
            assertThatThrownBy(() -> pool.resize(0)).hasMessage("workers must be from 1 to 32767, not 0");
        }
    }

    @Test
    void aPoolThatGrowsAgainStartsNoJobWhileItsFormerWorkersAreStillBusy() {
        try (Scheduler pool = Pools.of(3)) {
            List<CountDownLatch> releases =
                    Stream.generate(() -> Pools.occupy(pool)).limit(3).toList();
            pool.resize(1);
            pool.execute(() -> {});
            pool.resize(3);
            Pools.eventually(() -> pool.pool.registry.fixed(1).isIdle()
                    && pool.pool.registry.fixed(2).isIdle());
            long waiting = pool.stats().waiting();
            releases.forEach(CountDownLatch::countDown);
            assertThat(waiting).isEqualTo(1);
        }
    }

    @Test
    void aPoolThatHasTerminatedKeepsNoThreadAfterAResize() {
        Scheduler pool = Scheduler.builder()
                .workers(1)
                .threadFactory(Pools.recording(threads))
                .build();
        pool.close();
        pool.resize(4);
        Pools.eventually(() -> alive() == 0);
        assertThat(pool.isTerminated()).isTrue();
    }
}
