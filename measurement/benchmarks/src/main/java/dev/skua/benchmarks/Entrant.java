package dev.skua.benchmarks;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Task;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RecursiveTask;
import java.util.function.Supplier;

/** A running pool in a {@link Contest}, with the action that stops it. */
record Entrant(String name, Executor executor, Runnable stop) {
    /** Returns the pool's own kind of future, or a {@link FutureTask} if the pool is only an {@link Executor}. */
    <T> Future<T> submit(Callable<T> job) {
        if (executor instanceof ExecutorService service) {
            return service.submit(job);
        }
        FutureTask<T> future = new FutureTask<>(job);
        executor.execute(future);
        return future;
    }

    /** Runs the {@code skua} version of a computation on a Skua pool, and the {@code forkJoin} version on any other. */
    long compute(Supplier<Task<Long>> skua, Supplier<RecursiveTask<Long>> forkJoin)
            throws InterruptedException, ExecutionException {
        return executor instanceof Scheduler scheduler
                ? scheduler.invoke(skua.get())
                : onWorker(() -> forkJoin.get().invoke());
    }

    /**
     * Runs the job on a worker and waits for its result. The caller waits on a {@link FutureTask}, because a thread
     * that waits on ForkJoinPool's own future may run tasks, which would give that pool an extra worker.
     */
    long onWorker(Callable<Long> job) throws InterruptedException, ExecutionException {
        FutureTask<Long> result = new FutureTask<>(job);
        executor.execute(result);
        return result.get();
    }
}
