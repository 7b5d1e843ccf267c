package dev.skua.experiment.scenario;

import dev.skua.experiment.Words;
import dev.skua.workloads.Children;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every key of a scenario as resolved, by name, in the plain values that a scenario file accepts; null for a key that has
 * none. A result keeps its scenario in this form, which still reads when keys, defaults or files have changed.
 */
public record Settings(Map<String, @Nullable Object> values) {
    private static final Map<String, ChronoUnit> UNITS =
            Map.of("ns", ChronoUnit.NANOS, "us", ChronoUnit.MICROS, "ms", ChronoUnit.MILLIS, "s", ChronoUnit.SECONDS);

    public static Settings of(Scenario scenario) {
        return of(scenario, scenario.keys().stream());
    }

    /** The keys that were set, in alphabetical order. */
    public static Settings given(Scenario scenario) {
        return of(scenario, scenario.keys().stream().filter(scenario::isGiven).sorted(Comparator.comparing(Key::name)));
    }

    private static Settings of(Scenario scenario, Stream<Key<?>> keys) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>();
        keys.forEach(key ->
                values.put(key.name(), scenario.find(key).map(Settings::plain).orElse(null)));
        return new Settings(values);
    }

    private static Object plain(Object value) {
        if (value instanceof Clusters clusters) {
            return clusters.all().stream().map(Settings::table).toList();
        } else if (value instanceof Boolean
                || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
            return value;
        }
        String text = Words.ofValue(value);
        if (value instanceof String || value instanceof Children || !text.matches("\\d+(\\.\\d+)?")) {
            return text;
        }
        return text.contains(".") ? (Object) Double.valueOf(text) : new BigDecimal(text);
    }

    private static Map<String, @Nullable Object> table(Cluster cluster) {
        Map<String, @Nullable Object> table = new LinkedHashMap<>();
        table.put("name", cluster.name());
        table.put("share", cluster.share());
        table.put("load", cluster.load());
        table.put("speed", cluster.speed());
        table.put("pick", cluster.pick());
        table.put("probe-rate", cluster.probeRate());
        table.values().removeIf(Objects::isNull);
        return table;
    }

    /** Whether scenarios of this kind have the key at all. */
    public boolean has(Key<?> key) {
        return values.containsKey(key.name());
    }

    public String text(Key<?> key) {
        return text(key.name());
    }

    /** For a person to read; empty if the key has no value. */
    public String text(String key) {
        Object value = values.get(key);
        if (value instanceof List<?> clusters) {
            return clusters.stream().map(Settings::describe).collect(Collectors.joining(", "));
        }
        return value instanceof Double number ? Words.of(number) : Objects.toString(value, "");
    }

    /** With all that was set, since a sweep may vary any of it. */
    private static String describe(@Nullable Object cluster) {
        Map<?, ?> table = cluster instanceof Map<?, ?> map ? map : Map.of();
        return table.get("name")
                + Stream.of("share", "load", "speed", "probe-rate", "pick")
                        .filter(key ->
                                table.containsKey(key) && !(key.equals("speed") && Objects.equals(table.get(key), 1.0)))
                        .map(key ->
                                " " + key + " " + String.valueOf(table.get(key)).replace(" ", ""))
                        .collect(Collectors.joining());
    }

    public Optional<Duration> duration(Key<Duration> key) {
        Matcher parts = Pattern.compile("(\\d{1,18})([num]?s)").matcher(text(key));
        return parts.matches()
                ? Optional.of(Duration.of(
                        Long.parseLong(parts.group(1)), UNITS.getOrDefault(parts.group(2), ChronoUnit.SECONDS)))
                : Optional.empty();
    }
}
