package dev.skua.runtime.join;

import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The second call of a {@code Parallel.join}, once it has been forked.
 *
 * @param <T> the type of the result
 */
public final class Half<T extends @Nullable Object> extends Fork<T> {
    private final Supplier<T> call;
    private volatile boolean withdrawn;

    private Half(Supplier<T> call) {
        this.call = call;
    }

    /** Forks the call. Only a worker may. */
    public static <T extends @Nullable Object> Half<T> offer(Supplier<T> call) {
        Half<T> half = new Half<>(call);
        Joins.forker().fork(half, true);
        return half;
    }

    public static Half<Long> offerLong(LongSupplier call) {
        return offer(call::getAsLong);
    }

    @Override
    protected T compute() {
        if (withdrawn) {
            throw cancellation();
        }
        return call.get();
    }

    public T finish() {
        Joins.join(this);
        return Joins.result(this);
    }

    /** Keeps the call from starting, or waits for its end. It does nothing for null. */
    public static void withdraw(@Nullable Half<?> half) {
        if (half != null) {
            half.withdrawn = true;
            Joins.join(half);
        }
    }
}
