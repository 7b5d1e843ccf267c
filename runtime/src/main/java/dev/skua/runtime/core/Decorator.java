package dev.skua.runtime.core;

import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Applies a user's decorator to jobs, on the calling thread, in such a way that their futures do not notice. */
public final class Decorator {
    private final UnaryOperator<Runnable> decorator;

    public Decorator(UnaryOperator<Runnable> decorator) {
        this.decorator = decorator;
    }

    private Runnable apply(Runnable job) {
        return Objects.requireNonNull(decorator.apply(job), "the scheduler's decorator returned null");
    }

    /** The entry for a job that has no future of this library. */
    Runnable decorate(Runnable job) {
        return new Plain(job, apply(job));
    }

    /** Returns the job as it was submitted, without the decorator's wrapper. */
    static Runnable unwrap(Runnable entry) {
        return entry instanceof Plain plain ? plain.job : entry;
    }

    /** Decorates the job of a future. The result may be called again and again, but not by two threads at once. */
    public <T extends @Nullable Object> Callable<T> decorate(Callable<T> job) {
        Call<T> call = new Call<>(job);
        Runnable decorated = apply(call);
        return new Callable<T>() {
            @Override
            public T call() {
                return call.callThrough(decorated);
            }

            @Override
            public String toString() {
                return job.toString();
            }
        };
    }

    private record Plain(Runnable job, Runnable decorated) implements Runnable {
        @Override
        public void run() {
            decorated.run();
        }
    }

    /** What the decorator wraps. The decorator sees what the job throws, but cannot keep that from the future. */
    private static final class Call<T extends @Nullable Object> implements Runnable {
        private final Callable<T> job;
        private boolean hasRun;
        private @Nullable T result;
        private @Nullable Throwable failure;

        Call(Callable<T> job) {
            this.job = job;
        }

        @Override
        public void run() {
            hasRun = true;
            failure = null;
            try {
                result = job.call();
            } catch (Throwable thrown) {
                failure = thrown;
                throw Fork.<RuntimeException>rethrow(thrown);
            }
        }

        @SuppressWarnings("NullAway") // The result of a job that has returned is what it returned.
        T callThrough(Runnable decorated) {
            hasRun = false;
            try {
                decorated.run();
            } catch (Throwable thrown) {
                failure = failure != null ? failure : thrown;
            }
            if (failure != null) {
                throw Fork.<RuntimeException>rethrow(failure);
            }
            if (!hasRun) {
                throw new IllegalStateException("the scheduler's decorator returned without running the job");
            }
            return result;
        }

        @Override
        public String toString() {
            return job.toString();
        }
    }
}
