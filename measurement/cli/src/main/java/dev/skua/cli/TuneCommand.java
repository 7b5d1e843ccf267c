package dev.skua.cli;

import dev.skua.cli.input.Suggestions;
import dev.skua.cli.input.Sweep;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Engine;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.models.Tuner;
import dev.skua.simulator.streams.Simulator;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * {@code skua tune}. The keys to vary are taken out of the sweep, and their best values are searched for in each cell
 * that the other keys form.
 */
final class TuneCommand extends SweepCommand {
    private static final Key<Integer> TOP = Keys.count("top", 1, 100_000, "How many settings to list. Default: 5.");
    private static final Key<Tuner.Goal> GOAL =
            Key.of("goal", Tuner.Goal.class, "The figure to minimize: mean or p99. Default: mean.");

    private String search = "";

    TuneCommand() {
        super("tune", Scenario.STREAM, List::of);
        addOption(
                "vary",
                "KEYS",
                "The options to tune. Each takes the values that you list for it, or else a set of usual values. For clusters, pick can be tuned too. Default: the policy's options for which you gave a list.");
        addKey(GOAL);
        addKey(TOP);
    }

    @Override
    List<Engine> engines(Sweep sweep, Set<String> shown) {
        List<String> names = option("vary")
                .map(list -> Arrays.stream(list.split(",", -1))
                        .map(Suggestions::normal)
                        .distinct()
                        .toList())
                .orElse(sweep.keys().stream()
                        .filter(key -> Keys.OF_POLICY.contains(key) && sweep.varies(key))
                        .map(Key::name)
                        .toList());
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
        names.forEach(name -> shown.add(name.equals(Tuner.PICK) ? Keys.CLUSTER.name() : name));
        Tuner.Goal goal = option(GOAL).orElse(Tuner.Goal.MEAN);
        int top = option(TOP).orElse(5);
        search = " " + List.of(names, varied, goal, top);
        return List.of(new Tuner(varied, names.contains(Tuner.PICK), goal, top, new Simulator()));
    }

    @Override
    String searchOptions() {
        return search;
    }

    /** Leaves a probe budget unresolved. The rate that spends it differs with each setting, so the tuner finds it. */
    @Override
    Scenario prepare(Scenario cell) {
        return cell;
    }
}
