package dev.skua.benchmarks;

import dev.skua.runtime.Parallel;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Task;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/**
 * Compares Skua's splitting on demand with sequential code, and with ForkJoinPool with and without a cutoff. A
 * <em>cutoff</em> is a problem size below which a recursion stops forking; Skua's versions have none.
 */
public class OnDemand extends Contest {
    private static final int FIB = 32;
    private static final long FIB_ANSWER = 2_178_309;

    @Param({"1", "2"})
    public int workers;

    /**
     * ForkJoinPool's versions stop forking at about this many steps. Its documentation puts that near the top of the
     * useful range for one task.
     */
    private static final int CUTOFF = Integer.getInteger("cutoff", 1 << 14);

    /** Times each pool on its own version of a computation, started on a worker. The control runs Skua's version. */
    private void race(long answer, Map<String, ToLongFunction<Executor>> versions) throws Exception {
        List<String> names = Stream.concat(versions.keySet().stream(), Stream.of(Contenders.CONTROL))
                .sorted()
                .toList();
        race(names, answer, entrant -> {
            ToLongFunction<Executor> version =
                    Objects.requireNonNull(versions.getOrDefault(entrant.name(), versions.get(Contenders.SKUA)));
            return entrant.onWorker(() -> version.applyAsLong(entrant.executor()));
        });
    }

    /** A ForkJoinPool task made from a lambda, for the usual pattern: fork one half, compute the other. */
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
    public void fib() throws Exception {
        race(
                FIB_ANSWER,
                Map.of(
                        Contenders.SKUA,
                        pool -> fibOfJoins(FIB),
                        Contenders.LAMBDAS,
                        pool -> fibOfLambdas(FIB),
                        Contenders.WORTH_FORKING,
                        pool -> fibOnDemand(FIB),
                        Contenders.FORK_JOIN,
                        pool -> new Recursions.PeerFib(FIB).invoke(),
                        Contenders.FORK_JOIN_CUTOFF,
                        pool -> fibWithCutoff(FIB),
                        Contenders.SEQUENTIAL,
                        pool -> Recursions.fib(FIB)));
    }

    private static long fibOfJoins(long n) {
        return n < 2 ? n : Parallel.joinLong(OnDemand::fibOfJoins, n - 1, n - 2, Long::sum);
    }

    private static long fibOfLambdas(int n) {
        return n < 2 ? n : Parallel.joinLong(() -> fibOfLambdas(n - 1), () -> fibOfLambdas(n - 2), Long::sum);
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

    /** A node of a random binary tree. Only the version with a cutoff reads {@code size}, the subtree's node count. */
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
    public void treeSum(Tree tree) throws Exception {
        race(
                Tree.SIZE * (Tree.SIZE - 1L) / 2,
                Map.of(
                        Contenders.SKUA,
                        pool -> sumOfJoins(tree.root),
                        Contenders.LAMBDAS,
                        pool -> sumOfLambdas(tree.root),
                        Contenders.WORTH_FORKING,
                        pool -> sumOnDemand(tree.root),
                        Contenders.FORK_JOIN_CUTOFF,
                        pool -> sumWithCutoff(tree.root),
                        Contenders.SEQUENTIAL,
                        pool -> sum(tree.root)));
    }

    @SuppressWarnings("NullAway") // NullAway does not see that the join's type argument may be nullable.
    private static long sumOfJoins(@Nullable Node node) {
        return node == null
                ? 0
                : node.value() + Parallel.joinToLong(OnDemand::sumOfJoins, node.left(), node.right(), Long::sum);
    }

    private static long sumOfLambdas(@Nullable Node node) {
        return node == null
                ? 0
                : node.value()
                        + Parallel.joinLong(
                                () -> sumOfLambdas(node.left()), () -> sumOfLambdas(node.right()), Long::sum);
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
    public void rangeSum(Range range) throws Exception {
        int size = range.values.length;
        race(
                range.squares,
                Map.of(
                        Contenders.SKUA, pool -> ((Scheduler) pool).reduce(0, size, range::sum, Long::sum),
                        Contenders.FORK_JOIN_CUTOFF, pool -> range.sumWithCutoff(0, size),
                        Contenders.SEQUENTIAL, pool -> range.sum(0, size)));
    }
}
