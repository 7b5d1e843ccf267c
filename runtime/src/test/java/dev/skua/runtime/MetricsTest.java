package dev.skua.runtime;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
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
            List<CountDownLatch> releases = List.of(Pools.occupy(pool), Pools.occupy(pool));
            pool.execute(() -> {});
            pool.submit(() -> Integer.parseInt("x"));
            assertThat(registry.get("skua.queue.depth").gauge().value()).isEqualTo(2);
            releases.forEach(CountDownLatch::countDown);
        }
        assertThat(List.of(count("skua.tasks.submitted"), count("skua.tasks.completed"), count("skua.tasks.failed")))
                .containsExactly(4.0, 3.0, 1.0);
        assertThat(count("skua.steal.attempts", "outcome", "success"))
                .isPositive()
                .isEqualTo(count("skua.steal.remote"));
        assertThat(count("skua.tasks.stolen")).isEqualTo((double) pool.stats().tasksStolen());
        assertThat(count("skua.parks")).isPositive();
        assertThat(registry.find("skua.tasks.wait").timer()).isNull();
    }

    @Test
    void timersCountEachJobOnceAndHideFromShutdownNow() throws Exception {
        Scheduler pool = Pools.of(1);
        SchedulerMetrics.of(pool, "test").withTimers().bindTo(registry);
        SchedulerMetrics.of(pool, "test").withTimers().bindTo(registry);
        Pools.occupy(pool);
        Runnable waiting = () -> {};
        pool.execute(waiting);
        Thread.sleep(10);
        assertThat(pool.shutdownNow()).containsExactly(waiting);
        pool.close();
        assertThat(registry.get("skua.tasks.wait").timer().count()).isEqualTo(1);
        assertThat(registry.get("skua.tasks.run").timer().totalTime(TimeUnit.MILLISECONDS))
                .isGreaterThanOrEqualTo(10);
    }
}
