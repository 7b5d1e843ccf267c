package dev.skua.cli.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.skua.experiment.Cluster;
import dev.skua.experiment.Clusters;
import dev.skua.experiment.Key;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Words;
import dev.skua.live.Host;
import dev.skua.live.LiveEngine;
import dev.skua.workloads.Children;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** The JSON form of a result. */
public final class Json {
    /** Raised only when a reader of the old form would misread the new. */
    public static final int FORMAT = 1;

    public static final String VERSION =
            Objects.requireNonNullElse(Json.class.getPackage().getImplementationVersion(), "unpackaged");

    public static final JsonMapper MAPPER = JsonMapper.builder()
            .changeDefaultPropertyInclusion(include -> include.withValueInclusion(JsonInclude.Include.NON_NULL))
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();

    private Json() {}

    public static ObjectNode of(Result result) {
        ObjectNode row = MAPPER.createObjectNode()
                .put("format", FORMAT)
                .put("version", VERSION)
                .put("engine", result.engine());
        row.set("scenario", of(result.scenario()));
        row.put("verdict", Words.of(result.verdict()));
        if (result.reason() != null) {
            row.put("reason", result.reason());
        }
        if (result.response() != null) {
            row.set("response", MAPPER.valueToTree(result.response()));
        }
        result.details().forEach((name, figure) -> row.set(name, MAPPER.valueToTree(figure)));
        if (result.engine().equals(LiveEngine.NAME)) {
            row.set("host", MAPPER.valueToTree(Host.current()));
        }
        return row;
    }

    /** A cell's result from the engine, or the missing node. */
    public static JsonNode find(List<ObjectNode> cell, String engine) {
        return cell.stream()
                .filter(row -> row.path("engine").asString().equals(engine))
                .map(JsonNode.class::cast)
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    /** The keys that were set, in alphabetical order. */
    public static ObjectNode given(Scenario scenario) {
        ObjectNode keys = MAPPER.createObjectNode();
        scenario.keys().stream()
                .filter(scenario::isGiven)
                .sorted(Comparator.comparing(Key::name))
                .forEach(key -> keys.set(key.name(), ofValue(scenario.get(key))));
        return keys;
    }

    /** Every key as resolved, in a form that a scenario file accepts; null for a key that has no value. */
    static ObjectNode of(Scenario scenario) {
        ObjectNode keys = MAPPER.createObjectNode();
        for (Key<?> key : scenario.keys()) {
            keys.set(key.name(), scenario.find(key).map(Json::ofValue).orElse(MAPPER.nullNode()));
        }
        return keys;
    }

    private static JsonNode ofValue(Object value) {
        if (value instanceof Clusters clusters) {
            return MAPPER.createArrayNode()
                    .addAll(clusters.all().stream().map(Json::ofCluster).toList());
        }
        if (value instanceof Boolean || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
            return MAPPER.valueToTree(value);
        }
        String text = Words.ofValue(value);
        return !(value instanceof String || value instanceof Children) && text.matches("\\d+(\\.\\d+)?")
                ? MAPPER.readTree(text)
                : MAPPER.stringNode(text);
    }

    private static JsonNode ofCluster(Cluster cluster) {
        ObjectNode table = MAPPER.valueToTree(cluster);
        Optional.ofNullable(table.remove("probeRate")).ifPresent(rates -> table.set("probe-rate", rates));
        return table;
    }

    /** An array with one result on each line. */
    static void write(List<ObjectNode> rows, PrintWriter out) {
        out.print(rows.stream().map(MAPPER::writeValueAsString).collect(Collectors.joining(",\n", "[\n", "\n]\n")));
    }
}
