package dev.skua.runtime;

import static dev.skua.runtime.Pools.waiters;
import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * When the default cap on spares rises, which work may pass it, and that such work keeps no other job from finishing.
 */
@SuppressWarnings("FutureReturnValueIgnored")
class DefaultCapTest {
    private static final int DEFAULT_CAP = 256;

    private final CountDownLatch reply = new CountDownLatch(1);
    private final AtomicInteger rounds = new AtomicInteger();

    /** The ways to keep a thread at work until the reply comes. */
    enum Endless {
        RESUBMITS,
        RESUBMITS_AFTER_BLOCKING,
        FORKS_ITS_SUCCESSOR,
        IS_FED_BY_ITS_PARENT
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void theDefaultCapGivesWayWhenItAloneStopsProgress(boolean elastic) {
        try (Warnings warnings = new Warnings("rising");
                Scheduler pool = Scheduler.builder()
                        .workers(2)
                        .elastic(elastic)
                        .keepAlive(Pools.BRIEF)
                        .name("rising")
                        .build()) {
            pool.scheduleAtFixedRate(() -> {}, 0, 10, MILLISECONDS); // Its runs are no progress.
            CountDownLatch last = new CountDownLatch(1);
            CountDownLatch done = waiters(pool, 300, last);
            pool.execute(last::countDown);
            Pools.await(done);
            assertThat(warnings.messages).anyMatch(message -> message.contains("from 256 to 512"));
            Pools.eventually(() -> pool.pool.idle.maxSpares() == DEFAULT_CAP);
        }
    }

    @Test
    void neitherACapThatWasSetNorOneThatSleepersHaveMetGivesWay() throws InterruptedException {
        Scheduler capped =
                Scheduler.builder().workers(2).maxSpareThreads(DEFAULT_CAP).build();
        Scheduler sleeping = Pools.of(2);
        waiters(capped, 300, new CountDownLatch(1));
        Scheduler.BlockingCall<Boolean, InterruptedException> sleep = () -> {
            MINUTES.sleep(1);
            return true;
        };
        IntStream.range(0, 300).forEach(i -> sleeping.submit(() -> Scheduler.blocking(sleep)));
        Pools.eventually(() -> capped.pool.idle.isHeldByCap() && sleeping.pool.idle.isHeldByCap());
        Thread.sleep(1500); // Long enough for a cap to rise, which these must not do.
        for (Scheduler pool : List.of(capped, sleeping)) {
            assertThat(pool.shutdownNow()).hasSize(300 - 2 - DEFAULT_CAP);
            pool.close();
        }
    }

    /** Submits jobs that block until they have filled the cap and then do the rest, and waits for all of them. */
    private static void fillTheCapAndThen(Scheduler pool, int jobs, Rest rest) {
        CountDownLatch go = new CountDownLatch(1);
        CountDownLatch done = new CountDownLatch(jobs);
        IntStream.range(0, jobs)
                .forEach(i -> pool.submit(() -> {
                    Scheduler.blocking(() -> go.await(1, DAYS));
                    rest.run();
                    done.countDown();
                    return true;
                }));
        Pools.eventually(pool.pool.idle::isHeldByCap);
        go.countDown();
        Pools.await(done);
        assertThat(done.getCount()).isZero();
    }

    private interface Rest {
        void run() throws InterruptedException;
    }

    /** Waits for a child that does the same, and for a stage after that. */
    private static void descend(Scheduler pool, int depth) {
        if (depth > 0) {
            CompletableFuture<Void> child = CompletableFuture.runAsync(() -> descend(pool, depth - 1), pool);
            Scheduler.blocking(child.thenRunAsync(() -> {}, pool)::join);
        }
    }

    @Test
    void jobsThatFillTheDefaultCapAndThenWaitForChildrenNeedOneThreadMoreForEachLevel() {
        try (Scheduler pool = Pools.of(2)) {
            fillTheCapAndThen(pool, 600, () -> {
                descend(pool, 3);
            });
            assertThat(pool.pool.idle.maxSpares()).isEqualTo(DEFAULT_CAP);
            assertThat(pool.pool.registry.census().spares()).isLessThanOrEqualTo(DEFAULT_CAP + 3);
        }
    }

    @Test
    void longChainsOfStagesBeyondTheDefaultCapNeedOneThreadMore() {
        try (Scheduler pool = Pools.of(2)) {
            fillTheCapAndThen(pool, 400, () -> {
                CompletableFuture<Void> first = new CompletableFuture<>();
                CompletableFuture<Void> last = first;
                for (int stage = 0; stage < 200; stage++) {
                    last = last.thenRunAsync(() -> {}, pool);
                }
                first.complete(null);
                Scheduler.blocking(last::join);
            });
            assertThat(pool.pool.idle.maxSpares()).isEqualTo(DEFAULT_CAP);
        }
    }

    private static void pollUntil(Scheduler pool, CountDownLatch flag, CountDownLatch seen) {
        if (flag.getCount() == 0) {
            seen.countDown();
        } else {
            LockSupport.parkNanos(100_000);
            pool.execute(() -> pollUntil(pool, flag, seen));
        }
    }

