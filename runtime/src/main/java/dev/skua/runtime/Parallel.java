package dev.skua.runtime;

import dev.skua.runtime.core.Offers;
import dev.skua.runtime.core.WorkerThread;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Makes two calls, in parallel if that is of use, and combines their results. A recursion written with these methods
 * needs no task class and no cutoff, since most joins are two plain calls.
 *
 * <pre>{@code
 * static long fib(long n) {
 *     return n < 2 ? n : Parallel.joinLong(Example::fib, n - 1, n - 2, Long::sum);
 * }
 * }</pre>
 *
 * <p>The forms that take one function and two arguments are the fastest. A function that captures nothing is allocated
 * once, whereas the lambdas of the other forms usually capture, and are then allocated at every call.
 *
 * <p>Parallelism is only possible, never promised, so <b>the first call must not wait for the second</b>. The calling
 * thread makes the first call. It offers the second to the other workers of its scheduler if they could run short of
 * tasks, and otherwise makes it after the first. Outside a scheduler, the calling thread always makes both calls.
 *
 * <p>If the first call throws, the second may never be made; the join waits until the second is not running, and then
 * throws the first call's exception. If only the second call throws, the join throws that exception. Only a stack
 * overflow in the join itself can leave the second running. Once the caller's tree is cancelled or its scheduler
 * stopped, a join throws {@link java.util.concurrent.CancellationException}.
 */
public final class Parallel {
    private Parallel() {}

    /**
     * Calls {@code call} with each of two arguments, and returns {@code combine} of the results, which the caller
     * computes.
     */
    public static <A extends @Nullable Object, R extends @Nullable Object> R join(
            Function<A, R> call, A first, A second, BinaryOperator<R> combine) {
        if (WorkerThread.mayWantFork()) {
            return Offers.join(call, first, second, combine);
        }
        return combine.apply(call.apply(first), call.apply(second));
    }

    /** As {@link #join(Function, Object, Object, BinaryOperator)}, without boxing the results. */
    public static <A extends @Nullable Object> long joinToLong(
            ToLongFunction<A> call, A first, A second, LongBinaryOperator combine) {
        if (WorkerThread.mayWantFork()) {
            return Offers.joinToLong(call, first, second, combine);
        }
        return combine.applyAsLong(call.applyAsLong(first), call.applyAsLong(second));
    }

    /** As {@link #join(Function, Object, Object, BinaryOperator)}, without boxing the arguments or the results. */
    public static long joinLong(LongUnaryOperator call, long first, long second, LongBinaryOperator combine) {
        if (WorkerThread.mayWantFork()) {
            return Offers.joinLong(call, first, second, combine);
        }
        return combine.applyAsLong(call.applyAsLong(first), call.applyAsLong(second));
    }

    /** Makes any two calls, and returns {@code combine} of their results, which the caller computes. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> R join(
            Supplier<A> first, Supplier<B> second, BiFunction<? super A, ? super B, R> combine) {
        if (WorkerThread.mayWantFork()) {
            return Offers.join(first, second, combine);
        }
        return combine.apply(first.get(), second.get());
    }

    /** As {@link #join(Supplier, Supplier, BiFunction)}, without boxing. */
    public static long joinLong(LongSupplier first, LongSupplier second, LongBinaryOperator combine) {
        if (WorkerThread.mayWantFork()) {
            return Offers.joinLong(first, second, combine);
        }
        return combine.applyAsLong(first.getAsLong(), second.getAsLong());
    }
}
