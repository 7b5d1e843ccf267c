package dev.skua.benchmarks;

import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.TearDown;

/** The time for {@link Traffic#JOBS} empty jobs. */
public class Jobs extends Contest {
    @Param({"1", "2"})
    public int workers;

    private final ExecutorService secondProducer = Executors.newSingleThreadExecutor();

    @TearDown
    public void stopProducer() {
        secondProducer.shutdownNow();
    }

    @Benchmark
    public void oneProducer() throws Exception {
        race(Contenders.EXECUTORS, Traffic.JOBS, entrant -> Traffic.flood(entrant.executor(), Traffic.JOBS));
    }

    @Benchmark
    public void twoProducers() throws Exception {
        race(Contenders.EXECUTORS, Traffic.JOBS, entrant -> {
            Future<Long> other = secondProducer.submit(() -> Traffic.flood(entrant.executor(), Traffic.JOBS / 2));
            return Traffic.flood(entrant.executor(), Traffic.JOBS / 2) + other.get();
        });
    }

    @Benchmark
    public void chain() throws Exception {
        race(Contenders.EXECUTORS, Traffic.JOBS, entrant -> Traffic.chain(entrant.executor()));
    }

    @Benchmark
    public void pingPong() throws Exception {
        race(Contenders.EXECUTORS, Traffic.JOBS, entrant -> Traffic.pingPong(entrant.executor()));
    }
}
