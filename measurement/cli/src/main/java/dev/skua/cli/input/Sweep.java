package dev.skua.cli.input;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Scenario;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One or more values for some keys; its cells are all their combinations. */
public final class Sweep {
    public static final int MAX_CELLS = 100_000;

    private final Scenario base;
    private final Map<Key<?>, List<Object>> values = new HashMap<>();
    private final Set<Key<?>> usersKeys = new HashSet<>();
    private @Nullable String out;

    public Sweep(Scenario base) {
        this.base = base;
    }

    public List<Key<?>> keys() {
        return base.keys();
    }

    /** Replaces whatever values the key had. */
    public void set(Key<?> key, List<Object> choices) {
        values.put(key, List.copyOf(new LinkedHashSet<>(choices)));
    }

    /** Overrides this sweep's values, such as those of a bundled scenario, with the ones that the user gave. */
    public void overrideWith(Sweep users) {
        values.putAll(users.values);
        usersKeys.addAll(users.values.keySet());
        out = users.out != null ? users.out : out;
    }

    /** The keys that came from the user, in the scenario's order. */
    public List<Key<?>> usersKeys() {
        return keys().stream().filter(usersKeys::contains).toList();
    }

    /** Takes a key out of the sweep, and returns the values that it had. */
    public List<Object> remove(Key<?> key) {
        return Objects.requireNonNullElse(values.remove(key), List.of());
    }

    public boolean varies(Key<?> key) {
        return values.getOrDefault(key, List.of()).size() > 1;
    }

    void saveIn(String folder) {
        out = folder;
    }

    /** The folder that a scenario file asks for. */
    public Optional<String> out() {
        return Optional.ofNullable(out);
    }

    /** The names of the keys that were set. */
    public Set<String> names() {
        return values.keySet().stream().map(Key::name).collect(Collectors.toSet());
    }

    public List<Scenario> cells() {
        double count = values.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
        if (count > MAX_CELLS) {
            throw new BadInputException(
                    Words.format("the sweep has %.0f cells, and the limit is %d", count, MAX_CELLS));
        }
        List<Scenario> cells = List.of(base);
        for (Key<?> key : base.keys()) {
            List<Object> choices = values.get(key);
            if (choices != null) {
                cells = cells.stream()
                        .flatMap(cell -> choices.stream().map(value -> cell.withChecked(key, value)))
                        .toList();
            }
        }
        return cells;
    }
}
