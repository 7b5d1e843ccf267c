package dev.skua.cli.input;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.scenario.Cluster;
import dev.skua.experiment.scenario.Clusters;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** Reads the {@code [[cluster]]} tables of a file, or the same as an inline array in a flag. */
final class ClusterTables {
    private static final List<String> KEYS = List.of("name", "share", "load", "speed", "pick", "probe-rate");

    /** An unknown or repeated key in a cluster's table. It carries the key, so that the error can name its line. */
    static final class UnknownKeyException extends BadInputException {
        final String key;

        UnknownKeyException(String key, String message) {
            super(message);
            this.key = key;
        }
    }

    private ClusterTables() {}

    static List<Object> inline(String text) {
        try {
            return sweep(ScenarioFile.toml("cluster = " + text).path("cluster"));
        } catch (JacksonException e) {
            throw new BadInputException(
                    "cluster must be a TOML array of tables, such as '[{load=0.5}, {load=1.1}]'", e);
        }
    }

    /** The values to sweep over. An array of tables is one value, and an array of such arrays is several. */
    static List<Object> sweep(JsonNode node) {
        return node.path(0).isArray()
                ? node.valueStream().<Object>map(ClusterTables::of).toList()
                : List.of(of(node));
    }

    private static Clusters of(JsonNode tables) {
        if (!tables.isArray() || !tables.valueStream().allMatch(JsonNode::isObject)) {
            throw new BadInputException("each cluster is a table of its own, headed [[cluster]]");
        }
        List<Cluster> clusters = new ArrayList<>();
        tables.forEach(table -> clusters.add(cluster(table, "c" + clusters.size())));
        return new Clusters(clusters);
    }

    private static Cluster cluster(JsonNode table, String usualName) {
        Map<String, JsonNode> fields = new HashMap<>();
        table.forEachEntry((key, value) -> {
            if (!KEYS.contains(Suggestions.normal(key))) {
                throw new UnknownKeyException(
                        key,
                        Suggestions.unknown("key of a cluster", key, KEYS)
                                + " (keys of the whole scenario go above the first [[cluster]])");
            }
            if (fields.put(Suggestions.normal(key), value) != null) {
                throw new UnknownKeyException(key, Suggestions.normal(key) + " is set twice in one cluster");
            }
        });
        JsonNode name = fields.get("name");
        return new Cluster(
                name == null ? usualName : ScenarioFile.scalar("name", name),
                number(fields, "share"),
                number(fields, "load"),
                Objects.requireNonNullElse(number(fields, "speed"), 1.0),
                numbers(fields, "pick"),
                numbers(fields, "probe-rate"));
    }

    private static @Nullable Double number(Map<String, JsonNode> fields, String key) {
        JsonNode value = fields.get(key);
        return value == null ? null : Values.real(key, ScenarioFile.scalar("a cluster's " + key, value));
    }

    private static @Nullable List<Double> numbers(Map<String, JsonNode> fields, String key) {
        JsonNode list = fields.get(key);
        if (list != null && !list.isArray()) {
            throw new BadInputException("a cluster's " + key + " is a list with one entry for each cluster");
        }
        return list == null
                ? null
                : list.valueStream()
                        .map(item -> Values.real(key, ScenarioFile.scalar(key, item)))
                        .toList();
    }
}
