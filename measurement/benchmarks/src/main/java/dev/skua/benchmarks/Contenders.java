package dev.skua.benchmarks;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.SchedulerMetrics;
import dev.skua.runtime.StealPolicy;
import dev.skua.runtime.Topology;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import org.jboss.threads.EnhancedQueueExecutor;

/** The pools, by the names that the parameter {@code pool} takes. Each has a fixed size and an unbounded queue. */
final class Contenders {
    static final String SKUA = "skua";
    static final String FORK_JOIN = "ForkJoinPool";
    static final String FORK_JOIN_ASYNC = "ForkJoinPool-async";
    static final String FORK_JOIN_CUTOFF = "ForkJoinPool-cutoff";
    static final String THREAD_POOL = "ThreadPoolExecutor";
    static final String ENHANCED_QUEUE = "EnhancedQueueExecutor";
    static final String SEQUENTIAL = "sequential";

    private static final MeterRegistry REGISTRY = new SimpleMeterRegistry();

    private Contenders() {}

    static ExecutorService start(String name, int workers) {
        return switch (name) {
            case FORK_JOIN, FORK_JOIN_CUTOFF, FORK_JOIN_ASYNC ->
                new ForkJoinPool(
                        workers, ForkJoinPool.defaultForkJoinWorkerThreadFactory, null, name.equals(FORK_JOIN_ASYNC));
            case THREAD_POOL, SEQUENTIAL -> Executors.newFixedThreadPool(workers);
            case ENHANCED_QUEUE ->
                new EnhancedQueueExecutor.Builder()
                        .setCorePoolSize(workers)
                        .setMaximumPoolSize(workers)
                        .setQueueLimited(false)
                        .setRegisterMBean(false)
                        .build();
            default -> skua(name, workers);
        };
    }

    private static Scheduler skua(String name, int workers) {
        StealPolicy policy =
                switch (name) {
                    case SKUA, "elastic", "counters", "timers" -> StealPolicy.stealHalf();
                    case "steal-one" -> StealPolicy.stealOne();
                    case "threshold" -> StealPolicy.threshold(4);
                    case "hierarchical" ->
                        StealPolicy.hierarchical(Topology.of(new int[][] {{0}, {1}}, new int[][] {{10, 21}, {21, 10}}));
                    case "none" -> StealPolicy.none();
                    default -> throw new IllegalArgumentException("unknown pool '" + name + "'");
                };
        Scheduler scheduler = Scheduler.builder()
                .workers(workers)
                .policy(policy)
                .elastic(name.equals("elastic"))
                .build();
        if (name.equals("counters") || name.equals("timers")) {
            SchedulerMetrics metrics = SchedulerMetrics.of(scheduler, name);
            (name.equals("timers") ? metrics.withTimers() : metrics).bindTo(REGISTRY);
        }
        return scheduler;
    }
}
