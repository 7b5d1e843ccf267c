package dev.skua.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/**
 * A Markdown table of <em>unpaired</em> results, in which each pool or case was measured in JVMs of its own and not in
 * the turns of a {@link Contest}. These are the results of {@link Memory}, {@link Deques}, {@link Engines} and
 * {@link Recorded}, and any others in a saved run that have no ratios from {@link Scores}.
 *
 * <p>A figure is the median of the iterations. A ratio is another pool's figure divided by Skua's, with a 95% interval
 * from resampling JMH's forks and the iterations within them.
 */
final class Unpaired {
    private static final int RESAMPLES = 2000;

    private Unpaired() {}

    static String table(List<JsonNode> results) {
        if (results.isEmpty()) {
            return "";
        }
        Map<String, Map<String, List<JsonNode>>> contests = new TreeMap<>();
        for (JsonNode run : results) {
            contests.computeIfAbsent(
                            SavedRun.name(run) + " | "
                                    + run.at("/params/workers").asString(""),
                            contest -> new LinkedHashMap<>())
                    .computeIfAbsent(
                            run.at("/params/pool")
                                    .asString(run.at("/params/scenario").asString("")),
                            pool -> new ArrayList<>())
                    .add(run);
        }
        StringBuilder table = new StringBuilder(
                "| Benchmark | Workers | Pool | Figure | Over Skua's (95% interval) | Cores used |\n|---|---|---|---|---|---|\n");
        contests.forEach((contest, pools) -> {
            // Also compare an OnDemand benchmark with ForkJoinPool without a cutoff, taken from the ForkJoin benchmark
            // of the same name.
            List<JsonNode> uncut = contests.getOrDefault(contest.replace("OnDemand.", "ForkJoin."), Map.of())
                    .get(Contenders.FORK_JOIN);
            if (uncut != null) {
                pools.putIfAbsent(Contenders.FORK_JOIN, uncut);
            }
            pools.forEach((pool, runs) -> table.append(format(
                    "| %s | %s | %s |\n",
                    contest, pool, cells(runs, pool.equals(Contenders.SKUA) ? null : pools.get(Contenders.SKUA)))));
        });
        return table.toString();
    }

    private static String cells(List<JsonNode> runs, @Nullable List<JsonNode> skua) {
        JsonNode first = runs.get(0);
        boolean bytes = first.path("secondaryMetrics").has("bytes");
        StringJoiner figures = new StringJoiner(
                ", ",
                "",
                " "
                        + (bytes
                                ? "bytes"
                                : metric(first).path("scoreUnit").asString().replace("/op", "")));
        StringJoiner ratios = new StringJoiner(", ");
        for (int percentile : first.path("mode").asString().equals("sample") ? List.of(50, 99) : List.of(0)) {
            double[][] own = iterations(runs, percentile);
            figures.add((percentile == 0 ? "" : "p" + percentile + " ") + Tables.threeDigits(median(own)));
            if (skua != null && !bytes) {
                ratios.add(ratio(own, iterations(skua, percentile)));
            }
        }
        double cores = runs.stream()
                .mapToDouble(run -> run.at("/secondaryMetrics/cpu/score").asDouble(0))
                .average()
                .orElse(0);
        return figures + " | " + ratios + " | " + (bytes || cores == 0 ? "" : format("%.1f", cores));
    }

    /** The metric to report: the bytes for memory, the owner's time in a group with a thief, else JMH's own score. */
    private static JsonNode metric(JsonNode run) {
        return Stream.of("bytes", "owner", "batchOwner")
                .map(run.path("secondaryMetrics")::path)
                .filter(JsonNode::isObject)
                .findFirst()
                .orElse(run.path("primaryMetric"));
    }

    /**
     * One value for each iteration, by JMH fork: its score if {@code percentile} is 0, else that percentile of its
     * samples.
     */
    private static double[][] iterations(List<JsonNode> runs, int percentile) {
        return runs.stream()
                .flatMap(run -> metric(run)
                        .path(percentile == 0 ? "rawData" : "rawDataHistogram")
                        .valueStream())
                .map(fork -> fork.valueStream()
                        .mapToDouble(one -> percentile == 0 ? one.doubleValue() : percentile(one, percentile))
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double percentile(JsonNode histogram, int percentile) {
        double left = histogram
                        .valueStream()
                        .mapToLong(bucket -> bucket.path(1).longValue())
                        .sum()
                * percentile
                / 100.0;
        for (JsonNode bucket : histogram) {
            left -= bucket.path(1).doubleValue();
            if (left <= 0) {
                return bucket.path(0).doubleValue();
            }
        }
        throw new IllegalArgumentException("an iteration has no samples");
    }

    static String ratio(double[][] other, double[][] skua) {
        SplittableRandom random = new SplittableRandom(1);
        double[] ratios = DoubleStream.generate(() -> median(resample(other, random)) / median(resample(skua, random)))
                .limit(RESAMPLES)
                .sorted()
                .toArray();
        return format(
                "%.2f (%.2f to %.2f)",
                median(other) / median(skua), ratios[RESAMPLES / 40], ratios[RESAMPLES - 1 - RESAMPLES / 40]);
    }

    private static double[][] resample(double[][] forks, SplittableRandom random) {
        return Stream.generate(() -> forks[random.nextInt(forks.length)])
                .limit(forks.length)
                .map(fork -> DoubleStream.generate(() -> fork[random.nextInt(fork.length)])
                        .limit(fork.length)
                        .toArray())
                .toArray(double[][]::new);
    }

    private static double median(double[][] forks) {
        return Medians.of(Arrays.stream(forks).flatMapToDouble(Arrays::stream).toArray());
    }

    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
