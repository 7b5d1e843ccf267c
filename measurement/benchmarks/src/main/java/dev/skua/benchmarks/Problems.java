package dev.skua.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The computations of {@link Applications} and {@link Everyday}. Sorting and matrix multiplication stop dividing at the
 * sizes that a user would choose; the searches have no such cutoff.
 */
@SuppressWarnings("ArrayRecordComponent")
final class Problems {
    private Problems() {}

    /** The ways to finish placing 11 queens, given the columns and diagonals under attack in the next row. */
    record Queens(int columns, int rising, int falling) implements Problem {
        static final long ANSWER = 2680;

        private static final int ALL = (1 << 11) - 1;

        @Override
        public List<Queens> divide() {
            int free = ALL & ~(columns | rising | falling);
            if (free == 0) {
                return List.of();
            }
            List<Queens> next = new ArrayList<>(Integer.bitCount(free));
            for (; free != 0; free &= free - 1) {
                int queen = free & -free;
                next.add(new Queens(columns | queen, (rising | queen) << 1, (falling | queen) >> 1));
            }
            return next;
        }

        @Override
        public long conquer(long sum) {
            return columns == ALL ? 1 : sum;
        }
    }

    /** Counts the leaves of a full tree. */
    record Fan(int width, int depth) implements Problem {
        @Override
        public List<Fan> divide() {
            return depth == 0 ? List.of() : Collections.nCopies(width, new Fan(width, depth - 1));
        }

        @Override
        public long conquer(long sum) {
            return depth == 0 ? 1 : sum;
        }
    }

    /**
     * Counts the nodes of a random tree like that of the Unbalanced Tree Search benchmark (Olivier and others): most
     * nodes are leaves, and a few subtrees are huge.
     */
    record RandomTree(long seed, boolean root) implements Problem {
        private static final int ROOT_CHILDREN = 2000;
        private static final int CHILDREN = 8;

        /**
         * The chance that a node other than the root has children. At just under 1 in 8, a node has slightly less than
         * one child on average, so the tree is finite but can be very large.
         */
        private static final double FERTILE = 0.1240;

        @Override
        public List<RandomTree> divide() {
            SplittableRandom random = new SplittableRandom(seed);
            if (!root && random.nextDouble() >= FERTILE) {
                return List.of();
            }
            RandomTree[] children = new RandomTree[root ? ROOT_CHILDREN : CHILDREN];
            for (int i = 0; i < children.length; i++) {
                children[i] = new RandomTree(random.nextLong(), false);
            }
            return Arrays.asList(children);
        }

        @Override
        public long conquer(long sum) {
            return 1 + sum;
        }
    }

    /** Sorts a part of {@code into}, which starts equal to {@code spare}; the two swap roles at each level. */
    @SuppressWarnings("ArgumentSelectionDefectChecker")
    record MergeSort(int[] into, int[] spare, int from, int to) implements Problem {
        private static final int LEAF = 64;

        @Override
        public List<MergeSort> divide() {
            int middle = (from + to) >>> 1;
            return to - from <= LEAF
                    ? List.of()
                    : List.of(new MergeSort(spare, into, from, middle), new MergeSort(spare, into, middle, to));
        }

        @Override
        public long conquer(long sum) {
            if (to - from <= LEAF) {
                Arrays.sort(into, from, to);
                return (long) to - from;
            }
            int middle = (from + to) >>> 1;
            for (int i = from, left = from, right = middle; i < to; i++) {
                into[i] =
                        right == to || (left < middle && spare[left] <= spare[right]) ? spare[left++] : spare[right++];
            }
            return sum;
        }
    }

    /** Computes rows of a product, and answers with a checksum of them. */
    record Product(int[][] left, int[][] right, int from, int to) implements Problem {
        @Override
        public List<Product> divide() {
            int middle = (from + to) >>> 1;
            return to - from == 1
                    ? List.of()
                    : List.of(new Product(left, right, from, middle), new Product(left, right, middle, to));
        }

        @Override
        public long conquer(long sum) {
            return to - from == 1 ? row(left[from], right) : sum;
        }

        private static long row(int[] factors, int[][] right) {
            int[] row = new int[right[0].length];
            for (int k = 0; k < factors.length; k++) {
                addScaled(row, factors[k], right[k]);
            }
            return Arrays.hashCode(row);
        }

        private static void addScaled(int[] row, int factor, int[] term) {
            for (int j = 0; j < row.length; j++) {
                row[j] += factor * term[j];
            }
        }
    }
}
