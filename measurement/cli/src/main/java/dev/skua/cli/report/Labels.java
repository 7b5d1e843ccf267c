package dev.skua.cli.report;

import dev.skua.cli.output.Figures;
import dev.skua.experiment.Key;
import dev.skua.experiment.Keys;
import dev.skua.models.Tuner;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Splits what varies among results into the <em>policy</em>, which a report compares, and the <em>conditions</em> that it compares it under. */
final class Labels {
    private static final Set<String> OF_MAKESPAN =
            Set.of("transfers", "victims", "remote-chance", "steal-threshold", "remote-share");

    /** These say how a cell was run, and not what it asks. */
    private static final Set<String> OF_THE_RUN =
            Set.of("duration", "precision", "window", "timeline", "limits", "live");

    private final List<String> policyKeys = new ArrayList<>();
    private final List<String> conditionKeys = new ArrayList<>();

    Labels(List<ObjectNode> rows, Set<String> shown) {
        Set<String> settings = Keys.STREAM.stream()
                .filter(key -> Tuner.isSetting(key) || key == Keys.EXECUTOR)
                .map(Key::name)
                .collect(Collectors.toSet());
        for (String key : rows.stream()
                .flatMap(row -> row.path("scenario").propertyNames().stream())
                .distinct()
                .toList()) {
            boolean varies = rows.stream()
                            .map(row -> Figures.setting(row, key))
                            .filter(value -> !value.isEmpty())
                            .distinct()
                            .count()
                    > 1;
            if (varies && (shown.contains(key) || key.equals("workers")) && !OF_THE_RUN.contains(key)) {
                (settings.contains(key) || OF_MAKESPAN.contains(key) ? policyKeys : conditionKeys).add(key);
            }
        }
    }

    String policy(JsonNode row) {
        String label = join(row, policyKeys);
        return !label.isEmpty()
                ? label
                : row.path("scenario").has("policy") ? Figures.setting(row, "policy") : "makespan";
    }

    /** Without the named keys, which a chart puts on an axis. */
    String conditions(JsonNode row, String... without) {
        return join(
                row,
                conditionKeys.stream()
                        .filter(key -> !List.of(without).contains(key))
                        .toList());
    }

    private static String join(JsonNode row, List<String> keys) {
        return keys.stream()
                .filter(key -> !Figures.setting(row, key).isEmpty())
                .map(key ->
                        (key.equals("policy") || key.equals("executor") ? "" : key + " ") + Figures.setting(row, key))
                .collect(Collectors.joining(", "));
    }

    /** The engine, and for a live result its host, so that hosts are never mixed. */
    static String source(JsonNode row) {
        return row.path("engine").asString() + (row.has("host") ? " on " + Figures.setting(row, "host") : "");
    }
}
