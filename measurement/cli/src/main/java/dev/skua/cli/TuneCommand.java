package dev.skua.cli;

import dev.skua.cli.input.Suggestions;
import dev.skua.cli.input.Sweep;
import dev.skua.cli.input.Values;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.Key;
import dev.skua.experiment.Scenario;
import dev.skua.models.Tuner;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import picocli.CommandLine.ParseResult;

/** {@code skua tune}. The keys to vary are searched within each cell of what is left of the sweep. */
final class TuneCommand extends SweepCommand {
    private static final Key<Integer> TOP =
            Key.of("top", Integer.class, "").allowing("at least 1", count -> count >= 1);

    TuneCommand() {
        super("tune", List::of, false);
        spec().addOption(option(
                                "vary",
                                "KEYS",
                                "The keys to search, over their lists or else over usual values; also pick, for clusters."
                                        + " Default: the keys of the policy that have lists.")
                        .build())
                .addOption(option("goal", "GOAL", "What to make small: mean or p99. Default: mean.")
                        .build())
                .addOption(option(TOP.name(), "COUNT", "How many settings to list. Default: 5.")
                        .build());
    }

    @Override
    List<Engine> engines(ParseResult parsed, Sweep sweep, Set<String> shown) {
        List<String> names = parsed.hasMatchedOption("vary")
                ? Arrays.stream(parsed.matchedOptionValue("vary", "").split(",", -1))
                        .map(Suggestions::normal)
                        .distinct()
                        .toList()
                : sweep.keys().stream()
                        .filter(key -> Tuner.isSetting(key) && sweep.varies(key))
                        .map(Key::name)
                        .toList();
        if (names.isEmpty()) {
            throw new BadInputException("say what to tune, as in --vary threshold");
        }
        Map<String, Key<?>> known = sweep.keys().stream().collect(Collectors.toMap(Key::name, key -> key));
        Map<Key<?>, List<Object>> varied = new LinkedHashMap<>();
        for (String name : names) {
            Key<?> key = known.get(name);
            if (key != null) {
                boolean listed = sweep.varies(key);
                List<Object> values = sweep.remove(key);
                varied.put(key, listed ? values : List.of());
            } else if (!name.equals(Tuner.PICK)) {
                throw new BadInputException(Suggestions.unknown("key", name, known.keySet()));
            }
        }
        shown.addAll(names);
        Tuner.Goal goal = Values.constant(Tuner.Goal.class, "--goal", parsed.matchedOptionValue("goal", "mean"));
        int top = TOP.check(
                Values.list(TOP, parsed.matchedOptionValue(TOP.name(), "5")).get(0));
        return List.of(new Tuner(varied, names.contains(Tuner.PICK), goal, top));
    }

    /** Each setting spends a budget at its own rate, so the tuner resolves it. */
    @Override
    Scenario prepare(Scenario cell) {
        return cell;
    }
}
