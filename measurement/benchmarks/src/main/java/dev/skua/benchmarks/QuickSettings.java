package dev.skua.benchmarks;

import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** The quick set's forks and iterations, which every benchmark inherits. A fixed, touched heap keeps page faults out of the figures. */
@State(Scope.Benchmark)
@Fork(
        value = 1,
        jvmArgsPrepend = {"-Xms256m", "-Xmx256m", "-XX:+AlwaysPreTouch"})
@Warmup(iterations = 3, time = 270, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5)
public abstract class QuickSettings {
    /**
     * Repeats each benchmark in fresh JVMs. JMH varies parameters in alphabetical order, the first slowest, so unlike its own
     * forks these alternate between the pools, and a slow minute of the host hits them all.
     */
    @Param({"1", "2"})
    public int attempt;
}
