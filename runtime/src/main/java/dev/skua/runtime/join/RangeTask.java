package dev.skua.runtime.join;

import dev.skua.runtime.Scheduler;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A reduction over a range that splits only on demand, after Tzannes and others' lazy binary splitting. It works through
 * the range in growing chunks, and between them gives away the upper half of what is left if a thief has nothing to take.
 *
 * @param <T> the type of the result
 */
public final class RangeTask<T extends @Nullable Object> extends Fork<T> {
    /** Long enough to hide the look for thieves behind the cheapest loop body. */
    private static final int LONGEST_CHUNK = 4096;

    /** A chunk is at most this small a part of a worker's share of what is left, so that the end is not serial. */
    private static final int CHUNKS_PER_SHARE = 4;

    private final int from;
    private final int to;
    private final Scheduler.RangeFunction<T> part;
    private final BinaryOperator<T> combine;

    /** Shared by all the pieces, so that the others stop early once one has thrown. */
    private final AtomicReference<@Nullable Throwable> failure;

    public RangeTask(int from, int to, Scheduler.RangeFunction<T> part, BinaryOperator<T> combine) {
        this(from, to, part, combine, new AtomicReference<>());
    }

    private RangeTask(
            int from,
            int to,
            Scheduler.RangeFunction<T> part,
            BinaryOperator<T> combine,
            AtomicReference<@Nullable Throwable> failure) {
        this.from = from;
        this.to = to;
        this.part = part;
        this.combine = combine;
        this.failure = failure;
    }

    @Override
    protected T compute() {
        Deque<RangeTask<T>> givenAway = new ArrayDeque<>();
        try {
            T result = workThrough(givenAway);
            while (!givenAway.isEmpty()) {
                Joins.join(givenAway.element());
                result = combine.apply(result, Joins.result(givenAway.pop()));
            }
            return result;
        } catch (Throwable thrown) {
            failure.compareAndSet(null, thrown);
            // No piece may still be running when the caller hears of the failure.
            givenAway.forEach(Joins::join);
            throw thrown;
        }
    }

    private T workThrough(Deque<RangeTask<T>> givenAway) {
        Joiner joiner = Joins.forker();
        long next = from;
        long end = splitOnDemand(joiner, next, to, givenAway);
        long chunk = 1;
        T result = part.apply(from, (int) Math.min(end, ++next));
        while (next < end) {
            Throwable elsewhere = failure.get();
            if (elsewhere != null) {
                throw Joins.<RuntimeException>rethrow(elsewhere);
            }
            if (joiner.scope.isStopped()) {
                throw new CancellationException("the loop was cancelled before its end");
            }
            end = splitOnDemand(joiner, next, end, givenAway);
            long fair = (end - next) / ((long) CHUNKS_PER_SHARE * joiner.pool.settings.workers());
            chunk = Math.max(1, Math.min(Math.min(2 * chunk, LONGEST_CHUNK), fair));
            result = combine.apply(result, part.apply((int) next, (int) (next + chunk)));
            next += chunk;
        }
        return result;
    }

    /** Returns the end of what this task keeps. */
    private long splitOnDemand(Joiner joiner, long next, long oldEnd, Deque<RangeTask<T>> givenAway) {
        long end = oldEnd;
        while (end - next > 1 && joiner.isThiefWaiting()) {
            long middle = next + (end - next) / 2;
            RangeTask<T> upper = new RangeTask<>((int) middle, (int) end, part, combine, failure);
            joiner.fork(upper, true);
            givenAway.push(upper);
            end = middle;
        }
        return end;
    }
}
