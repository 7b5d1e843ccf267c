package dev.skua.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPInputStream;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * The results of one JMH run, read from its JSON file.
 *
 * @param java the feature version of the JVM that ran it, such as 17
 * @param unpaired the results without ratios from {@link Scores}, such as those of a benchmark that is not a
 *     {@link Contest}
 */
record SavedRun(String java, List<Standing> standings, List<JsonNode> unpaired) {
    static SavedRun read(Path file) throws IOException {
        JsonNode results = parse(file);
        if (!results.path(0).has("primaryMetric")) {
            throw new IOException(file + " holds no results of JMH");
        }
        List<Standing> standings = new ArrayList<>();
        List<JsonNode> unpaired = new ArrayList<>();
        for (JsonNode result : results) {
            List<String> metrics = result.path("secondaryMetrics").propertyNames().stream()
                    .filter(metric -> metric.endsWith(Scores.RATIO))
                    .toList();
            metrics.forEach(metric -> standings.add(standing(result, metric)));
            if (metrics.isEmpty()) {
                unpaired.add(result);
            }
        }
        return new SavedRun(results.at("/0/jdkVersion").asString("").replaceAll("\\D.*", ""), standings, unpaired);
    }

    private static JsonNode parse(Path file) throws IOException {
        try (InputStream stream = Files.newInputStream(file)) {
            return new JsonMapper().readTree(file.toString().endsWith(".gz") ? new GZIPInputStream(stream) : stream);
        } catch (JacksonException e) {
            throw new IOException(file + " is not JSON: " + e.getOriginalMessage(), e);
        }
    }

    static String name(JsonNode result) {
        return result.path("benchmark").asString().replace(SavedRun.class.getPackageName() + ".", "");
    }

    private static Standing standing(JsonNode result, String metric) {
        String[] parts = metric.split("/", -1);
        double[][] ratios = byJvm(result, metric);
        double[] interval = Medians.interval(flat(ratios));
        return new Standing(
                new Standing.Event(name(result), result.at("/params/workers").asInt(), parts[0]),
                parts[1],
                Medians.of(flat(byJvm(result, parts[0] + "/" + Contenders.SKUA))),
                Medians.of(flat(byJvm(result, parts[0] + "/" + parts[1]))),
                Medians.of(flat(ratios)),
                interval[0],
                interval[1],
                Arrays.stream(ratios).mapToDouble(Medians::of).min().orElseThrow());
    }

    private static double[][] byJvm(JsonNode result, String metric) {
        return result.path("secondaryMetrics")
                .path(metric)
                .path("rawData")
                .valueStream()
                .map(jvm -> jvm.valueStream().mapToDouble(JsonNode::doubleValue).toArray())
                .toArray(double[][]::new);
    }

    private static double[] flat(double[][] byJvm) {
        return Arrays.stream(byJvm).flatMapToDouble(Arrays::stream).toArray();
    }
}
