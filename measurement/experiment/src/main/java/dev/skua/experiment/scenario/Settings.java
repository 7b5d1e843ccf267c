package dev.skua.experiment.scenario;

import dev.skua.experiment.Words;
import dev.skua.runtime.policy.Take;
import dev.skua.workloads.LoadFactors;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Every key of a scenario as resolved, by name; null for a key that has none. A value is a number, a truth value, a length
 * of time, a list of tables, or else the text that a scenario file accepts. A result keeps its scenario in this form,
 * which still reads when keys, defaults or files have changed.
 */
public record Settings(Map<String, @Nullable Object> values) {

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
                || value instanceof Duration
                || (value instanceof Number number && Double.isFinite(number.doubleValue()))) {
            return value;
        } else if (value instanceof Take take && isStoredAsNumber(take)) {
            return number(take.fraction() == 0 ? take.count() : take.fraction());
        } else if (value instanceof Nodes nodes && !nodes.isHost()) {
            return number(nodes.count());
        } else if (value instanceof LoadFactors factors && !factors.varies()) {
            return number(factors.most());
        }
        return Words.ofValue(value);
    }

    /**
     * Whether a take is stored as a number. A half and a tiny fraction must stay text: stored results hold them so, and
     * a folder of results is recognised by its stored settings.
     */
    private static boolean isStoredAsNumber(Take take) {
        return take.fraction() == 0 || (take.fraction() >= 1e-3 && !take.equals(Take.HALF));
    }

    /** A whole number is stored without a decimal point. */
    private static Number number(double value) {
        return value == Math.rint(value) ? BigDecimal.valueOf((long) value) : Double.valueOf(value);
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

    /** Whether the key has a value that applies. The keys of a policy do not apply to another executor than Skua. */
    private boolean applies(String key) {
        Object executor = values.get(Keys.EXECUTOR.name());
        boolean isOther = executor != null && !executor.equals(Words.of(ExecutorKind.SKUA));
        return values.get(key) != null
                && !(isOther && Keys.OF_POLICY.stream().map(Key::name).anyMatch(key::equals));
    }

    /** The key's value for a person to read, or an empty string if the key has no value that applies. */
    public String text(String key) {
        Object value = applies(key) ? values.get(key) : null;
        if (value instanceof List<?> clusters) {
            return clusters.stream().map(Settings::describe).collect(Collectors.joining(", "));
        }
        return value == null ? "" : Words.ofValue(value);
    }

    /** Describes a cluster by its name and every field that was set, since a sweep may vary any of them. */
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
        return values.get(key.name()) instanceof Duration time ? Optional.of(time) : Optional.empty();
    }
}
