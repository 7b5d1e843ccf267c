package dev.skua.benchmarks;

import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;

/** The cost of a task: recursions with a fork per call. */
public class ForkJoin extends Contest {
    private static final int LEAVES = 100_000;

    @Param({"1", "2"})
    public int workers;

    @Benchmark
    public void fib() throws Exception {
        race(
                Contenders.FORKERS,
                Recursions.FIB_ANSWER,
                entrant -> entrant.compute(
                        () -> new Recursions.SkuaFib(Recursions.FIB), () -> new Recursions.PeerFib(Recursions.FIB)));
    }

    @Benchmark
    public void skynet() throws Exception {
        race(
                Contenders.FORKERS,
                LEAVES * (LEAVES - 1L) / 2,
                entrant -> entrant.compute(
                        () -> new Recursions.SkuaSkynet(0, LEAVES), () -> new Recursions.PeerSkynet(0, LEAVES)));
    }
}
