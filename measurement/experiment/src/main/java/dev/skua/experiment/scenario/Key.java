package dev.skua.experiment.scenario;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A setting of a scenario: a flag, a key of a file and a field of a result, all under one name.
 *
 * @param <T> the type of its values
 */
public final class Key<T> {
    private final String name;
    private final Class<T> type;
    private final String help;
    private final Function<Scenario, @Nullable T> fallback;
    private final Predicate<T> allowed;
    private final String requirement;

    private Key(
            String name,
            Class<T> type,
            String help,
            Function<Scenario, @Nullable T> fallback,
            Predicate<T> allowed,
            String requirement) {
        this.name = name;
        this.type = type;
        this.help = help;
        this.fallback = fallback;
        this.allowed = allowed;
        this.requirement = requirement;
    }

    /** A key with no default, which allows every value of its type. */
    public static <T> Key<T> of(String name, Class<T> type, String help) {
        return new Key<T>(name, type, help, scenario -> null, value -> true, "");
    }

    public Key<T> byDefault(T value) {
        return new Key<T>(
                name, type, help + " Default: " + Words.ofValue(value) + ".", scenario -> value, allowed, requirement);
    }

    /** Gives the key a default that is computed from other keys. {@code described} states that default in the help. */
    public Key<T> byDefault(String described, Function<Scenario, @Nullable T> value) {
        return new Key<T>(name, type, help + " Default: " + described + ".", value, allowed, requirement);
    }

    /** Restricts the values; {@code described} completes "it must be". */
    public Key<T> allowing(String described, Predicate<T> test) {
        return new Key<T>(name, type, help, fallback, test, described);
    }

    public String name() {
        return name;
    }

    public Class<T> type() {
        return type;
    }

    public String help() {
        return help;
    }

    @Nullable
    T fallback(Scenario scenario) {
        return fallback.apply(scenario);
    }

    public boolean allows(T value) {
        return allowed.test(value);
    }

    /** Returns the value if this key allows it. */
    public T check(Object value) {
        T typed = type.cast(value);
        if (!allowed.test(typed)) {
            throw new BadInputException(name + " must be " + requirement + ", not " + Words.ofValue(value));
        }
        return typed;
    }

    @Override
    public String toString() {
        return name;
    }
}
