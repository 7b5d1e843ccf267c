package dev.skua.benchmarks;

/** Stops a benchmark that computes the wrong thing. */
final class Answer {
    private Answer() {}

    static long check(long expected, long actual) {
        if (actual != expected) {
            throw new IllegalStateException("expected " + expected + " but got " + actual);
        }
        return actual;
    }
}
