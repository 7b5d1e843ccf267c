package dev.skua.runtime;

import static java.util.concurrent.TimeUnit.DAYS;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.concurrent.TimeUnit.MINUTES;
import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The contract tests also run on the JDK's own executor, to show that they ask for its behaviour. */
@SuppressWarnings("FutureReturnValueIgnored")
class TimerTest {
    private static final String POOLS = "pools";

    static List<ScheduledExecutorService> pools() {
        return List.of(
                new ScheduledThreadPoolExecutor(2),
                Pools.of(2),
                Scheduler.builder()
                        .workers(2)
                        .elastic(true)
                        .policy(StealPolicy.none())
                        .keepAlive(Pools.BRIEF)
                        .build());
    }

    private static void finish(ScheduledExecutorService pool) throws InterruptedException {
        pool.shutdown();
        assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
    }

    @ParameterizedTest
    @MethodSource(POOLS)
    void aJobNeverRunsEarlyAndAnEarlierOneGoesFirst(ScheduledExecutorService pool) throws Exception {
        ScheduledFuture<?> never = pool.schedule(() -> {}, Long.MAX_VALUE, DAYS);
        long start = System.nanoTime();
        ScheduledFuture<Long> soon = pool.schedule(System::nanoTime, 30, MILLISECONDS);
        assertThat(soon.compareTo(never)).isNegative();
        assertThat(pool.schedule(() -> 1, Long.MIN_VALUE, DAYS).get()).isEqualTo(1);
        assertThat(soon.get() - start).isGreaterThanOrEqualTo(MILLISECONDS.toNanos(30));
        assertThat(soon.getDelay(NANOSECONDS)).isNotPositive();
        assertThat(never.getDelay(DAYS)).isGreaterThan(10_000);
        assertThat(never.cancel(false)).isTrue();
        finish(pool);
    }

