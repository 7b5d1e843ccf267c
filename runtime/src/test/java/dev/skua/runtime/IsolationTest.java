package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What one task or submitter does stays with it. */
@SuppressWarnings("FutureReturnValueIgnored")
class IsolationTest {
    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void noInterruptReachesTheNextJob(StealPolicy policy) throws Exception {
        SplittableRandom random = new SplittableRandom(1);
        AtomicInteger leaks = new AtomicInteger();
        Runnable witness = () -> IntStream.range(0, 20).forEach(i -> leaks.addAndGet(Thread.interrupted() ? 1 : 0));
        try (Scheduler pool = Pools.of(2, policy)) {
            for (int i = 0; i < 10_000; i++) {
                Future<?> doomed = pool.submit(Thread::yield);
                pool.execute(witness);
                pool.execute(() -> Thread.currentThread().interrupt());
                Future<?> last = pool.submit(witness);
                IntStream.range(0, random.nextInt(200)).forEach(pause -> Thread.onSpinWait());
                doomed.cancel(true);
                last.get();
            }
        }
        assertThat(leaks).hasValue(0);
    }

    @Test
    void cancelInterruptsAndAGracefulShutdownDoesNot() throws Exception {
        try (Scheduler pool = Pools.of(2)) {
            CountDownLatch started = new CountDownLatch(2);
            CountDownLatch release = new CountDownLatch(1);
            AtomicInteger interrupts = new AtomicInteger();
            Runnable job = () -> {
                started.countDown();
                try {
                    release.await();
                } catch (InterruptedException e) {
                    interrupts.incrementAndGet();
                }
            };
            Future<?> cancelled = pool.submit(job);
            Future<?> spared = pool.submit(job);
            Pools.await(started);
            cancelled.cancel(true);
            Pools.eventually(() -> interrupts.get() == 1);
            pool.shutdown();
            assertThat(pool.awaitTermination(20, TimeUnit.MILLISECONDS)).isFalse();
            release.countDown();
            spared.get();
            assertThat(interrupts).hasValue(1);
        }
    }

    @Test
    void anErrorFailsItsJobAloneEvenIfTheHandlerThrows() throws Exception {
        List<Throwable> heard = new CopyOnWriteArrayList<>();
        Thread.UncaughtExceptionHandler handler = (thread, failure) -> {
            heard.add(failure);
            throw new IllegalStateException("the handler, too");
        };
        try (Scheduler pool =
                Scheduler.builder().workers(1).uncaughtExceptionHandler(handler).build()) {
            Error error = new OutOfMemoryError("pretend");
            pool.execute(() -> {
                throw error;
            });
            assertThat(pool.submit(() -> 1).get()).isEqualTo(1);
            assertThat(heard).containsExactly(error);
        }
    }

    /** Forks, joins and submits at every depth, so that the stack runs out inside the scheduler's own code. */
    private static long dive(Scheduler pool, int padding, LongAdder accepted, LongAdder ran) {
        if (padding > 0) {
            return 1 + dive(pool, padding - 1, accepted, ran);
        }
        pool.execute(ran::increment);
        accepted.increment();
        Task<Long> older = new Fib(2).fork();
        Task<Long> newer = new Fib(3).fork();
        return older.join() + newer.join() + dive(pool, 0, accepted, ran);
    }

    @ParameterizedTest
    @MethodSource(Pools.ALL)
    void aStackOverflowFailsItsTaskAlone(StealPolicy policy) {
        LongAdder accepted = new LongAdder();
        LongAdder ran = new LongAdder();
        try (Scheduler pool = Scheduler.builder()
                .workers(3)
                .policy(policy)
                .threadFactory(job -> new Thread(null, job, "small", 200_000))
                .build()) {
            // Class loading must not be what the overflow hits.
            assertThat(pool.invoke(new Fib(25))).isEqualTo(75_025);
            for (int i = 0; i < 100; i++) {
                int padding = i;
                assertThatThrownBy(() -> pool.invoke(Task.of(() -> dive(pool, padding, accepted, ran))))
                        .isInstanceOf(StackOverflowError.class);
                assertThat(pool.invoke(new Fib(15))).isEqualTo(610);
            }
        }
        assertThat(ran.sum()).isBetween(accepted.sum(), accepted.sum() + 100);
    }

