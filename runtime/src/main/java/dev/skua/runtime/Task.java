package dev.skua.runtime;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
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
 * <p>A task may join what it or its descendants forked, and any task forked before it. What comes before a fork happens
 * before the task's {@code compute}, which happens before a join of it returns.
 *
 * @param <T> the type of the result; {@code Void} for none
 */
public abstract class Task<T extends @Nullable Object> {
    // A fork that nobody steals costs one fence and no atomic operation: the deque's pop proves that the joiner alone
    // has it, so the state is merely stored. Only a task that waits in a job queue is claimed by compare-and-set.
    private static final int QUEUED = 1;
    private static final int WAITED_FOR = 2;
    private static final int SUCCEEDED = 4;
    static final int FAILED = 8;
    static final int DONE = SUCCEEDED | FAILED;

    private static final VarHandle STATE;

    static {
        try {
            STATE = MethodHandles.lookup().findVarHandle(Task.class, "state", int.class);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("state", e);
        }
    }

    // The joiner writes these two directly when the stack is too full for a call.
    volatile int state;

    /** The result or the failure once done. Before that, a {@link Joiner.Trail} if the task runs away from its forker. */
    @Nullable
    Object outcome;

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
     * Whether a fork could be of use now. It is false while enough of the caller's older forks still wait for a thief, and
     * outside a scheduler. A recursion that asks at every level, and otherwise makes plain calls, needs no cutoff.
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
        Worker worker = Worker.current();
        return worker != null && worker.wantsForks();
    }

    /** Does the work. What it throws is thrown again, as it is, by {@link #join}. */
    protected abstract T compute();

    /**
     * Lets another worker run this task.
     *
     * @return this task
     * @throws IllegalStateException if the caller is not a worker of a scheduler
     */
    public final Task<T> fork() {
        Worker worker = forker();
        if (!isDone()) {
            worker.fork(this);
        }
        return this;
    }

    private static Worker forker() {
        Worker worker = Worker.current();
        if (worker == null) {
            throw new IllegalStateException(
                    "a task was forked outside a scheduler; start the first one with Scheduler.invoke");
        }
        return worker;
    }

    /**
     * Returns the result, or throws what {@link #compute} threw. The caller runs the task itself if no one has started
     * it, and otherwise helps with its subtasks. It never runs an unrelated job meanwhile, and ignores interrupts.
     */
    public final T join() {
        Worker worker = Worker.current();
        if (worker == null || !worker.popIf(this)) {
            return joinSlowly(worker);
        }
        try {
            T result = compute();
            finish(result);
            return result;
        } catch (Throwable failure) {
            // No call comes before these writes, since the failure may be that the stack is full.
            if ((state & DONE) == 0) {
                outcome = failure;
                state = FAILED;
            }
            throw failure;
        }
    }

    /** Runs this task, which has not been forked, in the calling thread and returns its result. */
    public final T invoke() {
        runHere();
        return result();
    }

    /** Runs both tasks, in parallel if a worker is free. See {@link #invokeAll(Collection)}. */
    public static void invokeAll(Task<?> first, Task<?> second) {
        Joiner joiner = forker().joiner;
        second.fork();
        joiner.runShielded(first);
        second.await();
        first.result();
        second.result();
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
        Worker worker = forker();
        List<Task<?>> all = List.copyOf(tasks);
        for (int i = all.size() - 1; i > 0; i--) {
            all.get(i).fork();
        }
        for (int i = 0; i < all.size(); i++) {
            Task<?> task = all.get(i);
            if (i == 0 || worker.popIf(task)) {
                worker.joiner.runShielded(task);
            } else {
                task.await();
            }
        }
        all.forEach(Task::result);
        return tasks;
    }

    /** Whether the task has returned or thrown. */
    public final boolean isDone() {
        return (state & DONE) != 0;
    }

    private T joinSlowly(@Nullable Worker worker) {
        if (!isDone()) {
            if (worker == null) {
                TaskWaiters.awaitOutsidePool(this);
            } else {
                worker.joiner.await(this);
            }
        }
        return result();
    }

    final void await() {
        try {
            join();
        } catch (Throwable failure) {
            if (!isDone()) {
                throw failure;
            }
        }
    }

    @SuppressWarnings({"unchecked", "NullAway"}) // The outcome of a task that succeeded is what compute returned.
    private T result() {
        if ((state & FAILED) != 0) {
            throw Task.<RuntimeException>rethrow((Throwable) outcome);
        }
        return (T) outcome;
    }

    @SuppressWarnings("unchecked") // Passes on a checked exception that compute threw by stealth.
    static <E extends Throwable> RuntimeException rethrow(Throwable failure) throws E {
        throw (E) failure;
    }

    /** Runs a task that the caller alone holds, and leaves a trail by which its joiner can find and help the worker. */
    final void runAway(Worker worker) {
        run(worker);
    }

    final void runHere() {
        run(null);
    }

    private void run(@Nullable Worker tracked) {
        if (isDone()) {
            return;
        }
        try {
            if (tracked == null) {
                finish(compute());
            } else {
                outcome = new Joiner.Trail(tracked, tracked.forks.mark());
                VarHandle.releaseFence();
                finishFenced(compute(), SUCCEEDED);
            }
        } catch (Throwable failure) {
            if ((state & DONE) == 0) {
                outcome = failure;
                state = FAILED;
            }
            TaskWaiters.wake(this);
        }
    }

    /** A waiter that registers between the read and the write is not woken, and finds out by its own timeout. */
    private void finish(@Nullable Object result) {
        outcome = result;
        int before = state;
        STATE.setRelease(this, SUCCEEDED);
        if ((before & WAITED_FOR) != 0) {
            TaskWaiters.wake(this);
        }
    }

    private void finishFenced(@Nullable Object result, int ending) {
        outcome = result;
        if (((int) STATE.getAndSet(this, ending) & WAITED_FOR) != 0) {
            TaskWaiters.wake(this);
        }
    }

    /** Marks a task that the caller alone holds as free for the first thread that claims it. */
    final void markQueued() {
        int unused = (int) STATE.getAndBitwiseOr(this, QUEUED);
    }

    final boolean isQueued() {
        return (state & QUEUED) != 0;
    }

    final boolean claim() {
        return isQueued() && ((int) STATE.getAndBitwiseAnd(this, ~QUEUED) & QUEUED) != 0;
    }

    /** Fails a queued task that will never get its turn. */
    final void abandon() {
        if (claim()) {
            finishFenced(new CancellationException("the task was cancelled before it started"), FAILED);
        }
    }

    final void markWaitedFor() {
        int unused = (int) STATE.getAndBitwiseOr(this, WAITED_FOR);
    }

    /** Where the task runs, if it has been stolen and started. */
    final Joiner.@Nullable Trail trail() {
        Object seen = outcome;
        VarHandle.acquireFence();
        return seen instanceof Joiner.Trail trail ? trail : null;
    }
}
