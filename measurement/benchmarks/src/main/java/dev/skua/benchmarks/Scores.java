package dev.skua.benchmarks;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.AggregationPolicy;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.ScalarResult;

/**
 * A JMH profiler that adds the figures of a {@link Contest} to JMH's results. For each iteration, figure and pool it
 * reports two secondary metrics, both medians over the iteration's turns: the figure itself, as in
 * {@code time/ForkJoinPool}, and its ratio to Skua's, as in {@code time/ForkJoinPool/ratio}.
 */
public final class Scores implements InternalProfiler {
    static final String TIME = "time";
    /** The one figure that is a count, and not a time. */
    static final String THREADS = "threads";

    static final String RATIO = "/ratio";

    /** The values of this iteration's turns, by metric name. Static, because JMH creates the profiler's instance. */
    private static final Map<String, List<Double>> TURNS = new TreeMap<>();

    /** Adds one turn's figures, keyed by pool and then by figure name. Times are in microseconds. */
    static synchronized void add(Map<String, Map<String, Double>> turn) {
        Map<String, Double> skua = Objects.requireNonNull(turn.get(Contenders.SKUA));
        turn.forEach((pool, figures) -> figures.forEach((figure, value) -> {
            String metric = figure + "/" + pool;
            TURNS.computeIfAbsent(metric, absent -> new ArrayList<>()).add(value);
            if (!pool.equals(Contenders.SKUA)) {
                TURNS.computeIfAbsent(metric + RATIO, absent -> new ArrayList<>())
                        .add(value / Objects.requireNonNull(skua.get(figure)));
            }
        }));
    }

    /** Returns each metric's median over the turns since the last call, and forgets those turns. */
    static synchronized Map<String, Double> takeMedians() {
        Map<String, Double> medians = new TreeMap<>();
        TURNS.forEach((metric, values) -> medians.put(
                metric,
                Medians.of(values.stream().mapToDouble(Double::doubleValue).toArray())));
        TURNS.clear();
        return medians;
    }

    @Override
    public String getDescription() {
        return "The figures of pools that take turns";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {}

    @Override
    public Collection<ScalarResult> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        return takeMedians().entrySet().stream()
                .map(median -> new ScalarResult(
                        median.getKey(), median.getValue(), unitOf(median.getKey()), AggregationPolicy.AVG))
                .toList();
    }

    private static String unitOf(String metric) {
        return metric.endsWith(RATIO) ? "times" : metric.startsWith(THREADS) ? THREADS : "us";
    }
}