    /** A job that runs in place on a full stack may itself overflow. */
    private static Object getOrOverflow(Future<?> job) throws InterruptedException {
        try {
            return job.get();
        } catch (ExecutionException e) {
            return (StackOverflowError) e.getCause();
        }
    }

    /** Tries the call at every depth, from a full stack upwards, until it fits. */
    @SuppressWarnings("InfiniteRecursion")
    private static void fromFullStack(Callable<?> call) throws Exception {
        try {
            fromFullStack(call);
        } catch (StackOverflowError e) {
            call.call();
        }
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStackOverflowInAGetOrACancelLosesNoWaiter(boolean cancels) throws Exception {
        try (Scheduler pool = Scheduler.builder().workers(1).stackSize(300_000).build();
                Scheduler other = Pools.of(1)) {
            for (int i = 0; i < 2; i++) {
                Future<?> waiter = pool.submit(() -> {
                            Future<Integer> job = pool.submit(() -> 7);
                            Future<?> waiting = other.submit(() -> job.get());
                            Pools.eventually(() -> other.pool.idle.blocked() == 1);
                            fromFullStack(cancels ? () -> job.cancel(true) : () -> getOrOverflow(job));
                            return waiting;
                        })
                        .get();
                Pools.eventually(waiter::isDone);
            }
        }
    }

    @SuppressWarnings("InfiniteRecursion")
    private static void joinOneAtEachDepth(List<Task<Long>> trees, int[] joined) {
        try {
            joinOneAtEachDepth(trees, joined);
        } catch (StackOverflowError e) {
            if (joined[0] < trees.size()) {
                try {
                    trees.get(joined[0]++).join();
                } catch (StackOverflowError | CancellationException again) {
                    // The tree is joined again later.
                }
                throw e;
            }
        }
    }

    @Test
    void aStackOverflowInTheJoinOfATreeStrandsNoLaterJoin() throws Exception {
        List<Task<Long>> trees =
                Stream.<Task<Long>>generate(() -> new Fib(1)).limit(600).toList();
        try (Scheduler pool = Scheduler.builder().workers(1).stackSize(300_000).build()) {
            assertThatThrownBy(Task.of(() -> {
                        throw new CancellationException("so that the overflow does not hit the loading of this class");
                    })::invoke)
                    .isInstanceOf(CancellationException.class);
            pool.submit(() -> {
                        trees.forEach(pool::submit);
                        joinOneAtEachDepth(trees, new int[1]);
                    })
                    .get();
            trees.forEach(tree -> Pools.ignoringFailure(tree::join));
            assertThat(trees).allMatch(Task::isDone);
        }
    }

    @Test
    void workersKeepNothingOfTheThreadThatMadeOrFedThem() throws Exception {
        InheritableThreadLocal<String> secret = new InheritableThreadLocal<>();
        ClassLoader loader = new ClassLoader() {};
        FutureTask<List<Object>> seen = new FutureTask<>(() -> {
            secret.set("secret");
            Thread.currentThread().setContextClassLoader(loader);
            try (Scheduler pool = Pools.of(1)) {
                Callable<List<Object>> look =
                        () -> Arrays.asList(secret.get(), Thread.currentThread().getContextClassLoader());
                assertThat(pool.submit(look).get()).containsExactly(null, ClassLoader.getSystemClassLoader());
                // The same holds for a spare, which a worker starts.
                return pool.submit(() -> {
                            secret.set("the worker's");
                            return pool.submit(look).get(1, TimeUnit.MINUTES);
                        })
                        .get();
            }
        });
        new Thread(seen).start();
        assertThat(seen.get()).containsExactly(null, ClassLoader.getSystemClassLoader());
    }
}
