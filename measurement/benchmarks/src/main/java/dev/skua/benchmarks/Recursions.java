package dev.skua.benchmarks;

import dev.skua.runtime.Task;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.RecursiveTask;

/** The finest-grained recursions, each written the same way for Skua and for ForkJoinPool. */
final class Recursions {
    static final int FIB = 26;
    static final long FIB_ANSWER = 121_393;

    private Recursions() {}

    static long fib(int n) {
        return n < 2 ? n : fib(n - 1) + fib(n - 2);
    }

    static final class SkuaFib extends Task<Long> {
        private final int n;

        SkuaFib(int n) {
            this.n = n;
        }

        @Override
        protected Long compute() {
            if (n < 2) {
                return (long) n;
            }
            Task<Long> left = new SkuaFib(n - 1).fork();
            return new SkuaFib(n - 2).compute() + left.join();
        }
    }

    static final class PeerFib extends RecursiveTask<Long> {
        private final int n;

        PeerFib(int n) {
            this.n = n;
        }

        @Override
        protected Long compute() {
            if (n < 2) {
                return (long) n;
            }
            ForkJoinTask<Long> left = new PeerFib(n - 1).fork();
            return new PeerFib(n - 2).compute() + left.join();
        }
    }

    /** The Skynet benchmark: sums {@code size} consecutive numbers from {@code first}, with ten children per task. */
    static final class SkuaSkynet extends Task<Long> {
        private final int first;
        private final int size;

        SkuaSkynet(int first, int size) {
            this.first = first;
            this.size = size;
        }

        @Override
        protected Long compute() {
            if (size == 1) {
                return (long) first;
            }
            SkuaSkynet[] children = new SkuaSkynet[9];
            for (int i = 0; i < 9; i++) {
                children[i] = new SkuaSkynet(first + (i + 1) * (size / 10), size / 10);
                children[i].fork();
            }
            long sum = new SkuaSkynet(first, size / 10).compute();
            for (int i = 8; i >= 0; i--) {
                sum += children[i].join();
            }
            return sum;
        }
    }

    static final class PeerSkynet extends RecursiveTask<Long> {
        private final int first;
        private final int size;

        PeerSkynet(int first, int size) {
            this.first = first;
            this.size = size;
        }

        @Override
        protected Long compute() {
            if (size == 1) {
                return (long) first;
            }
            PeerSkynet[] children = new PeerSkynet[9];
            for (int i = 0; i < 9; i++) {
                children[i] = new PeerSkynet(first + (i + 1) * (size / 10), size / 10);
                ForkJoinTask<Long> unused = children[i].fork();
            }
            long sum = new PeerSkynet(first, size / 10).compute();
            for (int i = 8; i >= 0; i--) {
                sum += children[i].join();
            }
            return sum;
        }
    }
}
