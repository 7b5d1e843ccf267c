package dev.skua.benchmarks;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** Fork/join computations that do real work, such as sorting and searching; see {@link Problems}. */
public class Applications extends Contest {
    @Param("2")
    public int workers;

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
        final int[] shuffled = new SplittableRandom(1).ints(1 << 17).toArray();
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

    private static long solve(Entrant entrant, Problem problem) throws InterruptedException, ExecutionException {
        return entrant.compute(() -> new Problem.OnSkua(problem, null), () -> new Problem.OnPeer(problem, null));
    }

    @Benchmark
    public void queens() throws Exception {
        race(Contenders.FORKERS, Problems.Queens.ANSWER, entrant -> solve(entrant, new Problems.Queens(0, 0, 0)));
    }

    @Benchmark
    public void randomTree(Tree tree) throws Exception {
        race(Contenders.FORKERS, tree.nodes, entrant -> solve(entrant, tree.root));
    }

    @Benchmark
    public void mergeSort(Numbers numbers) throws Exception {
        race(Contenders.FORKERS, -1, entrant -> {
            int[] into = numbers.shuffled.clone();
            solve(entrant, new Problems.MergeSort(into, numbers.shuffled.clone(), 0, into.length));
            return Arrays.mismatch(into, numbers.sorted);
        });
    }

    @Benchmark
    public void matrixProduct(Matrices matrices) throws Exception {
        race(Contenders.FORKERS, matrices.checksum, entrant -> solve(entrant, matrices.product));
    }
}
