package dev.skua.benchmarks;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** Trees of tasks, against ForkJoinPool in its default mode, which is the one meant for them. */
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Warmup(iterations = 3, time = 500, timeUnit = TimeUnit.MILLISECONDS) // Recursions take long to compile.
public class ForkJoin extends PoolBenchmark {
    @Param({Contenders.SKUA, Contenders.FORK_JOIN})
    public String pool = Contenders.SKUA;

    @Param({"1", "2"})
    public int workers;

    @Override
    ExecutorService start() {
        return Contenders.start(pool, workers);
    }

    @State(Scope.Benchmark)
    public static class Tree {
        final Problem root = new Problems.RandomTree(1, true);
        final long nodes = count(root);

        private static long count(Problem node) {
            long nodes = 1;
            for (Problem child : node.divide()) {
                nodes += count(child);
            }
            return nodes;
        }
    }

    @State(Scope.Benchmark)
    public static class Numbers {
        final int[] shuffled = new SplittableRandom(1).ints(1 << 18).toArray();
        final int[] sorted = Arrays.stream(shuffled).sorted().toArray();
    }

    @State(Scope.Benchmark)
    public static class Matrices {
        private static final int SIZE = 384;

        final Problem product = new Problems.Product(matrix(1), matrix(2), 0, SIZE);
        final long checksum = Problem.solveSequentially(product);

        private static int[][] matrix(long seed) {
            SplittableRandom random = new SplittableRandom(seed);
            return Stream.generate(() -> random.ints(SIZE, -99, 100).toArray())
                    .limit(SIZE)
                    .toArray(int[][]::new);
        }
    }

    private long solve(Problem problem) {
        return compute(() -> new Problem.OnSkua(problem, null), () -> new Problem.OnPeer(problem, null));
    }

    @Benchmark
    public long fib() {
        return Answer.check(
                Recursions.FIB_ANSWER,
                compute(() -> new Recursions.SkuaFib(Recursions.FIB), () -> new Recursions.PeerFib(Recursions.FIB)));
    }

    @Benchmark
    public long skynet() {
        return Answer.check(
                499_999_500_000L,
                compute(() -> new Recursions.SkuaSkynet(0, 1_000_000), () -> new Recursions.PeerSkynet(0, 1_000_000)));
    }

    @Benchmark
    public long queens() {
        return Answer.check(14_200, solve(new Problems.Queens(0, 0, 0)));
    }

    @Benchmark
    public long randomTree(Tree tree) {
        return Answer.check(tree.nodes, solve(tree.root));
    }

    @Benchmark
    public long mergeSort(Numbers numbers) {
        int[] into = numbers.shuffled.clone();
        solve(new Problems.MergeSort(into, numbers.shuffled.clone(), 0, into.length));
        return Answer.check(-1, Arrays.mismatch(into, numbers.sorted));
    }

    @Benchmark
    public long matrixProduct(Matrices matrices) {
        return Answer.check(matrices.checksum, solve(matrices.product));
    }
}
