package dev.skua.runtime;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Work that has passed the default cap keeps no other job from finishing. */
@SuppressWarnings("FutureReturnValueIgnored")
@Timeout(25)
class BeyondCapTest {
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
            Scheduler.blocking(BeyondCapTest::nap);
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

    @Test
    void jobsThatEachWaitForAStageAfterATimerNeedNoHigherCap() {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch done = new CountDownLatch(800);
            Runnable retry = () -> {
                CompletableFuture<Boolean> fired = new CompletableFuture<>();
                CompletableFuture<Void> stage = fired.thenRunAsync(() -> {}, pool);
                pool.schedule(() -> fired.complete(true), 200, MILLISECONDS);
                Scheduler.blocking(stage::join);
                done.countDown();
            };
            IntStream.range(0, 800).forEach(i -> pool.execute(retry));
            Pools.await(done);
            assertThat(pool.pool.idle.maxSpares()).isEqualTo(DEFAULT_CAP);
        }
    }
}
