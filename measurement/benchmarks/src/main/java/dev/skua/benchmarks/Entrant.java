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

/** A running pool in a contest. */
record Entrant(String name, Executor executor, Runnable stop) {
    /** The pool's own future, or a plain one if it has none. */
    <T> Future<T> submit(Callable<T> job) {
        if (executor instanceof ExecutorService service) {
            return service.submit(job);
        }
        FutureTask<T> future = new FutureTask<>(job);
        executor.execute(future);
        return future;
    }

    /** Runs whichever version suits the pool. */
    long compute(Supplier<Task<Long>> skua, Supplier<RecursiveTask<Long>> forkJoin)
            throws InterruptedException, ExecutionException {
        return executor instanceof Scheduler scheduler
                ? scheduler.invoke(skua.get())
                : onWorker(() -> forkJoin.get().invoke());
    }

    /** The caller waits on a plain future, since in ForkJoinPool's own it may run tasks and so be one worker more. */
    long onWorker(Callable<Long> job) throws InterruptedException, ExecutionException {
        FutureTask<Long> result = new FutureTask<>(job);
        executor.execute(result);
        return result.get();
    }
}
