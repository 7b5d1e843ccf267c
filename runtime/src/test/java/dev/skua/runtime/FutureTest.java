package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A scheduler's futures as {@code RunnableFuture}s. What no pool takes part in is also asked of the JDK's. */
class FutureTest {
    enum Kind {
        SKUA,
        JDK;

        <T> RunnableFuture<T> of(Callable<T> job) {
            try (Scheduler pool = Scheduler.builder().elastic(true).build()) {
                return this == JDK ? new FutureTask<>(job) : pool.newTaskFor(job);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void itRunsOnceAndKeepsItsOutcome(Kind kind) throws Exception {
        AtomicInteger runs = new AtomicInteger();
        RunnableFuture<Integer> future = kind.of(runs::incrementAndGet);
        assertThatThrownBy(() -> future.get(0, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
        assertThatThrownBy(() -> future.get(Long.MIN_VALUE, TimeUnit.DAYS)).isInstanceOf(TimeoutException.class);
        Thread.currentThread().interrupt();
        assertThatThrownBy(future::get).isInstanceOf(InterruptedException.class);
        future.run();
        future.run();
        assertThat(future.cancel(true)).isFalse();
        Thread.currentThread().interrupt();
        assertThat(future.get()).isEqualTo(1);
        assertThat(Thread.interrupted()).isTrue();

        Exception failure = new Exception();
        RunnableFuture<Integer> failing = kind.of(() -> {
            throw failure;
        });
        failing.run();
        assertThatThrownBy(failing::get).isInstanceOf(ExecutionException.class).hasCause(failure);
    }

    @ParameterizedTest
    @EnumSource
    void aCancelInterruptsWhoeverRunsIt(Kind kind) throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        RunnableFuture<Integer> future = kind.of(() -> {
            started.countDown();
            Thread.sleep(Long.MAX_VALUE);
            return 1;
        });
        Thread runner = new Thread(future);
        runner.start();
        Pools.await(started);
        assertThat(future.cancel(true)).isTrue();
        assertThat(future.cancel(true)).isFalse();
        runner.join();
        assertThatThrownBy(future::get).isInstanceOf(CancellationException.class);
    }

    @Test
    void oneThatIsQueuedMayBeRunByHand() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        Scheduler pool = Scheduler.builder().workers(1).maxWaiting(1).build();
        CountDownLatch release = Pools.occupy(pool);
        Future<Integer> future = pool.submit(runs::incrementAndGet);
        ((Runnable) future).run();
        assertThat(future.get()).isEqualTo(1);
        assertThat(pool.stats().waiting()).isZero();
        pool.execute(runs::incrementAndGet);
        release.countDown();
        pool.close();
        assertThat(runs).hasValue(2);
        assertThat(pool.stats().completed()).isEqualTo(pool.stats().submitted());
    }

    @Test
    void oneThatIsSubmittedTwiceRunsOnceAndIsReturnedAsItself() throws Exception {
        AtomicInteger runs = new AtomicInteger();
        try (Scheduler first = Pools.of(1);
                Scheduler second = Pools.of(1)) {
            Pools.occupy(first);
            Runnable future = (Runnable) first.submit(runs::incrementAndGet);
            first.execute(future);
            assertThat(first.shutdownNow()).isEqualTo(List.of(future, future));
            assertThatThrownBy(() -> first.execute(future)).isInstanceOf(RejectedExecutionException.class);
            second.execute(future);
            second.execute(future);
            assertThat(((Future<?>) future).get()).isEqualTo(1);
        }
        assertThat(runs).hasValue(1);
    }

    @Test
    void aCancelThatRacesTheEndReachesNeitherTheNextJobNorItsForks() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            for (int round = 0; round < 5000; round++) {
                AtomicBoolean started = new AtomicBoolean();
                long nanos = round % 50 * 40L;
                Future<?> victim = pool.submit(() -> {
                    started.set(true);
                    Pools.spin(nanos);
                });
                Future<Boolean> next =
                        pool.submit(() -> Task.of(Thread::interrupted).fork().join());
                while (!started.get()) {
                    Thread.yield();
                }
                victim.cancel(true);
                assertThat(next.get()).isFalse();
            }
        }
    }

    @Test
    void aPeriodicJobThatAShutdownEndsLeavesNoCancelToTheNextJob() {
        AtomicInteger strayInterrupts = new AtomicInteger();
        for (int round = 0; round < 30; round++) {
            Scheduler pool = Pools.of(1);
            CountDownLatch release = Pools.occupy(pool);
            AtomicInteger reached = new AtomicInteger(-1);
            List<Future<?>> periodic = new ArrayList<>();
            for (int i = 0; i < 3000; i++) {
                periodic.add(pool.scheduleAtFixedRate(() -> {}, 1, 1, TimeUnit.HOURS));
            }
            // The shutdown cancels the timers in their order, so the worker meets these first.
            for (int i = 2700; i < 3000; i++) {
                int next = i;
                pool.execute(() -> {
                    Pools.spin(3000);
                    strayInterrupts.addAndGet(Thread.interrupted() ? 1 : 0);
                    reached.set(next);
                });
                pool.execute((Runnable) periodic.get(i));
            }
            pool.execute(() -> reached.set(3000));
            new Thread(pool::shutdown).start();
            while (!pool.isShutdown()) {
                Thread.onSpinWait();
            }
            release.countDown();
            for (int next = -1; next < 3000; next = reached.get()) {
                if (next >= 0) {
                    periodic.get(next).cancel(true);
                }
            }
            pool.close();
        }
        assertThat(strayInterrupts).hasValue(0);
    }

    @SuppressWarnings("InfiniteRecursion")
    private static void runAtTheEdge(Runnable job) {
        try {
            runAtTheEdge(job);
        } catch (StackOverflowError e) {
            job.run();
        }
    }

    @Test
    void aRunOnAFullStackStrandsNoWaiter() throws Exception {
        RunnableFuture<Integer> future = Kind.SKUA.of(() -> 42);
        FutureTask<Integer> wait = new FutureTask<>(future::get);
        Thread waiter = new Thread(wait);
        waiter.start();
        Pools.eventually(() -> Pools.isWaiting(waiter));
        runAtTheEdge(future);
        Pools.eventually(wait::isDone);
        assertThat(future).isDone();
    }

    @Test
    void cancellingAJobSparesTheForksOfTheOneBefore() throws Exception {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch stolen = new CountDownLatch(1);
            CountDownLatch cancelled = new CountDownLatch(1);
            Task<Long> stray = pool.submit(() -> {
                        Task<Long> fork = Task.of(() -> {
                                    stolen.countDown();
                                    Pools.await(cancelled);
                                    return new Fib(10).fork().join();
                                })
                                .fork();
                        Pools.await(stolen);
                        return fork;
                    })
                    .get();
            CountDownLatch started = new CountDownLatch(1);
            Future<?> later = pool.submit(() -> {
                started.countDown();
                Pools.await(cancelled);
            });
            Pools.await(started);
            later.cancel(true);
            cancelled.countDown();
            assertThat(stray.join()).isEqualTo(55);
        }
    }
}
