package dev.skua.runtime;

final class Fib extends Task<Long> {
    private final int n;

    Fib(int n) {
        this.n = n;
    }

    @Override
    protected Long compute() {
        if (n < 2) {
            return (long) n;
        }
        Task<Long> left = new Fib(n - 1).fork();
        return new Fib(n - 2).compute() + left.join();
    }
}
