package dev.skua.runtime;

import dev.skua.runtime.join.Half;
import dev.skua.runtime.join.Joins;
import java.util.function.BiFunction;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes two calls, in parallel if that is of use, and combines their results. A recursion that is written so needs no task
 * class and no cutoff: most joins are two plain calls.
 *
 * <pre>{@code
 * long fib(int n) {
 *     return n < 2 ? n : Parallel.joinLong(() -> fib(n - 1), () -> fib(n - 2), Long::sum);
 * }
 * }</pre>
 *
 * <p>Parallelism is only possible, never promised, so <b>the first call must not wait for the second</b>. The caller makes the
 * first. It offers the second to the other workers of its scheduler if they could run short of tasks, and otherwise makes it
 * afterwards. Outside a scheduler it always does that.
 *
 * <p>If the first throws, that is thrown once the second is not running, and the second may never be made. If only the
 * second throws, that is thrown. Only a stack overflow in the join itself can leave the second running. Once the caller's tree is cancelled or its scheduler stopped, a join that offers its
 * second call throws {@link java.util.concurrent.CancellationException}.
 */
public final class Parallel {
    private Parallel() {}

    /** Returns {@code combine} of the two results, which the caller computes. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> R join(
            Supplier<A> first, Supplier<B> second, BiFunction<? super A, ? super B, R> combine) {
        Half<B> offered = Joins.worthForking() ? Half.offer(second) : null;
        A left;
        try {
            left = first.get();
        } catch (Throwable failure) {
            Half.withdraw(offered);
            throw failure;
        }
        return combine.apply(left, offered == null ? second.get() : offered.finish());
    }

    /** As {@link #join}, without boxing. */
    public static long joinLong(LongSupplier first, LongSupplier second, LongBinaryOperator combine) {
        Half<Long> offered = Joins.worthForking() ? Half.offerLong(second) : null;
        long left;
        try {
            left = first.getAsLong();
        } catch (Throwable failure) {
            Half.withdraw(offered);
            throw failure;
        }
        return combine.applyAsLong(left, offered == null ? second.getAsLong() : offered.finish());
    }
}
