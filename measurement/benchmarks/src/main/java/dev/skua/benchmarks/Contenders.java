package dev.skua.benchmarks;

import cats.effect.unsafe.IORuntime;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.SchedulerMetrics;
import dev.skua.runtime.StealPolicy;
import dev.skua.runtime.Topology;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadFactory;
import kotlinx.coroutines.Dispatchers;
import kotlinx.coroutines.ExecutorsKt;
import org.jboss.threads.EnhancedQueueExecutor;

/**
 * Names and starts the pools that the benchmarks compare. Each has an unbounded queue and a fixed size, except those of
 * {@link #GROWING}, which can add threads.
 */
final class Contenders {
    static final String SKUA = "skua";

    /** A second Skua pool with the same settings. Its true ratio is 1, so any difference is measurement error. */
    static final String CONTROL = "control";

    static final String WORTH_FORKING = "worthForking";
    static final String LAMBDAS = "lambdas";
    static final String FORK_JOIN = "ForkJoinPool";
    static final String FORK_JOIN_ASYNC = "ForkJoinPool-async";
    static final String FORK_JOIN_CUTOFF = "ForkJoinPool-cutoff";
    static final String THREAD_POOL = "ThreadPoolExecutor";
    static final String CACHED = "CachedThreadPool";
    static final String ENHANCED_QUEUE = "EnhancedQueueExecutor";
    static final String CATS_EFFECT = "CatsEffect";
    static final String KOTLIN = "Kotlin";
    static final String VIRTUAL_THREADS = "VirtualThreads";
    static final String SEQUENTIAL = "sequential";

    /** The pools for benchmarks of plain jobs, which do not fork. */
    static final List<String> EXECUTORS = List.of(
            SKUA,
            CONTROL,
            FORK_JOIN,
            FORK_JOIN_ASYNC,
            THREAD_POOL,
            ENHANCED_QUEUE,
            CATS_EFFECT,
            KOTLIN,
            VIRTUAL_THREADS);

    /** The pools for fork/join benchmarks. ForkJoinPool runs in its default mode, which is meant for such work. */
    static final List<String> FORKERS = List.of(SKUA, CONTROL, FORK_JOIN);

    /** The pools that start more threads when jobs block. */
    static final List<String> GROWING = List.of(SKUA, CACHED, VIRTUAL_THREADS);

    private static final int FIRST_WITH_VIRTUAL_THREADS = 21;
    private static final MeterRegistry REGISTRY = new SimpleMeterRegistry();

    private Contenders() {}

    /** Whether the named pool is a <em>peer</em>: another project's pool, not a variant of Skua or a baseline. */
    static boolean isPeer(String name) {
        return name.equals(FORK_JOIN_CUTOFF)
                || name.equals(CACHED)
                || (EXECUTORS.contains(name) && !name.equals(SKUA) && !name.equals(CONTROL));
    }

    static boolean isAvailable(String name) {
        return !name.equals(VIRTUAL_THREADS) || Runtime.version().feature() >= FIRST_WITH_VIRTUAL_THREADS;
    }

    /**
     * Starts the named pool. Kotlin's dispatcher and the scheduler of virtual threads exist once per JVM, so they keep
     * the size that they are first given.
     */
    static Entrant start(String name, int workers, boolean elastic) {
        return switch (name) {
            case FORK_JOIN, FORK_JOIN_CUTOFF, FORK_JOIN_ASYNC ->
                of(
                        name,
                        new ForkJoinPool(
                                workers,
                                ForkJoinPool.defaultForkJoinWorkerThreadFactory,
                                null,
                                name.equals(FORK_JOIN_ASYNC)));
            case THREAD_POOL, SEQUENTIAL -> of(name, Executors.newFixedThreadPool(workers));
            case CACHED -> of(name, Executors.newCachedThreadPool());
            case ENHANCED_QUEUE ->
                of(
                        name,
                        new EnhancedQueueExecutor.Builder()
                                .setCorePoolSize(workers)
                                .setMaximumPoolSize(workers)
                                .setQueueLimited(false)
                                .setRegisterMBean(false)
                                .build());
            case CATS_EFFECT -> catsEffect(workers);
            case KOTLIN -> kotlin(workers);
            case VIRTUAL_THREADS -> virtualThreads(workers);
            default -> of(name, skua(name, workers, elastic || name.equals("elastic")));
        };
    }

    private static Entrant of(String name, ExecutorService service) {
        return new Entrant(name, service, service::shutdownNow);
    }

    private static Entrant catsEffect(int workers) {
        var started = IORuntime.createWorkStealingComputeThreadPool(
                workers,
                IORuntime.createWorkStealingComputeThreadPool$default$2(),
                IORuntime.createWorkStealingComputeThreadPool$default$3(),
                IORuntime.createWorkStealingComputeThreadPool$default$4(),
                IORuntime.createWorkStealingComputeThreadPool$default$5(),
                IORuntime.createWorkStealingComputeThreadPool$default$6(),
                IORuntime.createWorkStealingComputeThreadPool$default$7(),
                IORuntime.createWorkStealingComputeThreadPool$default$8(),
                IORuntime.createWorkStealingComputeThreadPool$default$9());
        return new Entrant(CATS_EFFECT, (Executor) started._1(), started._3()::apply);
    }

    private static Entrant kotlin(int workers) {
        System.setProperty("kotlinx.coroutines.scheduler.core.pool.size", Integer.toString(workers));
        return new Entrant(KOTLIN, ExecutorsKt.asExecutor(Dispatchers.getDefault()), () -> {});
    }

    /** Starts a virtual thread for each job. Unlike the JDK's thread-per-task executor, it does not track them. */
    private static Entrant virtualThreads(int workers) {
        System.setProperty("jdk.virtualThreadScheduler.parallelism", Integer.toString(workers));
        try {
            Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
            ThreadFactory factory = (ThreadFactory) Class.forName("java.lang.Thread$Builder")
                    .getMethod("factory")
                    .invoke(builder);
            return new Entrant(VIRTUAL_THREADS, job -> factory.newThread(job).start(), () -> {});
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("this JVM has no virtual threads", e);
        }
    }

    private static Scheduler skua(String name, int workers, boolean elastic) {
        StealPolicy policy =
                switch (name) {
                    case SKUA, CONTROL, WORTH_FORKING, LAMBDAS, "elastic", "counters", "timers" ->
                        StealPolicy.stealHalf();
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
                .elastic(elastic)
                .build();
        if (name.equals("counters") || name.equals("timers")) {
            SchedulerMetrics metrics = SchedulerMetrics.of(scheduler, name);
            (name.equals("timers") ? metrics.withTimers() : metrics).bindTo(REGISTRY);
        }
        return scheduler;
    }
}
