package dev.skua.runtime;

import static dev.skua.runtime.Pools.waiters;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** More jobs wait than the cap on spares allows threads. */
@SuppressWarnings("FutureReturnValueIgnored")
class ProgressTest {
    /** Submits a backlog, and behind it a job that opens the latch. */
    private static void loadBehindBacklog(Scheduler pool, CountDownLatch loaded) {
        IntStream.range(0, 1000).forEach(i -> pool.execute(() -> Pools.spin(200_000)));
        pool.execute(loaded::countDown);
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void jobsFromOutsideMayWaitForOneThatAJobSubmittedEarlier(StealPolicy policy) throws Exception {
        try (Scheduler pool = Scheduler.builder()
                .workers(2)
                .policy(policy)
                .maxSpareThreads(16)
                .build()) {
            CountDownLatch loaded = new CountDownLatch(1);
            pool.submit(() -> loadBehindBacklog(pool, loaded)).get();
            Pools.await(waiters(pool, 1000, loaded));
        }
    }

    @ParameterizedTest
    @MethodSource(Pools.SHARING)
    void theChildrenOfABlockedJobMayWaitForAnEarlierOneFromOutside(StealPolicy policy) throws Exception {
        try (Scheduler pool = Scheduler.builder()
                .workers(2)
                .policy(policy)
                .maxSpareThreads(16)
                .build()) {
            CountDownLatch queued = new CountDownLatch(1);
            CountDownLatch loaded = new CountDownLatch(1);
            Future<Boolean> parent = pool.submit(() -> {
                queued.await();
                CountDownLatch done = waiters(pool, 1000, loaded);
                return Scheduler.blocking(() -> done.await(1, MINUTES));
            });
            loadBehindBacklog(pool, loaded);
            queued.countDown();
            assertThat(parent.get()).isTrue();
        }
    }

    private static void relay(Scheduler pool, CountDownLatch awaited, CountDownLatch done, int links) {
        if (links > 0) {
            pool.submit(() -> {
                relay(pool, awaited, done, links - 1);
                Scheduler.blocking(() -> awaited.await(1, DAYS));
                done.countDown();
                return true;
            });
        }
    }

    @Test
    void soMayJobsThatEachSubmitTheNext() {
        try (Scheduler pool = Scheduler.builder().workers(1).maxSpareThreads(16).build()) {
            CountDownLatch queued = new CountDownLatch(1);
            CountDownLatch loaded = new CountDownLatch(1);
            CountDownLatch done = new CountDownLatch(200);
            pool.execute(() -> {
                Pools.await(queued);
                relay(pool, loaded, done, 200);
            });
            loadBehindBacklog(pool, loaded);
            queued.countDown();
            Pools.await(done);
        }
    }

    @Test
    void aBurstThatWaitsForChainsOfStagesStaysUnderASmallCap() {
        try (Scheduler pool =
                Scheduler.builder().workers(2).elastic(true).maxSpareThreads(32).build()) {
            CountDownLatch done = new CountDownLatch(2000);
            IntStream.range(0, 2000)
                    .forEach(i -> pool.execute(() -> {
                        CompletableFuture.runAsync(() -> {}, pool)
                                .thenRunAsync(() -> {}, pool)
                                .thenRunAsync(() -> {}, pool)
                                .join();
                        done.countDown();
                    }));
            Pools.await(done);
        }
    }

    @Test
    void aSourceThatIsHeldBackDoesNotStarve() throws Exception {
        try (Scheduler pool = Scheduler.builder().workers(1).maxSpareThreads(20).build()) {
            AtomicBoolean stop = new AtomicBoolean();
            CountDownLatch stopped = Pools.keepBusy(pool, 50, stop);
            CountDownLatch last = new CountDownLatch(1);
            CountDownLatch done = waiters(pool, 19, last);
            pool.execute(last::countDown);
            Pools.await(done);
            stop.set(true);
            Pools.await(stopped);
        }
    }

    @Test
    void aDueTimerOvertakesABacklogThatWaitsForIt() {
        try (Scheduler pool = Scheduler.builder().workers(1).maxSpareThreads(4).build()) {
            CountDownLatch release = Pools.occupy(pool);
            CountDownLatch fired = new CountDownLatch(50);
            CountDownLatch done = waiters(pool, 1000, fired);
            IntStream.range(0, 50).forEach(i -> pool.schedule(fired::countDown, 1, MILLISECONDS));
            Pools.eventually(() -> pool.stats().waiting() == 1050);
            release.countDown();
            Pools.await(done);
            Pools.eventually(() -> pool.stats().completed() == 1051);
            assertThat(pool.stats().waiting()).isZero();
        }
    }

    @Test
    void aTimerThatOvertakesMayWaitForAJobThatItHasPassed() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            CountDownLatch release = Pools.occupy(pool);
            CountDownLatch passedRan = new CountDownLatch(1);
            waiters(pool, 1, passedRan);
            pool.execute(passedRan::countDown);
            Future<?> timer = pool.schedule(() -> Pools.await(passedRan), 0, MILLISECONDS);
            release.countDown();
            timer.get();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void timersThatAllWaitForAJobWhichTheyPassDoNotUseUpTheThreads(boolean elastic) {
        try (Scheduler pool = Scheduler.builder()
                .workers(1)
                .elastic(elastic)
                .maxSpareThreads(16)
                .build()) {
            CountDownLatch loaded = new CountDownLatch(1);
            CountDownLatch done = new CountDownLatch(100);
            waiters(pool, 1, loaded);
            loadBehindBacklog(pool, loaded);
            Callable<Boolean> timer = () -> {
                Scheduler.blocking(() -> loaded.await(1, DAYS));
                done.countDown();
                return true;
            };
            IntStream.range(0, 100).forEach(i -> pool.schedule(timer, 0, MILLISECONDS));
            Pools.await(done);
        }
    }

    @Test
    void aTimerThatWaitsForLongLetsTheNextOvertake() {
        try (Scheduler pool = Scheduler.builder().workers(1).maxSpareThreads(4).build()) {
            CountDownLatch release = Pools.occupy(pool);
            CountDownLatch fired = new CountDownLatch(1);
            CountDownLatch done = waiters(pool, 100, fired);
            pool.schedule(() -> Scheduler.blocking(() -> done.await(1, DAYS)), 0, MILLISECONDS);
            pool.schedule(fired::countDown, 0, MILLISECONDS);
            release.countDown();
            Pools.await(done);
        }
    }

    /** The first run overtakes, and leaves its entry before a job that was submitted before the second was due. */
    @Test
    void theEntryOfARunThatHasOvertakenStartsNoLaterRun() {
        List<String> order = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Pools.of(1)) {
            CountDownLatch release = Pools.occupy(pool);
            CountDownLatch firstRun = new CountDownLatch(1);
            CountDownLatch gate = new CountDownLatch(1);
            waiters(pool, 1, firstRun);
            pool.execute(() -> Pools.await(gate));
            pool.scheduleWithFixedDelay(
                    () -> {
                        order.add("timer");
                        firstRun.countDown();
                    },
                    0,
                    100,
                    MILLISECONDS);
            pool.execute(() -> order.add("job"));
            release.countDown();
            Pools.await(firstRun);
            Pools.eventually(() -> pool.stats().submitted() >= 6);
            gate.countDown();
            Pools.eventually(() -> order.size() >= 3);
        }
        assertThat(order).startsWith("timer", "job", "timer");
    }

    private static int leaves(Scheduler pool, int depth) {
        if (depth == 0) {
            return 1;
        }
        CompletableFuture<Integer> left = CompletableFuture.supplyAsync(() -> leaves(pool, depth - 1), pool);
        CompletableFuture<Integer> right = CompletableFuture.supplyAsync(() -> leaves(pool, depth - 1), pool);
        return left.join() + right.join();
    }

    @Test
    void anElasticPoolRunsATreeOfUnannouncedWaitsDepthFirst() throws Exception {
        List<Thread> threads = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Scheduler.builder()
                .workers(2)
                .elastic(true)
                .threadFactory(Pools.recording(threads))
                .build()) {
            assertThat(pool.submit(() -> leaves(pool, 10)).get()).isEqualTo(1024);
        }
        assertThat(threads).hasSizeLessThan(100);
    }
}
