package dev.skua.cli.output;

import dev.skua.experiment.Words;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;

/** Numbers of a result as text for a table; empty where the result has none. */
public final class Figures {
    private Figures() {}

    public static String plain(JsonNode value) {
        return value.isNumber()
                ? Words.format(Math.abs(value.doubleValue()) < 10_000 ? "%.3f" : "%.0f", value.doubleValue())
                : "";
    }

    static String signed(JsonNode value) {
        return value.isNumber() ? Words.format("%+.3f", value.doubleValue()) : "";
    }

    static String percent(JsonNode share) {
        return share.isNumber() ? Words.format("%.0f%%", 100 * share.doubleValue()) : "";
    }

    /** How far the value is above the reference, in percent. */
    public static String gap(JsonNode value, JsonNode reference) {
        return value.isNumber() && reference.isNumber() && reference.doubleValue() != 0
                ? Words.format("%+.1f%%", 100 * (value.doubleValue() / reference.doubleValue() - 1))
                : "";
    }

    /** A key of a result's scenario. The key {@code host} stands for the machine of a live result. */
    public static String setting(JsonNode row, String key) {
        JsonNode value =
                key.equals("host") ? row.at("/host/name") : row.path("scenario").path(key);
        if (value.isArray()) {
            return value.valueStream().map(Figures::cluster).collect(Collectors.joining(", "));
        } else if (value.isNumber()) {
            return value.decimalValue().stripTrailingZeros().toPlainString();
        }
        return value.isValueNode() && !value.isNull() ? value.asString() : "";
    }

    /** With all that was set, since a sweep may vary any of it. */
    private static String cluster(JsonNode cluster) {
        return cluster.path("name").asString()
                + Stream.of("share", "load", "speed", "probe-rate")
                        .filter(key -> cluster.has(key)
                                && !(key.equals("speed") && cluster.path(key).doubleValue() == 1))
                        .map(key -> " " + key + " " + cluster.path(key))
                        .collect(Collectors.joining())
                + (cluster.has("pick") ? " picks " + cluster.path("pick") : "");
    }
}
