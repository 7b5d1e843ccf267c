package dev.skua.benchmarks;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.MakespanFigures;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.stats.Observations;
import dev.skua.models.Predictor;
import dev.skua.simulator.makespan.MakespanSimulator;
import dev.skua.simulator.streams.Simulator;
import dev.skua.workloads.ServiceLaw;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** The speed of the models and the simulators in a warm JVM. Each benchmark checks its answer. */
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
@Fork(
        value = 1,
        jvmArgsPrepend = {"-Xmx1g", "-XX:+UseSerialGC"})
@Warmup(iterations = 2, time = 700, timeUnit = TimeUnit.MILLISECONDS)
@Measurement(iterations = 5, time = 100, timeUnit = TimeUnit.MILLISECONDS)
public class Engines {
    private static final Scenario ONE = Scenario.STREAM.with(Keys.POLICY, Preset.STEAL_ONE);
    private static final Scenario HALF =
            Scenario.STREAM.with(Keys.ON_EMPTY, false).with(Keys.PROBE_RATE, 3.0);

    private record Case(Scenario scenario, double mean) {}

    /** The slowest reference scenario of each kind, with its known mean response time. */
    private static final Map<String, Case> CASES = Map.of(
            "load-0.99", new Case(ONE.with(Keys.LOAD, 0.99), 10.462),
            "choices", new Case(ONE.with(Keys.LOAD, 0.99).with(Keys.CHOICES, 2), 4.011),
            "transfer",
                    new Case(ONE.with(Keys.LOAD, 0.95).with(Keys.THRESHOLD, 4).with(Keys.TRANSFER_DELAY, 4.0), 13.061),
            "batch", new Case(HALF.with(Keys.BATCH, 8), 3.589),
            "rebalance",
                    new Case(Scenario.STREAM.with(Keys.POLICY, Preset.REBALANCE).with(Keys.REBALANCE_RATE, 0.5), 2.233),
            "exact", new Case(ONE.with(Keys.WORKERS, 2), 2.562),
            "refined", new Case(ONE.with(Keys.WORKERS, 32).with(Keys.LOAD, 0.9), 3.541),
            "erlang-20", new Case(ONE.with(Keys.LOAD, 0.99).with(Keys.SERVICE, new ServiceLaw.Erlang(20)), 7.399),
            "load-0.999", new Case(ONE.with(Keys.LOAD, 0.999), 32.111));

    @State(Scope.Benchmark)
    public static class Prediction {
        @Param({"load-0.99", "choices", "transfer", "batch", "rebalance", "exact", "refined", "erlang-20", "load-0.999"
        })
        public String scenario = "";
    }

    @Benchmark
    @Warmup(iterations = 4, time = 1)
    public long predict(Prediction state) {
        Case known = Objects.requireNonNull(CASES.get(state.scenario));
        Estimate response = Objects.requireNonNull(
                new Predictor().answer(known.scenario()).get(0).response());
        return Answer.check(Math.round(1000 * known.mean()), Math.round(1000 * response.mean()));
    }

    /** Steal-one at load 0.9 on one core, from an empty start, with every job's wait and response recorded. */
    @State(Scope.Benchmark)
    public static class Streams {
        static final int JOBS = 3_000_000;

        @Param({"128", "100000"})
        public int workers;
    }

    @Benchmark
    @OutputTimeUnit(TimeUnit.NANOSECONDS)
    @OperationsPerInvocation(Streams.JOBS)
    @Measurement(iterations = 3)
    public long simulate(Streams state) {
        Observations seen = new Observations(1);
        double horizon = Streams.JOBS / 0.9 / state.workers;
        new Simulator()
                .replay(
                        QueueingSystem.of(ONE.with(Keys.LOAD, 0.9)),
                        state.workers,
                        0,
                        horizon,
                        0,
                        HostStalls.NONE,
                        (home, arrival, start, end) -> seen.record(arrival, home, start - arrival, end - arrival));
        return Answer.check(
                100,
                Math.round(100.0
                        * seen.responses()
                                .summarize(0, horizon)
                                .orElseThrow()
                                .batches()
                                .count()
                        / Streams.JOBS));
    }

    private static double makespan(Scenario scenario) {
        return new MakespanSimulator()
                .answer(scenario)
                .get(0)
                .find(MakespanFigures.Finish.class)
                .orElseThrow()
                .makespan()
                .mean();
    }

    @Benchmark
    public long makespan() {
        return Answer.check(
                41,
                Math.round(makespan(MakespanKeys.DEFAULTS
                                .with(Keys.WORKERS, 256)
                                .with(MakespanKeys.WORK, 1e8)
                                .with(MakespanKeys.LATENCY, 262.0))
                        / 1e4));
    }

    /**
     * A file with the task graph of a binary tree. A space is appended before each invocation, so that the file is
     * parsed again and not served from a cache.
     */
    @State(Scope.Benchmark)
    @SuppressWarnings("NullAway.Init") // JMH calls write first.
    public static class Graph {
        static final int TASKS = 1_000_000;

        Path file;

        @Setup
        public void write() throws IOException {
            file = Files.createTempFile("skua-graph", ".json");
            try (Writer out = Files.newBufferedWriter(file)) {
                for (int task = 0; task < TASKS; task++) {
                    List<Integer> children = IntStream.of(2 * task + 1, 2 * task + 2)
                            .filter(child -> child < TASKS)
                            .boxed()
                            .toList();
                    out.write((task == 0 ? "[" : ",") + "{\"start_time\":0,\"end_time\":32,\"children\":" + children
                            + "}");
                }
                out.write("]");
            }
        }

        @Setup(Level.Invocation)
        public void touch() throws IOException {
            Files.writeString(file, " ", StandardOpenOption.APPEND);
        }

        @TearDown
        public void delete() throws IOException {
            Files.delete(file);
        }
    }

    @Benchmark
    @BenchmarkMode(Mode.SingleShotTime)
    @Warmup(iterations = 0)
    @Measurement(iterations = 1)
    public long millionTasks(Graph graph) {
        return Answer.check(
                100,
                Math.round(makespan(MakespanKeys.DEFAULTS
                                .with(Keys.WORKERS, 32)
                                .with(MakespanKeys.GRAPH, graph.file.toString()))
                        / 1e4));
    }
}
