package dev.skua.experiment.analysis;

import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Which keys differ among some results, and which are the same in all. */
public final class Variation {
    /**
     * Keys that say how live jobs are run. If the number of workers determines such a key's value, the key needs no
     * column or label.
     */
    private static final List<Key<?>> OF_THE_HARNESS = List.of(Keys.DURATION, Keys.TASK, Keys.MEAN_SERVICE);

    private final List<Result> results;
    private final List<String> varying = new ArrayList<>();
    private final List<String> implied = new ArrayList<>();
    private final List<String> constant = new ArrayList<>();

    /** Compares the results by the keys in {@code named} only. */
    public Variation(List<Result> results, Set<String> named) {
        this.results = results;
        results.stream()
                .flatMap(result -> result.scenario().values().keySet().stream())
                .distinct()
                .filter(named::contains)
                .forEach(key -> {
                    List<String> values = new ArrayList<>(distinct(settings -> settings.text(key)));
                    if (values.size() > 1
                            && Keys.OF_POLICY.stream().map(Key::name).anyMatch(key::equals)) {
                        values.remove(""); // Another executor has no policy, which its own name shows.
                    }
                    if (values.size() > 1) {
                        (goesWithWorkers(key) ? implied : varying).add(key);
                    } else if (!values.get(0).isEmpty()) {
                        constant.add(key + " " + values.get(0));
                    }
                });
    }

    private List<String> distinct(Function<Settings, String> text) {
        return results.stream().map(Result::scenario).map(text).distinct().toList();
    }

    private boolean goesWithWorkers(String key) {
        return OF_THE_HARNESS.stream().map(Key::name).anyMatch(key::equals)
                && distinct(settings -> settings.text(Keys.WORKERS) + " " + settings.text(key))
                                .size()
                        == distinct(settings -> settings.text(Keys.WORKERS)).size();
    }

    public List<String> varying() {
        return varying;
    }

    public boolean hasSeveralHosts() {
        return results.stream()
                        .flatMap(result -> result.hostName().stream())
                        .distinct()
                        .count()
                > 1;
    }

    /** Lines that give the keys which do not vary, and those that go with the number of workers. */
    public List<String> legend() {
        List<String> lines = new ArrayList<>(constant.isEmpty() ? List.of() : List.of(String.join(", ", constant)));
        if (!implied.isEmpty()) {
            lines.addAll(distinct(
                    settings -> "workers " + settings.text(Keys.WORKERS) + ": " + describe(settings, implied)));
        }
        return lines;
    }

    /** Each key with its value; a policy's and an executor's names stand alone. */
    public static String describe(Settings settings, List<String> keys) {
        return keys.stream()
                .filter(key -> !settings.text(key).isEmpty())
                .map(key -> (key.equals(Keys.POLICY.name()) || key.equals(Keys.EXECUTOR.name()) ? "" : key + " ")
                        + settings.text(key))
                .collect(Collectors.joining(", "));
    }
}
