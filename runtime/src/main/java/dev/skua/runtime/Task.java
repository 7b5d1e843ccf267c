package dev.skua.runtime;

import dev.skua.runtime.core.Fork;
import dev.skua.runtime.core.Joiner;
import java.util.Arrays;
import java.util.Collection;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A piece of a divide-and-conquer computation. Implement {@link #compute}, and in it {@link #fork} subtasks and {@link
 * #join} them; start the root with {@link Scheduler#invoke}. A task runs once.
 *
 * <pre>{@code
 * protected Long compute() {
 *     if (n < 2) return (long) n;
 *     Fib left = new Fib(n - 1);
 *     left.fork();
 *     return new Fib(n - 2).compute() + left.join();
 * }
 * }</pre>
 *
 * <p>A task may join any other, as long as the joins form no cycle. What comes before a fork happens before the task's
 * {@code compute}, which happens before a join of it returns.
 *
 * @param <T> the type of the result; {@code Void} for none
 */
@SuppressWarnings("exports") // The superclass holds the state, and shows users nothing but compute.
public abstract class Task<T extends @Nullable Object> extends Fork<T> {
    /** Creates a task that has not run. */
    protected Task() {}

    /** A task that calls {@code body}. */
    public static <T extends @Nullable Object> Task<T> of(Supplier<T> body) {
        Objects.requireNonNull(body, "body");
        return new Task<T>() {
            @Override
            protected T compute() {
                return body.get();
            }
        };
    }

    /**
     * Whether a fork could be of use now. It is false while enough of the caller's older forks still wait for a thief,
     * and outside a scheduler. A recursion that asks at every level, and otherwise makes plain calls, needs no cutoff.
     *
     * <pre>{@code
     * long fib(int n) {
     *     if (n < 2) return n;
     *     if (!Task.worthForking()) return fib(n - 1) + fib(n - 2);
     *     Task<Long> left = Task.of(() -> fib(n - 1)).fork();
     *     return fib(n - 2) + left.join();
     * }
     * }</pre>
     */
    public static boolean worthForking() {
        return Joiner.worthForking();
    }

    /** Does the work. What it throws is thrown again, as it is, by {@link #join}. */
    @Override
    protected abstract T compute();

    /**
     * Lets another worker of the caller's scheduler run this task. It does nothing to one that has been forked,
     * submitted or run before.
     *
     * @return this task
     * @throws IllegalStateException if the caller is not a worker of a scheduler
     */
    public final Task<T> fork() {
        Joiner.fork(this);
        return this;
    }

    /**
     * Returns the result, or throws what {@link #compute} threw. A worker of the task's scheduler runs the task itself
     * if no one has started it, and otherwise helps with subtasks that the task must wait for, such as those of an
     * {@code invokeAll}. If there are none to run, a worker counts as blocked, as in {@link Scheduler#blocking}. It
     * never runs an unrelated task meanwhile, and ignores interrupts.
     *
     * @throws java.util.concurrent.CancellationException if the task had not started when its tree was cancelled or its
     *     scheduler stopped
     */
    public final T join() {
        return Joiner.join(this);
    }

    /** Runs this task in the calling thread and returns its result. One that has been forked or submitted is joined. */
    public final T invoke() {
        return Joiner.invoke(this);
    }

    /** Runs both tasks, in parallel if a worker is free. See {@link #invokeAll(Collection)}. */
    public static void invokeAll(Task<?> first, Task<?> second) {
        Joiner.invokeAll(Objects.requireNonNull(first, "first"), Objects.requireNonNull(second, "second"));
    }

    /** Runs the tasks, in parallel as far as workers are free. See {@link #invokeAll(Collection)}. */
    public static void invokeAll(Task<?>... tasks) {
        invokeAll(Arrays.asList(tasks));
    }

    /**
     * Runs the tasks, in parallel as far as workers are free. It returns only when all are done, and then throws the
     * failure of the first that failed, if any did.
     *
     * @return {@code tasks}
     */
    public static <S extends Task<?>> Collection<S> invokeAll(Collection<S> tasks) {
        Joiner.invokeAll(tasks);
        return tasks;
    }

    /** Whether the task has returned or thrown. */
    public final boolean isDone() {
        return Joiner.isDone(this);
    }
}
