package dev.skua.runtime.core;

/**
 * Moves a stack overflow to before a change that must not stop half way, such as counting a sleeper as awake and then
 * unparking it. A task may call the scheduler with almost no stack left.
 */
public final class StackProbe {
    /** Each level keeps six longs across its call, so even compiled they fill 3 kB, or some thirty ordinary frames. */
    private static final int LEVELS = 48;

    private StackProbe() {}

    /** Throws {@link StackOverflowError} unless the scheduler's own calls fit on the stack. */
    public static void ensure() {
        descend(LEVELS, 1, 2, 3, 4, 5, 6);
    }

    /**
     * As {@link #ensure}, before a change in the middle of which others probe again. Those start from deeper frames, so
     * each layer of them needs room of its own.
     */
    public static void ensure(int layers) {
        descend(2 * layers * LEVELS - LEVELS, 1, 2, 3, 4, 5, 6);
    }

    private static long descend(int levels, long a, long b, long c, long d, long e, long f) {
        if (levels == 0) {
            return a;
        }
        long below = descend(levels - 1, b + 1, c + 1, d + 1, e + 1, f + 1, a + 1);
        return ((below ^ a) * b ^ c) * d ^ e * (f ^ below);
    }
}
