package dev.skua.benchmarks;

import dev.skua.runtime.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** Common ways to use the JDK's pools: {@code invokeAll}, parallel loops, futures and chains of async stages. */
public class Everyday extends Contest {
    private static final int FUTURES = 20_000;
    private static final int PIPELINES = 200;
    private static final int STAGES = 100;
    private static final int ROUND_TRIPS = 200;
    private static final int REQUESTS = 10_000;

    /**
     * The pools for {@link #nestedGet}. A pool whose workers only block in {@code get} would deadlock once all of them
     * wait.
     */
    private static final List<String> NESTERS =
            List.of(Contenders.SKUA, Contenders.CONTROL, Contenders.FORK_JOIN, Contenders.VIRTUAL_THREADS);

    @Param("2")
    public int workers;

    private final double[] roots = new double[1 << 20];

    private void tree(Problem root, long answer, Shapes.Style style) throws Exception {
        race(
                Contenders.FORKERS,
                answer,
                entrant -> entrant.compute(() -> new Shapes.OnSkua(root, style), () -> new Shapes.OnPeer(root, style)));
    }

    @Benchmark
    public void invokeList() throws Exception {
        tree(new Problems.Queens(0, 0, 0), Problems.Queens.ANSWER, Shapes.Style.INVOKE_LIST);
    }

    @Benchmark
    public void invokePair() throws Exception {
        tree(new Problems.Fan(2, 16), 1 << 16, Shapes.Style.INVOKE_PAIR);
    }

    @Benchmark
    public void joinInForkOrder() throws Exception {
        tree(new Problems.Fan(7, 6), 117_649, Shapes.Style.JOIN_IN_FORK_ORDER);
    }

    @Benchmark
    public void longLoop() throws Exception {
        loops(1, roots.length);
    }

    @Benchmark
    public void shortLoops() throws Exception {
        loops(100, 10_000);
    }

    /** Times {@code count} parallel loops. Skua runs each with {@code forEach}, ForkJoinPool as a parallel stream. */
    private void loops(int count, int length) throws Exception {
        IntConsumer body = i -> roots[i] = Math.sqrt(i);
        race(Contenders.FORKERS, (long) Math.sqrt(length - 1), entrant -> {
            roots[length - 1] = 0;
            for (int loop = 0; loop < count; loop++) {
                if (entrant.executor() instanceof Scheduler scheduler) {
                    scheduler.forEach(0, length, body);
                } else {
                    entrant.onWorker(() -> {
                        IntStream.range(0, length).parallel().forEach(body);
                        return 0L;
                    });
                }
            }
            return (long) roots[length - 1];
        });
    }

    /** Submits all the jobs first, then waits for each one's future. */
    @Benchmark
    public void futures() throws Exception {
        race(Contenders.EXECUTORS, FUTURES, entrant -> {
            List<Future<Integer>> all = new ArrayList<>(FUTURES);
            for (int i = 0; i < FUTURES; i++) {
                all.add(entrant.submit(() -> 1));
            }
            return sum(all);
        });
    }

    /** Each request submits a job and waits for it. */
    @Benchmark
    public void nestedGet() throws Exception {
        race(NESTERS, REQUESTS, entrant -> {
            List<Future<Integer>> all = new ArrayList<>(REQUESTS);
            for (int i = 0; i < REQUESTS; i++) {
                all.add(entrant.submit(() -> entrant.submit(() -> 1).get()));
            }
            return sum(all);
        });
    }

    private static long sum(List<? extends Future<Integer>> futures) throws Exception {
        long sum = 0;
        for (Future<Integer> future : futures) {
            sum += future.get();
        }
        return sum;
    }

    @Benchmark
    public void stages() throws Exception {
        race(Contenders.EXECUTORS, (long) PIPELINES * STAGES, entrant -> {
            List<CompletableFuture<Integer>> ends = new ArrayList<>();
            while (ends.size() < PIPELINES) {
                CompletableFuture<Integer> end = CompletableFuture.supplyAsync(() -> 1, entrant.executor());
                for (int stage = 1; stage < STAGES; stage++) {
                    end = end.thenApplyAsync(count -> count + 1, entrant.executor());
                }
                ends.add(end);
            }
            return sum(ends);
        });
    }

    /** A thread outside the pool submits a job and waits for its result before it submits the next. */
    @Benchmark
    public void roundTrips() throws Exception {
        race(Contenders.EXECUTORS, ROUND_TRIPS, entrant -> {
            long sum = 0;
            for (int i = 0; i < ROUND_TRIPS; i++) {
                sum += entrant.submit(() -> 1).get();
            }
            return sum;
        });
    }
}
