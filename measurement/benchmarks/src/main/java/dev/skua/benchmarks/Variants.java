package dev.skua.benchmarks;

import java.util.List;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** What each policy, an elastic pool and each level of metrics cost, compared with Skua's default settings. */
public class Variants extends Contest {
    private static final List<String> VARIANTS = List.of(
            Contenders.SKUA,
            Contenders.CONTROL,
            "steal-one",
            "threshold",
            "hierarchical",
            "none",
            "elastic",
            "counters",
            "timers");

    @Param("2")
    public int workers;

    @Benchmark
    public void pingPong() throws Exception {
        race(VARIANTS, Traffic.JOBS, entrant -> Traffic.pingPong(entrant.executor()));
    }
}
