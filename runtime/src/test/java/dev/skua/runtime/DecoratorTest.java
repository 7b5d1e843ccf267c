package dev.skua.runtime;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.MDC;

/** A context that follows each job, with SLF4J's MDC as the context. */
@SuppressWarnings("FutureReturnValueIgnored")
class DecoratorTest {
    private static final String KEY = "request";

    /** The usual decorator, which clears the context after the job. */
    private static Runnable withMdc(Runnable job) {
        Map<String, String> context = MDC.getCopyOfContextMap();
        return () -> {
            MDC.setContextMap(context == null ? Map.of() : context);
            try {
                job.run();
            } finally {
                MDC.clear();
            }
        };
    }

    private static Scheduler decorated(UnaryOperator<Runnable> decorator) {
        return Scheduler.builder().workers(1).decorator(decorator).build();
    }

    enum Way {
        EXECUTE,
        SUBMIT_RUNNABLE,
        SUBMIT_CALLABLE,
        SUBMIT_TASK,
        INVOKE,
        INVOKE_ALL,
        TIMED_INVOKE_ALL,
        INVOKE_ANY,
        COMPLETION_SERVICE,
        STAGE,
        NO_DELAY,
        DELAY,
        PERIODIC;

        void submit(Scheduler pool, Runnable job) throws Exception {
            Callable<Boolean> call = () -> {
                job.run();
                return true;
            };
            Task<Boolean> task = Task.of(() -> {
                job.run();
                return true;
            });
            switch (this) {
                case EXECUTE -> pool.execute(job);
                case SUBMIT_RUNNABLE -> pool.submit(job);
                case SUBMIT_CALLABLE -> pool.submit(call);
                case SUBMIT_TASK -> pool.submit(task);
                case INVOKE -> pool.invoke(task);
                case INVOKE_ALL -> pool.invokeAll(List.of(call));
                case TIMED_INVOKE_ALL -> pool.invokeAll(List.of(call), 1, DAYS);
                case INVOKE_ANY -> pool.invokeAny(List.of(call));
                case COMPLETION_SERVICE -> new ExecutorCompletionService<Boolean>(pool).submit(call);
                case STAGE -> CompletableFuture.runAsync(job, pool);
                case NO_DELAY -> pool.schedule(job, 0, MILLISECONDS);
                case DELAY -> pool.schedule(call, 1, MILLISECONDS);
                case PERIODIC -> pool.scheduleAtFixedRate(job, 0, 1, MILLISECONDS);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyJobIsWrappedOnceOnTheThreadThatSubmitsIt(Way way) throws Exception {
        List<Thread> wrappedOn = new CopyOnWriteArrayList<>();
        BlockingQueue<String> seen = new LinkedBlockingQueue<>();
        try (Scheduler pool = decorated(job -> {
            wrappedOn.add(Thread.currentThread());
            return withMdc(job);
        })) {
            MDC.put(KEY, way.name());
            way.submit(pool, () -> seen.add(String.valueOf(MDC.get(KEY))));
            for (int runs = way == Way.PERIODIC ? 3 : 1; runs > 0; runs--) {
                assertThat(seen.take()).isEqualTo(way.name());
            }
        }
        assertThat(wrappedOn).containsExactly(Thread.currentThread());
    }

    @Test
    void aFutureHasItsJobsOutcomeWhateverTheDecoratorDoesWithAFailure() throws Exception {
        List<Throwable> seen = new CopyOnWriteArrayList<>();
        IOException failure = new IOException("of the job");
        Scheduler pool = decorated(job -> () -> {
            try {
                job.run();
            } catch (Throwable thrown) {
                seen.add(thrown);
            }
        });
        try (pool) {
            assertThat(pool.submit(() -> 7).get()).isEqualTo(7);
            Future<?> failed = pool.submit(() -> {
                throw failure;
            });
            assertThatThrownBy(failed::get).cause().isSameAs(failure);
        }
        assertThat(seen).containsExactly(failure);
        assertThat(pool.stats().failed()).isEqualTo(1);
    }

    @Test
    void aBrokenDecoratorStrandsNoWaiterAndTakesNoPlace() {
        try (Scheduler pool = decorated(job -> () -> {})) {
            assertThatThrownBy(pool.submit(() -> 1)::get).hasMessageContaining("without running the job");
            assertThatThrownBy(() -> pool.invoke(new Fib(1))).isInstanceOf(RuntimeException.class);
        }
        try (Scheduler pool = Scheduler.builder()
                .workers(1)
                .maxWaiting(1)
                .decorator(job -> null)
                .build()) {
            for (Way way : Way.values()) {
                assertThatThrownBy(() -> way.submit(pool, () -> {})).hasMessageContaining("decorator returned null");
            }
            assertThat(pool.pool.capacity.left()).isEqualTo(1);
            assertThat(pool.stats().submitted()).isZero();
        }
    }

    @Test
    void cancellationAndShutdownNowSeeTheJobsAsTheyWereSubmitted() throws Exception {
        Scheduler pool = decorated(DecoratorTest::withMdc);
        CountDownLatch started = new CountDownLatch(1);
        Future<?> running = pool.submit(() -> {
            started.countDown();
            Pools.await(new CountDownLatch(1));
        });
        started.await();
        running.cancel(true);
        Pools.occupy(pool);
        Runnable plain = () -> {};
        pool.execute(plain);
        pool.submit(() -> 1).cancel(false);
        List<Object> expected = List.of(plain, pool.submit(() -> 2), pool.schedule(() -> 3, 1, DAYS));
        assertThat(List.<Object>copyOf(pool.shutdownNow())).isEqualTo(expected);
        pool.close();
    }

    @ParameterizedTest
    @EnumSource(names = {"GET", "INVOKE_ALL", "INVOKE_ANY", "BLOCKING_GET"})
    void withoutRunsInPlaceNoJobWipesItsCallersContext(NestedGetTest.Wait wait) throws Exception {
        try (Scheduler pool = Scheduler.builder()
                .workers(2)
                .decorator(DecoratorTest::withMdc)
                .runInPlace(false)
                .build()) {
            MDC.put(KEY, "kept");
            Callable<String> request = () -> {
                wait.on(pool);
                Task<Long> tree = new Fib(5);
                pool.submit(tree);
                tree.join();
                return MDC.get(KEY);
            };
            for (Future<String> each : pool.invokeAll(Collections.nCopies(200, request))) {
                assertThat(each.get()).isEqualTo("kept");
            }
        }
    }

    @Test
    void suchAPoolWaitsWhenNoSpareIsLeft() throws Exception {
        AtomicInteger innerRuns = new AtomicInteger();
        try (Scheduler pool = Scheduler.builder()
                .workers(1)
                .maxSpareThreads(0)
                .runInPlace(false)
                .build()) {
            Future<Integer> outer =
                    pool.submit(() -> pool.submit(innerRuns::incrementAndGet).get());
            assertThatThrownBy(() -> outer.get(300, MILLISECONDS)).isInstanceOf(TimeoutException.class);
            assertThat(innerRuns).hasValue(0);
            pool.resize(2);
            assertThat(outer.get()).isEqualTo(1);
        }
    }

    @Test
    void invokeThrowsWhatTheDecoratorThrewBeforeTheTaskStarted() {
        try (Scheduler pool = decorated(job -> () -> Integer.parseInt("x"))) {
            assertThatThrownBy(() -> pool.invoke(new Fib(3))).isInstanceOf(NumberFormatException.class);
        }
    }
}
