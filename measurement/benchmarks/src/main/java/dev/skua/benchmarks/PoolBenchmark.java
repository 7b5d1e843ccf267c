package dev.skua.benchmarks;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.Task;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.RecursiveTask;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** A benchmark that runs on one of the contenders. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@SuppressWarnings("NullAway.Init") // JMH sets the fields.
public abstract class PoolBenchmark extends QuickSettings {
    ExecutorService executor;

    abstract ExecutorService start();

    @Setup
    public void startPool() {
        executor = start();
    }

    /** A long-lived pool's queues are in the old generation, where the collector's write barrier is dearest. */
    @Setup(Level.Iteration)
    public void promote() {
        System.gc();
    }

    @TearDown
    public void stopPool() {
        executor.shutdownNow();
    }

    /**
     * Runs whichever version suits the pool. ForkJoinPool's caller waits on a latch, since in invoke or get it would run
     * tasks itself and so be one worker more.
     */
    long compute(Supplier<Task<Long>> skua, Supplier<RecursiveTask<Long>> forkJoin) {
        if (executor instanceof Scheduler scheduler) {
            return scheduler.invoke(skua.get());
        }
        return onWorker(() -> forkJoin.get().invoke());
    }

    long onWorker(Callable<Long> job) {
        FutureTask<Long> result = new FutureTask<>(job);
        executor.execute(result);
        try {
            return result.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException(e);
        }
    }
}