    /** One thread keeps running, and the cap must rise all the same. */
    @Tag("long")
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    @Timeout(20)
    void anEndlessChainBeyondTheDefaultCapDoesNotStarveItsSibling(int workers) {
        try (Scheduler pool = Pools.of(workers)) {
            fillTheCapAndThen(pool, 300, () -> {
                CountDownLatch flag = new CountDownLatch(1);
                CountDownLatch seen = new CountDownLatch(1);
                pool.execute(() -> pollUntil(pool, flag, seen));
                pool.execute(flag::countDown);
                Scheduler.blocking(() -> seen.await(1, DAYS));
            });
        }
    }

    private static void awaitAsBlocked(CountDownLatch latch) {
        Pools.ignoringFailure(() -> Scheduler.blocking(() -> latch.await(1, DAYS)));
    }

    private static boolean nap() {
        Pools.ignoringFailure(() -> Thread.sleep(10));
        return true;
    }

    private void poll(Scheduler pool, Endless kind) {
        rounds.incrementAndGet();
        if (kind == Endless.RESUBMITS_AFTER_BLOCKING) {
            Scheduler.blocking(DefaultCapTest::nap);
        } else {
            nap();
        }
        if (reply.getCount() > 0 && kind == Endless.FORKS_ITS_SUCCESSOR) {
            new Task<Boolean>() {
                @Override
                protected Boolean compute() {
                    poll(pool, kind);
                    return true;
                }
            }.fork();
        } else if (reply.getCount() > 0) {
            pool.execute(() -> poll(pool, kind));
        }
    }

    private boolean feed(Scheduler pool) {
        Semaphore room = new Semaphore(8);
        while (reply.getCount() > 0) {
            room.acquireUninterruptibly();
            pool.execute(() -> {
                rounds.incrementAndGet();
                nap();
                room.release();
            });
        }
        return true;
    }

    @Tag("long")
    @ParameterizedTest
    @EnumSource
    @Timeout(25) // After half a minute the cap rises whatever the threads do.
    void endlessWorkBeyondTheCapDoesNotStarveALaterJob(Endless kind) {
        // A tree of forks that never ends keeps its worker at any cap, so the later job needs another.
        int workers = kind == Endless.FORKS_ITS_SUCCESSOR ? 2 : 1;
        Scheduler pool = Pools.of(workers);
        try {
            IntStream.range(1, DEFAULT_CAP + workers).forEach(i -> pool.execute(() -> awaitAsBlocked(reply)));
            pool.execute(() -> {
                if (kind == Endless.IS_FED_BY_ITS_PARENT) {
                    Scheduler.blocking(() -> feed(pool));
                } else {
                    pool.execute(() -> poll(pool, kind));
                    awaitAsBlocked(reply);
                }
            });
            // Long enough for a guard that has seen no waiting task to end.
            Pools.eventually(() -> rounds.get() > 30);
            pool.execute(reply::countDown);
            Pools.await(reply);
            assertThat(reply.getCount()).isZero();
        } finally {
            reply.countDown();
            Pools.eventually(() -> pool.stats().waiting() == 0 && pool.pool.idle.blocked() == 0);
            pool.close();
        }
    }

    @Tag("long")
    @Test
    @Timeout(25)
    void aSlowTimerBeyondTheCapDoesNotHoldBackChildren() {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch done = new CountDownLatch(DEFAULT_CAP + 2);
            IntStream.range(0, DEFAULT_CAP + 2)
                    .forEach(i -> pool.execute(() -> {
                        awaitAsBlocked(reply);
                        Scheduler.blocking(CompletableFuture.runAsync(() -> {}, pool)::join);
                        done.countDown();
                    }));
            Pools.eventually(() -> pool.pool.idle.blocked() == DEFAULT_CAP + 2);
            Runnable sleepUntilDone = () -> {
                reply.countDown();
                while (done.getCount() > 0) {
                    nap();
                }
            };
            pool.schedule(sleepUntilDone, 1, MILLISECONDS);
            Pools.await(done);
            assertThat(done.getCount()).isZero();
        }
    }

    /** Each job waits for a timer of its own, or for a stage that follows that timer. */
    @ParameterizedTest
    @CsvSource({"3000, 50, false", "800, 200, true"})
    void jobsThatEachWaitForATimerNeedNoHigherCap(int jobs, long millis, boolean withStage) {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch done = new CountDownLatch(jobs);
            Runnable retry = () -> {
                CompletableFuture<Boolean> fired = new CompletableFuture<>();
                CompletableFuture<?> awaited = withStage ? fired.thenRunAsync(() -> {}, pool) : fired;
                pool.schedule(() -> fired.complete(true), millis, MILLISECONDS);
                Scheduler.blocking(awaited::join);
                done.countDown();
            };
            IntStream.range(0, jobs).forEach(i -> pool.execute(retry));
            Pools.await(done);
            assertThat(pool.pool.idle.maxSpares()).isEqualTo(DEFAULT_CAP);
        }
    }
}
