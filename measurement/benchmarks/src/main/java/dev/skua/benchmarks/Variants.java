package dev.skua.benchmarks;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;

/** What each policy, elasticity and each level of metrics costs, beside the default. */
@OutputTimeUnit(TimeUnit.NANOSECONDS)
public class Variants extends PoolBenchmark {
    @Param({Contenders.SKUA, "steal-one", "threshold", "hierarchical", "none", "elastic", "counters", "timers"})
    public String pool = Contenders.SKUA;

    @Param("2")
    public int workers;

    @Override
    ExecutorService start() {
        return Contenders.start(pool, workers);
    }

    @Benchmark
    @OperationsPerInvocation(Traffic.JOBS)
    public long pingPong() throws InterruptedException {
        return Traffic.pingPong(executor);
    }
}
