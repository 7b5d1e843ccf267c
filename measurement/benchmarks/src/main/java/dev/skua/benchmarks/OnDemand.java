package dev.skua.benchmarks;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Task;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Splitting on demand with no cutoff, beside plain sequential code and ForkJoinPool with a cutoff. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS)
public class OnDemand extends PoolBenchmark {
    @Param({Contenders.SKUA, Contenders.FORK_JOIN_CUTOFF, Contenders.SEQUENTIAL})
    public String pool = Contenders.SKUA;

    @Param({"1", "2"})
    public int workers;

    /** ForkJoinPool's leaves are about this many steps, which its documentation puts at the top of the useful range. */
    private static final int CUTOFF = Integer.getInteger("cutoff", 1 << 14);

    @Override
    ExecutorService start() {
        return Contenders.start(pool, workers);
    }

    private long run(Supplier<Long> skua, Supplier<RecursiveTask<Long>> withCutoff, Callable<Long> sequential) {
        return pool.equals(Contenders.SEQUENTIAL) ? onWorker(sequential) : compute(() -> Task.of(skua), withCutoff);
    }

    /** ForkJoinPool's usual pair: fork one half, compute the other. */
    private static final class Split extends RecursiveTask<Long> {
        private final Supplier<Long> body;

        Split(Supplier<Long> body) {
            this.body = body;
        }

        @Override
        protected Long compute() {
            return body.get();
        }
    }

    @Benchmark
    public long fib() {
        int n = Recursions.FIB;
        return Answer.check(
                Recursions.FIB_ANSWER,
                run(() -> fibOnDemand(n), () -> new Split(() -> fibWithCutoff(n)), () -> Recursions.fib(n)));
    }

    private static long fibOnDemand(int n) {
        if (n < 2) {
            return n;
        }
        if (!Task.worthForking()) {
            return fibOnDemand(n - 1) + fibOnDemand(n - 2);
        }
        Task<Long> left = Task.of(() -> fibOnDemand(n - 1)).fork();
        return fibOnDemand(n - 2) + left.join();
    }

    private static long fibWithCutoff(int n) {
        if (Math.pow(1.618, n) <= CUTOFF) {
            return Recursions.fib(n);
        }
        ForkJoinTask<Long> left = new Split(() -> fibWithCutoff(n - 1)).fork();
        return fibWithCutoff(n - 2) + left.join();
    }

    /** A node of a random binary tree. Only the cutoff reads the size. */
    record Node(
            int value,
            int size,
            @Nullable Node left,
            @Nullable Node right) {
        static @Nullable Node grow(int first, int size, SplittableRandom random) {
            if (size == 0) {
                return null;
            }
            int lower = random.nextInt(size);
            return new Node(
                    first + lower, size, grow(first, lower, random), grow(first + lower + 1, size - lower - 1, random));
        }
    }

    @State(Scope.Benchmark)
    public static class Tree {
        static final int SIZE = 1 << 20;

        final @Nullable Node root = Node.grow(0, SIZE, new SplittableRandom(1));
    }

    @Benchmark
    public long treeSum(Tree tree) {
        return Answer.check(
                Tree.SIZE * (Tree.SIZE - 1L) / 2,
                run(
                        () -> sumOnDemand(tree.root),
                        () -> new Split(() -> sumWithCutoff(tree.root)),
                        () -> sum(tree.root)));
    }

    private static long sum(@Nullable Node node) {
        return node == null ? 0 : node.value() + sum(node.left()) + sum(node.right());
    }

    private static long sumOnDemand(@Nullable Node node) {
        if (node == null) {
            return 0;
        }
        if (!Task.worthForking()) {
            return node.value() + sumOnDemand(node.left()) + sumOnDemand(node.right());
        }
        Task<Long> right = Task.of(() -> sumOnDemand(node.right())).fork();
        return node.value() + sumOnDemand(node.left()) + right.join();
    }

    private static long sumWithCutoff(@Nullable Node node) {
        if (node == null || node.size() <= CUTOFF) {
            return sum(node);
        }
        ForkJoinTask<Long> right = new Split(() -> sumWithCutoff(node.right())).fork();
        return node.value() + sumWithCutoff(node.left()) + right.join();
    }

    @State(Scope.Benchmark)
    public static class Range {
        final int[] values = new SplittableRandom(1).ints(1 << 22, 0, 1000).toArray();
        final long squares =
                Arrays.stream(values).mapToLong(value -> (long) value * value).sum();

        long sum(int from, int to) {
            long sum = 0;
            for (int i = from; i < to; i++) {
                sum += (long) values[i] * values[i];
            }
            return sum;
        }

        long sumWithCutoff(int from, int to) {
            if (to - from <= CUTOFF) {
                return sum(from, to);
            }
            int middle = (from + to) >>> 1;
            ForkJoinTask<Long> upper = new Split(() -> sumWithCutoff(middle, to)).fork();
            return sumWithCutoff(from, middle) + upper.join();
        }
    }

    @Benchmark
    public long rangeSum(Range range) {
        int size = range.values.length;
        return Answer.check(
                range.squares,
                run(
                        () -> ((Scheduler) executor).reduce(0, size, range::sum, Long::sum),
                        () -> new Split(() -> range.sumWithCutoff(0, size)),
                        () -> range.sum(0, size)));
    }
}
