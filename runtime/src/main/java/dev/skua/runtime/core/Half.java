package dev.skua.runtime.core;

import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The second call of a {@code Parallel} join, when it is offered to other workers.
 *
 * @param <T> the type of the result
 */
public final class Half<T extends @Nullable Object> extends Fork<T> {
    private final Supplier<T> call;

    private Half(Supplier<T> call) {
        this.call = call;
    }

    /**
     * Makes the first call, after forking the second if that is of use, and combines their results. Only a worker may
     * call this.
     */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object> R forkAndJoin(
            Supplier<A> first, Supplier<B> second, BiFunction<? super A, ? super B, R> combine) {
        Joiner joiner = Joiner.required();
        if (!joiner.wantsFork()) {
            return combine.apply(first.get(), second.get());
        }
        if (joiner.isStopped(joiner.scope)) {
            throw new CancellationException("the join was cancelled before it started");
        }
        Half<B> offered = new Half<>(second);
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

    @Override
    protected T compute() {
        return call.get();
    }
}
