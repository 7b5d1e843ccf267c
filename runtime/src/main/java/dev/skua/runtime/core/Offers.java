package dev.skua.runtime.core;

import java.util.concurrent.CancellationException;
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
 * The rare case of a {@code Parallel} join, in which the second call is offered to other workers. Only a worker may call
 * these methods.
 *
 * <p>This class is never thrown. It extends {@code Throwable} because HotSpot does not inline the methods of such a
 * class into inlined code, and a library has no other way to ask for that. Java 17 takes any call that has been made a
 * hundred times for hot, and would copy all of this into each level of the user's recursion. The compiled join is then
 * too big to be inlined itself, and in about one JVM of three a recursion measured two to three times slower.
 */
public final class Offers extends Throwable {
    private static final class SecondCall<T extends @Nullable Object> extends Fork<T> {
        private final Supplier<T> call;

        SecondCall(Supplier<T> call) {
            this.call = call;
        }

        @Override
        protected T compute() {
            return call.get();
        }
    }

    private Offers() {}

    /** Makes the first call, after forking the second if that is of use, and combines their results. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> R join(
            Supplier<A> first, Supplier<B> second, BiFunction<? super A, ? super B, R> combine) {
        Joiner joiner = Joiner.required();
        if (!joiner.wantsFork()) {
            return combine.apply(first.get(), second.get());
        }
        if (joiner.isStopped(joiner.scope)) {
            throw new CancellationException("the join was cancelled before it started");
        }
        SecondCall<B> offered = new SecondCall<>(second);
        joiner.forkAndSignal(offered, true);
        A left;
        try {
            left = first.get();
        } catch (Throwable failure) {
            offered.cancelUnstarted();
            joiner.complete(offered);
            throw failure;
        }
        return combine.apply(left, Joiner.join(offered));
    }

    public static <A extends @Nullable Object, R extends @Nullable Object> R join(
            Function<A, R> call, A first, A second, BinaryOperator<R> combine) {
        return join(() -> call.apply(first), () -> call.apply(second), combine);
    }

    public static <A extends @Nullable Object> long joinToLong(
            ToLongFunction<A> call, A first, A second, LongBinaryOperator combine) {
        return join(() -> call.applyAsLong(first), () -> call.applyAsLong(second), combine::applyAsLong);
    }

    public static long joinLong(LongUnaryOperator call, long first, long second, LongBinaryOperator combine) {
        return join(() -> call.applyAsLong(first), () -> call.applyAsLong(second), combine::applyAsLong);
    }

    public static long joinLong(LongSupplier first, LongSupplier second, LongBinaryOperator combine) {
        return join(first::getAsLong, second::getAsLong, combine::applyAsLong);
    }
}
