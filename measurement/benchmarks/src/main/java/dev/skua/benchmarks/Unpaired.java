package dev.skua.benchmarks;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/**
 * A Markdown table of the benchmarks that have no peer to take turns with: {@link Memory}, {@link Deques},
 * {@link Engines} and {@link Recorded}. A figure is the median of the iterations.
 */
final class Unpaired {
    private Unpaired() {}

    static String table(List<JsonNode> results) {
        return results.isEmpty()
                ? ""
                : results.stream()
                        .sorted(Comparator.comparing(SavedRun::name))
                        .map(Unpaired::row)
                        .collect(Collectors.joining(
                                "", "| Benchmark | Workers | Case | Figure |\n|---|---|---|---|\n", ""));
    }

    private static String row(JsonNode run) {
        JsonNode metric = metric(run);
        double[] iterations = metric.path("rawData")
                .valueStream()
                .flatMap(JsonNode::valueStream)
                .mapToDouble(JsonNode::doubleValue)
                .toArray();
        return "| %s | %s | %s | %s %s |\n"
                .formatted(
                        SavedRun.name(run),
                        run.at("/params/workers").asString(""),
                        run.at("/params/pool")
                                .asString(run.at("/params/scenario").asString("")),
                        Tables.threeDigits(Medians.of(iterations)),
                        run.path("secondaryMetrics").has("bytes")
                                ? "bytes"
                                : metric.path("scoreUnit").asString().replace("/op", ""));
    }

    /** The metric to report: the bytes for memory, the owner's time in a group with a thief, else JMH's own score. */
    private static JsonNode metric(JsonNode run) {
        return Stream.of("bytes", "owner", "batchOwner")
                .map(run.path("secondaryMetrics")::path)
                .filter(JsonNode::isObject)
                .findFirst()
                .orElse(run.path("primaryMetric"));
    }
}
