package dev.skua.models.numerics;

import dev.skua.experiment.Words;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A limit on the calling thread's work. Every loop of a solver that can run for long looks at it. */
public final class Deadline {
    private record Limit(long endNanos, Duration time) {}

    private static final ThreadLocal<@Nullable Limit> LIMIT = new ThreadLocal<>();

    private Deadline() {}

    /** Runs the work under the limit, or under one that is already set and nearer. */
    public static <T> T within(Duration time, Supplier<T> work) {
        Limit outer = LIMIT.get();
        Limit own = new Limit(System.nanoTime() + time.toNanos(), time);
        LIMIT.set(outer != null && outer.endNanos - own.endNanos < 0 ? outer : own);
        try {
            return work.get();
        } finally {
            LIMIT.set(outer);
        }
    }

    /** Throws {@link NoAnswerException} if the time is over. */
    public static void check() {
        Limit limit = LIMIT.get();
        if (limit != null && System.nanoTime() - limit.endNanos > 0) {
            throw NoAnswerException.unsupported("the model takes longer than the duration of " + Words.of(limit.time)
                    + "; allow more, or use simulate");
        }
    }
}
