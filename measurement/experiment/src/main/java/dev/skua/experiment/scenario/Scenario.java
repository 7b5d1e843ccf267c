package dev.skua.experiment.scenario;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** One cell of an experiment: a value for each key. Immutable. */
public final class Scenario {
    /** A stream scenario with every key at its default. */
    public static final Scenario STREAM = of(Keys.STREAM);

    private final List<Key<?>> keys;
    private final Map<Key<?>, Object> given;

    private Scenario(List<Key<?>> keys, Map<Key<?>, Object> given) {
        this.keys = keys;
        this.given = given;
    }

    /** A scenario with every one of these keys at its default. */
    public static Scenario of(List<Key<?>> keys) {
        return new Scenario(keys, Map.of());
    }

    public List<Key<?>> keys() {
        return keys;
    }

    public <T> Scenario with(Key<T> key, T value) {
        return withChecked(key, value);
    }

    /** Like {@link #with}, for a caller that cannot name the key's type. The type is checked at run time. */
    public Scenario withChecked(Key<?> key, Object value) {
        Map<Key<?>, Object> more = new HashMap<>(given);
        more.put(key, key.check(value));
        return new Scenario(keys, more);
    }

    public Scenario without(Key<?> key) {
        Map<Key<?>, Object> fewer = new HashMap<>(given);
        fewer.remove(key);
        return new Scenario(keys, fewer);
    }

    public double seconds(Key<Duration> key) {
        return get(key).toNanos() / 1e9;
    }

    /** Whether the user set the key. */
    public boolean isGiven(Key<?> key) {
        return given.containsKey(key);
    }

    /** The value of a key that may have none. */
    public <T> Optional<T> find(Key<T> key) {
        Object value = given.get(key);
        return Optional.ofNullable(value != null ? key.type().cast(value) : key.fallback(this));
    }

    /** The value of a key that is given or has a default. */
    public <T> T get(Key<T> key) {
        return find(key).orElseThrow(() -> new BadInputException(key + " must be given"));
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Scenario that && given.equals(that.given);
    }

    @Override
    public int hashCode() {
        return given.hashCode();
    }

    @Override
    public String toString() {
        return keys.stream()
                .filter(this::isGiven)
                .map(key -> key + "=" + Words.ofValue(get(key)))
                .collect(Collectors.joining(" "));
    }
}
