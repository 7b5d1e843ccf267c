package dev.skua.experiment.analysis;

import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Settings;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Splits what varies among results into the <em>policy</em>, which is compared, and the <em>conditions</em> that it is compared under. */
public final class Labels {
    private static final Set<String> OF_POLICY = names(Stream.concat(
            Keys.OF_POLICY.stream(),
            Stream.of(
                    Keys.EXECUTOR,
                    MakespanKeys.TRANSFERS,
                    MakespanKeys.VICTIMS,
                    MakespanKeys.REMOTE_CHANCE,
                    MakespanKeys.STEAL_THRESHOLD,
                    MakespanKeys.REMOTE_SHARE)));

    /** Keys that say how a cell was run and not what it asks. They are left out of labels. */
    private static final Set<String> OF_THE_RUN = names(Stream.of(
            Keys.DURATION, Keys.PRECISION, Keys.WINDOW, MakespanKeys.TIMELINE, MakespanKeys.LIMITS, MakespanKeys.LIVE));

    private final List<String> policyKeys = new ArrayList<>();
    private final List<String> conditionKeys = new ArrayList<>();
    private final boolean namesHosts;

    /**
     * Labels use only {@code workers} and the keys that the user set, {@code given}. The other keys follow from them.
     */
    public Labels(List<Result> results, Set<String> given) {
        Set<String> named = new HashSet<>(given);
        named.add(Keys.WORKERS.name());
        named.removeAll(OF_THE_RUN);
        Variation variation = new Variation(results, named);
        variation.varying().forEach(key -> (OF_POLICY.contains(key) ? policyKeys : conditionKeys).add(key));
        namesHosts = variation.hasSeveralHosts();
    }

    private static Set<String> names(Stream<? extends Key<?>> keys) {
        return keys.map(Key::name).collect(Collectors.toSet());
    }

    public String policy(Result result) {
        String label = Variation.describe(result.scenario(), policyKeys);
        Settings settings = result.scenario();
        return Stream.of(label, settings.text(Keys.POLICY), settings.text(Keys.EXECUTOR))
                .filter(name -> !name.isEmpty())
                .findFirst()
                .orElse("makespan");
    }

    /** The label of a result's conditions, leaving out the keys in {@code without}, which a chart puts on an axis. */
    public String conditions(Result result, Key<?>... without) {
        Set<String> left = names(Stream.of(without));
        return Variation.describe(
                result.scenario(),
                conditionKeys.stream().filter(key -> !left.contains(key)).toList());
    }

    /** The engine, and the host where there are several, so that hosts are never mixed. */
    public String source(Result result) {
        return result.engine()
                + result.hostName()
                        .filter(name -> namesHosts)
                        .map(name -> " on " + name)
                        .orElse("");
    }
}
