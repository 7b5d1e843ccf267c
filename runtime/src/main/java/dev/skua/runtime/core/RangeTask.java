package dev.skua.runtime.core;

import java.util.concurrent.CancellationException;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A reduction over a range that splits only on demand, after Tzannes and others' lazy binary splitting. It works
 * through the range in growing chunks, and between them gives away the upper half of what is left if a thief has
 * nothing to take. The chunks then start again from one item, so when a stretch of items is slow the halving soon
 * reaches it.
 *
 * @param <T> the type of the result
 */
public final class RangeTask<T extends @Nullable Object> extends Fork<T> {
    /** Chunks may always grow to this length. Slow items that lie within one chunk stay on one worker. */
    private static final int SHORT_CHUNK = 64;

    /** Long enough to hide the look for thieves behind the cheapest loop body. */
    private static final int LONG_CHUNK = 4096;

    /**
     * Chunks grow beyond {@link #SHORT_CHUNK} only if each worker still gets this many. The shorter the chunks, the
     * less a loop is vectorized.
     */
    private static final int CHUNKS_PER_WORKER = 256;

    /**
     * Near the end of a piece, chunks shrink so that the rest holds this many for each worker, and the end is not
     * serial. They do not shrink below the least work that is worth splitting.
     */
    private static final int CHUNKS_PER_SHARE = 4;

    /** Less work than this is not split. It is an estimate of what a few steals and joins cost. */
    private static final long LEAST_SPLIT_NANOS = 2_000;

    /**
     * Less work than this is not split if a thief must be woken for it. Where a wake-up took 30 us, loops of 30 to 60
     * us measured a tenth to a quarter faster with this than with 40 us.
     */
    private static final long LEAST_WAKING_SPLIT_NANOS = 5 * Spinner.SPIN_NANOS;

    /**
     * A piece wakes no thief before it has run this long, because its first chunks are short and run on cold caches,
     * and so overstate the work that is left. Loops of 40 us measured a fifth faster with this than with 2 us.
     */
    private static final long SETTLED_NANOS = Spinner.SPIN_NANOS;

    /**
     * A piece that has run this long splits whatever its pace, which may hide slow items. A wake-up then costs it 2%.
     */
    private static final long JUDGED_NANOS = 1_000_000;

    /** The value of the indices from {@code from} up to {@code to}. */
    public interface Part<T extends @Nullable Object> {
        T apply(int from, int to);
    }

    /** What the pieces of one loop share. */
    private static final class Loop<T extends @Nullable Object> {
        final Part<T> part;
        final BinaryOperator<T> combine;
        final int longestChunk;

        /** So that the other pieces stop early once one has thrown. */
        volatile @Nullable Throwable failure;

        Loop(Part<T> part, BinaryOperator<T> combine, int longestChunk) {
            this.part = part;
            this.combine = combine;
            this.longestChunk = longestChunk;
        }
    }

    private final Loop<T> loop;
    private final int from;
    private final int to;

    /** The piece that was given away before this one, and lies above it. */
    private final @Nullable RangeTask<T> above;

    /** The lowest piece that this one has given away and not yet joined. */
    private @Nullable RangeTask<T> givenAway;

    private RangeTask(Loop<T> loop, int from, int to, @Nullable RangeTask<T> above) {
        this.loop = loop;
        this.from = from;
        this.to = to;
        this.above = above;
    }

    public static <T extends @Nullable Object> RangeTask<T> of(
            int from, int to, Part<T> part, BinaryOperator<T> combine, int workers) {
        long chunk = ((long) to - from) / ((long) workers * CHUNKS_PER_WORKER);
        int longest = (int) Math.max(SHORT_CHUNK, Math.min(chunk, LONG_CHUNK));
        return new RangeTask<>(new Loop<>(part, combine, longest), from, to, null);
    }

    @Override
    protected T compute() {
        Joiner joiner = Joiner.required();
        try {
            T result = workThrough(joiner);
            for (RangeTask<T> piece = givenAway; piece != null; piece = givenAway) {
                joiner.complete(piece);
                givenAway = piece.above;
                result = loop.combine.apply(result, piece.result());
            }
            return result;
        } catch (Throwable thrown) {
            if (loop.failure == null) {
                loop.failure = thrown;
            }
            // No piece may still be running when the caller hears of the failure.
            for (RangeTask<T> piece = givenAway; piece != null; piece = piece.above) {
                joiner.complete(piece);
            }
            throw thrown;
        }
    }

    private T workThrough(Joiner joiner) {
        Progress progress = new Progress(joiner);
        T result = progress.runChunk();
        while (progress.next < progress.end) {
            result = progress.runNextChunk(result);
        }
        return result;
    }

    /** How far a piece has got, and the length of its next chunk. */
    private final class Progress {
        private final Joiner joiner;
        /** While fewer chunks than this are left, they shrink. */
        private final long fewChunks;

        private final long startNanos = System.nanoTime();
        private long next = from;
        private long end = to;
        private long chunk = 1;

        Progress(Joiner joiner) {
            this.joiner = joiner;
            fewChunks = (long) CHUNKS_PER_SHARE * joiner.worker.pool.idle.size();
            // With few items, each may be slow, so split at once. With many, time the first ones before deciding.
            if (end - next <= SHORT_CHUNK * fewChunks) {
                split();
            }
        }

        T runChunk() {
            long start = next;
            next = Math.min(end, start + chunk);
            return loop.part.apply((int) start, (int) next);
        }

        T runNextChunk(T resultSoFar) {
            stopIfFailed();
            chunk = Math.min(2 * chunk, loop.longestChunk);
            boolean isThiefWaiting = joiner.isThiefWaiting();
            boolean isNearEnd = chunk * fewChunks > end - next;
            if (isThiefWaiting || isNearEnd) {
                long spentNanos = System.nanoTime() - startNanos;
                if (isThiefWaiting && isWorthSplitting(spentNanos)) {
                    split();
                } else if (isNearEnd) {
                    long tooFewToSplit = (next - from) * LEAST_SPLIT_NANOS / (spentNanos + 1);
                    chunk = Math.min(chunk, Math.max(1, Math.max(tooFewToSplit, (end - next) / fewChunks)));
                }
            }
            return loop.combine.apply(resultSoFar, runChunk());
        }

        private void stopIfFailed() {
            Throwable elsewhere = loop.failure;
            if (elsewhere != null) {
                throw Fork.<RuntimeException>rethrow(elsewhere);
            }
            if (joiner.isStopped(joiner.scope)) {
                throw new CancellationException("the loop was cancelled before its end");
            }
        }

        /** Estimates the remaining work from the pace so far, once the piece has run long enough to show its pace. */
        private boolean isWorthSplitting(long spentNanos) {
            Pool pool = joiner.worker.pool;
            boolean isThiefSpinning = pool.idle.searching() > 0 || pool.spinningJoiners.get() > 0;
            long leastSpent = isThiefSpinning ? LEAST_SPLIT_NANOS : SETTLED_NANOS;
            long leastLeft = isThiefSpinning ? LEAST_SPLIT_NANOS : LEAST_WAKING_SPLIT_NANOS;
            return spentNanos >= JUDGED_NANOS
                    || (spentNanos >= leastSpent && spentNanos * (end - next) >= leastLeft * (next - from));
        }

        private void split() {
            while (end - next > 1 && joiner.isThiefWaiting()) {
                long middle = next + (end - next) / 2;
                RangeTask<T> upper = new RangeTask<>(loop, (int) middle, (int) end, givenAway);
                joiner.forkAndSignal(upper, true);
                givenAway = upper;
                end = middle;
            }
            chunk = 1;
        }
    }
}
