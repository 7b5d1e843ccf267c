package dev.skua.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Threads;
import org.openjdk.jmh.annotations.Warmup;

/** The time per empty job; with two producers, as each of them sees it. */
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(Traffic.JOBS)
@Warmup(iterations = 4, time = 500, timeUnit = TimeUnit.MILLISECONDS) // The compiler gets little of the cores.
public class Jobs extends AllPools {
    @Benchmark
    public long oneProducer(Traffic.Producer producer) {
        return producer.flood(executor);
    }

    @Benchmark
    @Threads(2)
    public long twoProducers(Traffic.Producer producer) {
        return producer.flood(executor);
    }

    @Benchmark
    public long chain() throws InterruptedException {
        return Traffic.chain(executor);
    }

    @Benchmark
    public long pingPong() throws InterruptedException {
        return Traffic.pingPong(executor);
    }
}