    @ParameterizedTest
    @MethodSource(POOLS)
    void badArgumentsAreRefused(ScheduledExecutorService pool) throws Exception {
        assertThatThrownBy(() -> pool.scheduleAtFixedRate(() -> {}, 0, 0, DAYS))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> pool.scheduleWithFixedDelay(() -> {}, 0, -1, DAYS))
                .isInstanceOf(IllegalArgumentException.class);
        assertThatThrownBy(() -> pool.schedule((Runnable) null, 0, DAYS)).isInstanceOf(NullPointerException.class);
        assertThatThrownBy(() -> pool.schedule(() -> {}, 0, null)).isInstanceOf(NullPointerException.class);
        finish(pool);
        assertThatThrownBy(() -> pool.schedule(() -> {}, 0, DAYS)).isInstanceOf(RejectedExecutionException.class);
    }

    @ParameterizedTest
    @MethodSource(POOLS)
    void periodicRunsNeverOverlapAndEndWithAFailure(ScheduledExecutorService pool) throws Exception {
        AtomicInteger running = new AtomicInteger();
        AtomicInteger runs = new AtomicInteger();
        RuntimeException failure = new IllegalStateException("the last");
        Runnable job = () -> {
            assertThat(running.incrementAndGet()).isEqualTo(1);
            Pools.spin(100_000);
            running.decrementAndGet();
            if (runs.incrementAndGet() == 200) {
                throw failure;
            }
        };
        assertThatThrownBy(pool.scheduleAtFixedRate(job, 0, 1, NANOSECONDS)::get)
                .cause()
                .isSameAs(failure);
        finish(pool);
        assertThat(runs).hasValue(200);
    }

    @ParameterizedTest
    @MethodSource(POOLS)
    void aRateCountsFromTheStartAndADelayFromTheEnd(ScheduledExecutorService pool) throws Exception {
        Runnable slow = () -> Pools.spin(MILLISECONDS.toNanos(200));
        ScheduledFuture<?> rate = pool.scheduleAtFixedRate(slow, 0, 1, DAYS);
        ScheduledFuture<?> marker = pool.schedule(() -> {}, 1, DAYS);
        ScheduledFuture<?> delay = pool.scheduleWithFixedDelay(slow, 0, 1, DAYS);
        Pools.eventually(() -> rate.getDelay(MINUTES) > 0 && delay.getDelay(MINUTES) > 0);
        assertThat(rate.compareTo(marker)).isNegative();
        long markerDue = marker.getDelay(MILLISECONDS);
        assertThat(delay.getDelay(MILLISECONDS) - markerDue).isGreaterThan(50);
        marker.cancel(false);
        finish(pool);
    }

    @ParameterizedTest
    @MethodSource(POOLS)
    void shutdownKeepsDelayedJobsAndCancelsPeriodicOnes(ScheduledExecutorService pool) throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch release = new CountDownLatch(1);
        Future<?> running = pool.scheduleWithFixedDelay(
                () -> {
                    started.countDown();
                    Pools.await(release);
                },
                0,
                1,
                NANOSECONDS);
        Future<?> waiting = pool.scheduleAtFixedRate(() -> {}, 1, 1, DAYS);
        Future<Integer> delayed = pool.schedule(() -> 1, 100, MILLISECONDS);
        started.await();
        pool.shutdown();
        assertThat(waiting).isCancelled();
        release.countDown();
        finish(pool);
        assertThat(running).isCancelled();
        assertThat(delayed.get()).isEqualTo(1);
    }

    @ParameterizedTest
    @MethodSource(POOLS)
    void shutdownNowReturnsPendingJobsUncancelled(ScheduledExecutorService pool) throws Exception {
        List<Object> pending =
                List.of(pool.schedule(() -> {}, 1, DAYS), pool.scheduleAtFixedRate(() -> {}, 2, 1, DAYS));
        assertThat(List.<Object>copyOf(pool.shutdownNow()))
                .isEqualTo(pending)
                .noneMatch(job -> ((Future<?>) job).isDone());
        finish(pool);
    }

    @ParameterizedTest
    @MethodSource(POOLS)
    void aCancelInterruptsThePeriodicRunAndNoOtherJob(ScheduledExecutorService pool) throws Exception {
        CountDownLatch started = new CountDownLatch(3);
        Future<?> periodic = pool.scheduleAtFixedRate(
                () -> {
                    started.countDown();
                    while (started.getCount() == 0 && !Thread.currentThread().isInterrupted()) {
                        Thread.yield();
                    }
                },
                0,
                1,
                MILLISECONDS);
        started.await();
        assertThat(periodic.cancel(true)).isTrue();

        ScheduledFuture<?> resting = pool.scheduleAtFixedRate(() -> {}, 0, 1, DAYS);
        Pools.eventually(() -> resting.getDelay(MINUTES) > 0);
        CountDownLatch both = new CountDownLatch(1);
        CountDownLatch running = new CountDownLatch(2);
        List<Future<Boolean>> bystanders = Stream.generate(() -> pool.submit(() -> {
                    running.countDown();
                    return both.await(1, MINUTES);
                }))
                .limit(2)
                .toList();
        Pools.await(running);
        resting.cancel(true);
        both.countDown();
        for (Future<Boolean> bystander : bystanders) {
            assertThat(bystander.get()).isTrue();
        }
        finish(pool);
    }

    @Test
    void aJobIsNotOvertakenByOneThatIsSubmittedAfterItsTime() throws Exception {
        try (Scheduler pool = Pools.of(1)) {
            for (int i = 0; i < 2000; i++) {
                long delayNanos = i % 2 * 10_000L;
                AtomicBoolean ran = new AtomicBoolean();
                pool.schedule(() -> ran.set(true), delayNanos, NANOSECONDS);
                Pools.spin(delayNanos);
                assertThat(pool.submit(ran::get).get()).isTrue();
            }
            List<String> order = new CopyOnWriteArrayList<>();
            pool.submit(() -> {
                        pool.schedule(() -> order.add("timer"), 0, NANOSECONDS);
                        return pool.submit(() -> order.add("job"));
                    })
                    .get()
                    .get();
            assertThat(order).containsExactly("timer", "job");
        }
    }

    @Test
    void aShutdownMayCancelTheJobsWhoseTimeHasNotCome() throws Exception {
        Scheduler pool =
                Scheduler.builder().workers(1).runDelayedAfterShutdown(false).build();
        CountDownLatch release = Pools.occupy(pool);
        Future<Integer> due = pool.schedule(() -> 1, 1, NANOSECONDS);
        List<Future<?>> later = List.of(pool.schedule(() -> {}, 1, DAYS), pool.schedule(() -> {}, 2, DAYS));
        pool.shutdown();
        release.countDown();
        pool.close();
        assertThat(later).allMatch(Future::isCancelled);
        assertThat(due.get()).isEqualTo(1);
    }

    @Test
    void aPeriodicJobThatFailsIsLoggedOnceAndNoOtherTimer() {
        Runnable failing = () -> Integer.parseInt("x");
        try (Warnings warnings = new Warnings("ticking")) {
            try (Scheduler pool = Scheduler.builder().name("ticking").build()) {
                assertThatThrownBy(pool.scheduleAtFixedRate(failing, 0, 1, NANOSECONDS)::get)
                        .hasCauseInstanceOf(NumberFormatException.class);
                pool.schedule(failing, 1, NANOSECONDS);
                pool.scheduleAtFixedRate(() -> {}, 0, 1, DAYS);
            }
            assertThat(warnings.messages)
                    .singleElement()
                    .asString()
                    .contains("will not run again", "NumberFormatException");
        }
    }

    @Test
    void cancellingTheLastTimerLetsAPoolThatIsShutDownEnd() throws Exception {
        Scheduler pool = Pools.of(1);
        Future<?> pending = pool.schedule(() -> {}, 1, DAYS);
        pool.shutdown();
        assertThat(pool.awaitTermination(20, MILLISECONDS)).isFalse();
        pending.cancel(false);
        assertThat(pool.awaitTermination(1, MINUTES)).isTrue();
    }

    @Tag("long")
    @Test
    void aCancelJustAsAJobFallsDueLetsThePoolEnd() throws Exception {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 2000; round++) {
            Scheduler pool = Pools.of(1);
            ScheduledFuture<?> timer = pool.schedule(() -> {}, 300_000, NANOSECONDS);
            pool.shutdown();
            Pools.spin(timer.getDelay(NANOSECONDS) + random.nextInt(120_000));
            timer.cancel(false);
            finish(pool);
        }
    }

    @ParameterizedTest
    @MethodSource(POOLS)
    void shutdownAtOnceCancelsAPeriodicJobThatIsDue(ScheduledExecutorService pool) throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        AtomicBoolean stop = new AtomicBoolean();
        IntStream.range(0, 2)
                .forEach(i -> pool.execute(() -> {
                    started.countDown();
                    while (!stop.get()) {
                        Thread.yield();
                    }
                }));
        started.await();
        Future<?> due = pool.scheduleAtFixedRate(() -> {}, 0, 1, DAYS);
        pool.shutdown();
        assertThat(due).isCancelled();
        stop.set(true);
        finish(pool);
    }

    @Tag("long")
    @Test
    void aMillionCancelledTimersLeaveNothing() {
        try (Scheduler pool = Pools.of(1)) {
            WeakReference<?> sample = new WeakReference<>(pool.schedule(() -> {}, 1, MINUTES));
            ((Future<?>) sample.get()).cancel(false);
            IntStream.range(0, 1_000_000)
                    .mapToObj(i -> pool.schedule(() -> {}, 1, DAYS))
                    .toList()
                    .forEach(timer -> timer.cancel(false));
            assertThat(pool.toString()).contains("waiting=0, timers=0, submitted=0");
            Pools.eventually(() -> {
                System.gc();
                return sample.refersTo(null);
            });
        }
    }

    @Test
    void onlyAPoolThatSchedulesHasAThreadForIt() throws Exception {
        List<Thread> threads = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Scheduler.builder()
                .workers(1)
                .threadFactory(Pools.recording(threads))
                .build()) {
            Thread worker = pool.submit(Thread::currentThread).get();
            assertThat(threads).hasSize(1);
            assertThat(pool.schedule(Thread::currentThread, 1, MILLISECONDS).get())
                    .isSameAs(worker);
            assertThat(threads).hasSize(2);
        }
        Pools.eventually(() -> threads.stream().noneMatch(Thread::isAlive));
    }

    @Test
    void jobsThatAreDueKeepTheirOrderAndPassTheBound() {
        List<Integer> order = new CopyOnWriteArrayList<>();
        try (Scheduler pool = Scheduler.builder().workers(1).maxWaiting(1).build()) {
            CountDownLatch release = Pools.occupy(pool);
            IntStream.range(0, 100).forEach(i -> pool.schedule(() -> order.add(i), 1, MILLISECONDS));
            Pools.eventually(() -> pool.stats().waiting() == 100);
            assertThatThrownBy(() -> pool.execute(() -> {})).hasMessageContaining("bound of 1");
            release.countDown();
        }
        assertThat(order).isEqualTo(IntStream.range(0, 100).boxed().toList());
    }

    @Test
    void eachTimerIsRunRejectedOrReturnedOnceWhenAShutdownRacesIt() throws Exception {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 500; round++) {
            Scheduler pool =
                    Scheduler.builder().workers(2).elastic(random.nextBoolean()).build();
            AtomicInteger fates = new AtomicInteger();
            Thread setter = new Thread(() -> IntStream.range(0, 50).forEach(i -> {
                try {
                    pool.schedule(fates::incrementAndGet, i * 2000L, NANOSECONDS);
                } catch (RejectedExecutionException e) {
                    fates.incrementAndGet();
                }
            }));
            setter.start();
            Pools.spin(random.nextInt(500_000));
            fates.addAndGet(random.nextBoolean() ? pool.shutdownNow().size() : 0);
            finish(pool);
            setter.join();
            assertThat(fates).hasValue(50);
        }
    }
}
