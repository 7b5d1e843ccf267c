package dev.skua.benchmarks;

import java.util.concurrent.ExecutorService;
import org.openjdk.jmh.annotations.Param;

/** A benchmark that every contender can run. */
public abstract class AllPools extends PoolBenchmark {
    @Param({
        Contenders.SKUA,
        Contenders.FORK_JOIN,
        Contenders.FORK_JOIN_ASYNC,
        Contenders.THREAD_POOL,
        Contenders.ENHANCED_QUEUE
    })
    public String pool = Contenders.SKUA;

    @Param({"1", "2"})
    public int workers;

    @Override
    ExecutorService start() {
        return Contenders.start(pool, workers);
    }
}
