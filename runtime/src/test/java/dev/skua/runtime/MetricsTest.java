package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.ExecutorServiceMetrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

@SuppressWarnings("FutureReturnValueIgnored")
class MetricsTest {
    private final MeterRegistry registry = new SimpleMeterRegistry();

    private double count(String name, String... tags) {
        return registry.get(name)
                .tag("name", "test")
                .tags(tags)
                .functionCounter()
                .count();
    }

    @Test
    void metersFollowTheCounts() {
        Scheduler pool = Pools.of(2, StealPolicy.hierarchical(Pools.TWO_NODES));
        SchedulerMetrics.of(pool, "test").bindTo(registry);
        try (pool) {
            CountDownLatch stolen = new CountDownLatch(1);
            pool.invoke(Task.of(() -> {
                Task.of(() -> {
                            stolen.countDown();
                            return 0;
                        })
                        .fork();
                Pools.await(stolen);
                return 0;
            }));
            List<CountDownLatch> releases = List.of(Pools.occupy(pool), Pools.occupy(pool));
            pool.execute(() -> {});
            pool.submit(() -> Integer.parseInt("x"));
            assertThat(registry.get("skua.queue.depth").gauge().value()).isEqualTo(2);
            releases.forEach(CountDownLatch::countDown);
        }
        assertThat(List.of(count("skua.tasks.submitted"), count("skua.tasks.completed"), count("skua.tasks.failed")))
                .containsExactly(5.0, 4.0, 1.0);
        assertThat(count("skua.steal.attempts", "outcome", "success"))
                .isPositive()
                .isEqualTo(count("skua.steal.remote"));
        assertThat(count("skua.tasks.stolen")).isEqualTo((double) pool.stats().tasksStolen());
        assertThat(count("skua.parks")).isPositive();
        assertThat(registry.find("skua.tasks.wait").timer()).isNull();
    }

    @Test
    void theStandardMetersAreThoseOfAThreadPoolExecutor() {
        MeterRegistry stock = new SimpleMeterRegistry();
        ExecutorService peer = ExecutorServiceMetrics.monitor(stock, Executors.newFixedThreadPool(1), "test");
        peer.shutdown();
        try (Scheduler pool = Pools.of(1)) {
            SchedulerMetrics.of(pool, "test").withTimers().bindTo(registry);
        }
        assertThat(stock.getMeters()).isNotEmpty().allSatisfy(meter -> {
            Meter.Id ours = registry.get(meter.getId().getName()).meter().getId();
            assertThat(ours).isEqualTo(meter.getId());
            assertThat(ours.getType()).isEqualTo(meter.getId().getType());
            assertThat(ours.getBaseUnit()).isEqualTo(meter.getId().getBaseUnit());
        });
    }

    @Test
    void gaugesShowThreadsAndQueues() {
        Scheduler pool =
                Scheduler.builder().workers(1).maxSpareThreads(5).maxWaiting(10).build();
        SchedulerMetrics.of(pool, "test").bindTo(registry);
        try (pool) {
            CompletableFuture<Integer> reply = new CompletableFuture<>();
            pool.submit(() -> Scheduler.blocking(reply::join));
            CountDownLatch release = Pools.occupy(pool);
            pool.submit(() -> Integer.parseInt("x"));
            assertThat(Stream.of(
                                    "executor.active",
                                    "executor.pool.size",
                                    "skua.workers.blocked",
                                    "skua.workers.spare",
                                    "executor.queued",
                                    "executor.queue.remaining",
                                    "executor.pool.core",
                                    "executor.pool.max")
                            .map(name -> registry.get(name).gauge().value()))
                    .containsExactly(2.0, 2.0, 1.0, 1.0, 1.0, 9.0, 1.0, 6.0);
            reply.complete(0);
            release.countDown();
        }
        assertThat(count("executor.completed")).isEqualTo(3);
        assertThat(registry.get("executor.pool.size").gauge().value()).isZero();
    }

    @Test
    void metersFollowRejectionsAndAResize() {
        try (Scheduler pool = Scheduler.builder().workers(1).maxSpareThreads(5).build()) {
            SchedulerMetrics.of(pool, "test").bindTo(registry);
            pool.resize(3);
            assertThat(Stream.of("executor.pool.core", "executor.pool.size", "executor.pool.max")
                            .map(name -> registry.get(name).gauge().value()))
                    .containsExactly(3.0, 3.0, 8.0);
            pool.shutdown();
            Pools.ignoringFailure(() -> pool.execute(() -> {}));
            assertThat(count("skua.tasks.rejected")).isEqualTo(1);
        }
    }

    @Test
    void closingABinderRemovesItsMetersAndNoOthers() {
        registry.config().commonTags("region", "north");
        try (Scheduler pool = Pools.of(1)) {
            SchedulerMetrics older = SchedulerMetrics.of(pool, "test").withTimers();
            SchedulerMetrics newer = SchedulerMetrics.of(pool, "test").withTimers();
            older.bindTo(registry);
            newer.bindTo(registry);
            List<Meter> meters = registry.getMeters();
            older.close();
            assertThat(registry.getMeters()).isNotEmpty().containsExactlyInAnyOrderElementsOf(meters);
            assertThat(pool.pool.jobTimers.listener()).isNotNull();
            newer.close();
            assertThat(registry.getMeters()).isEmpty();
            assertThat(pool.pool.jobTimers.listener()).isNull();
        }
    }

    @Test
    void everyRegistryGetsItsTimers() {
        MeterRegistry second = new SimpleMeterRegistry();
        try (Scheduler pool = Pools.of(1)) {
            SchedulerMetrics metrics = SchedulerMetrics.of(pool, "test").withTimers();
            List.of(registry, second).forEach(metrics::bindTo);
            pool.execute(() -> {});
        }
        assertThat(List.of(registry, second))
                .allMatch(each -> each.get("skua.tasks.run").timer().count() == 1);
    }

    @Test
    void aNewPoolTakesOverAnOldNameEvenBehindAFilter() {
        registry.config().commonTags("region", "north");
        for (int jobs : List.of(5, 2)) {
            Scheduler pool = Pools.of(1);
            SchedulerMetrics.of(pool, "test").withTimers().bindTo(registry);
            IntStream.range(0, jobs).forEach(i -> pool.execute(() -> {}));
            pool.close();
            assertThat(count("skua.tasks.completed")).isEqualTo(jobs).isEqualTo((double)
                    pool.stats().completed());
            assertThat(registry.get("executor").timer().count()).isEqualTo(jobs);
        }
        try (Scheduler untimed = Pools.of(1)) {
            SchedulerMetrics.of(untimed, "test").bindTo(registry);
            assertThat(registry.find("executor").timer()).isNull();
        }
    }

    @Test
    void timersCountEachJobOnceAndHideFromShutdownNow() throws Exception {
        Scheduler pool = Pools.of(1);
        SchedulerMetrics.of(pool, "test").withTimers().bindTo(registry);
        SchedulerMetrics.of(pool, "test").withTimers().bindTo(registry);
        Pools.occupy(pool);
        Runnable waiting = () -> {};
        pool.execute(waiting);
        Thread.sleep(10); // The run time that the timer must show.
        assertThat(pool.shutdownNow()).containsExactly(waiting);
        pool.close();
        assertThat(registry.get("skua.tasks.wait").timer().count()).isEqualTo(1);
        assertThat(registry.get("skua.tasks.run").timer().totalTime(TimeUnit.MILLISECONDS))
                .isGreaterThanOrEqualTo(10);
    }
}
