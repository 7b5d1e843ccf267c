package dev.skua.experiment.analysis;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.Result;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * The policies under one set of conditions, ranked by the most direct evidence that there is. A live policy is ranked
 * by its corrected mean, from which the luck of the jobs and the stalls of the host have been taken out.
 *
 * @param leftOut the policies that have no sound interval to be ranked by, each with its verdict
 */
public record Contest(String conditions, String source, Result best, List<Place> ranking, List<String> leftOut) {
    /**
     * The engines to rank by, most trusted first. The refined mean field is left out: it flags the results for which it
     * does not hold, and so seldom covers all policies.
     */
    private static final List<EngineKind> BY_TRUST =
            List.of(EngineKind.LIVE, EngineKind.SIMULATION, EngineKind.EXACT, EngineKind.MEAN_FIELD);

    /** Predictions that differ by less than this are the same but for rounding. */
    private static final double SAME = 1e-6;

    /**
     * One policy's standing.
     *
     * @param behind its mean over the best one's, less 1. The intervals of one contest hold together with 95%
     *     confidence.
     */
    public record Place(String policy, Interval mean, Interval behind) {
        public boolean isLevel() {
            return behind.mean() <= behind.halfWidth() + SAME;
        }

        String describe() {
            return policy + " by " + Words.percent(behind);
        }
    }

    public static List<Contest> of(List<Cell> cells, Labels labels) {
        List<Contest> contests = new ArrayList<>();
        group(Cell.resultsOf(cells).stream(), labels::conditions)
                .forEach((conditions, all) -> BY_TRUST.stream()
                        .filter(engine ->
                                all.stream().anyMatch(result -> result.engine() == engine && result.hasSoundMean()))
                        .findFirst()
                        .ifPresent(engine -> group(
                                        all.stream().filter(result -> result.engine() == engine), labels::source)
                                .forEach((source, entrants) -> rank(conditions, source, entrants, labels)
                                        .ifPresent(contests::add))));
        return contests;
    }

    public static Map<String, List<Result>> group(Stream<Result> results, Function<Result, String> name) {
        return results.collect(Collectors.groupingBy(name, LinkedHashMap::new, Collectors.toList()));
    }

    private static Optional<Contest> rank(String conditions, String source, List<Result> entrants, Labels labels) {
        // Of several measurements of one policy, the first that counts is taken, and not the best.
        List<Result> ranked = group(entrants.stream().filter(Result::hasSoundMean), labels::policy).values().stream()
                .map(own -> own.get(0))
                .sorted(Comparator.comparingDouble(
                        result -> result.mean().orElseThrow().mean()))
                .toList();
        List<String> leftOut = entrants.stream()
                .filter(result -> ranked.stream().map(labels::policy).noneMatch(labels.policy(result)::equals))
                .map(result -> labels.policy(result) + " (" + Words.of(result.verdict()) + ")")
                .distinct()
                .toList();
        double widening = widening(ranked.size());
        return ranked.stream()
                .findFirst()
                .map(best -> new Contest(
                        conditions,
                        source,
                        best,
                        ranked.stream()
                                .map(result -> {
                                    Interval mean = result.mean().orElseThrow();
                                    Interval behind = mean.above(best.mean().orElseThrow());
                                    return new Place(
                                            labels.policy(result),
                                            mean,
                                            new Interval(behind.mean(), widening * behind.halfWidth()));
                                })
                                .toList(),
                        leftOut));
    }

    /**
     * The factor that widens the intervals so that they all hold together. The best policy is picked after the fact, so
     * the 5% chance of error is divided among its rivals (Bonferroni's correction).
     */
    private static double widening(int entrants) {
        NormalDistribution normal = new NormalDistribution(null, 0, 1);
        return normal.inverseCumulativeProbability(1 - 0.025 / Math.max(1, entrants - 1))
                / normal.inverseCumulativeProbability(0.975);
    }

    /** The best policy, and those that cannot be told from it. */
    public List<String> leaders() {
        return ranking.stream().filter(Place::isLevel).map(Place::policy).toList();
    }

    /** The outcome in words, or empty if there was only one policy. */
    public Optional<String> sentence(int mostNamed) {
        if (ranking.size() + leftOut.size() < 2) {
            return Optional.empty();
        }
        String first = ranking.get(0).policy();
        List<Place> level = ranking.stream().skip(1).filter(Place::isLevel).toList();
        List<Place> beaten = ranking.stream().filter(place -> !place.isLevel()).toList();
        String heading = Stream.of(conditions, source.equals(EngineKind.LIVE.toString()) ? "" : source)
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(", "));
        String opening = ranking.size() == 1
                ? (heading.isEmpty() ? "Only " : "only ") + first + " can be ranked"
                : level.isEmpty()
                        ? first + " is fastest"
                        : first + " is level with "
                                + Words.list(
                                        level.stream()
                                                .map(place -> place.policy() + " (" + Words.percent(place.behind())
                                                        + " behind)")
                                                .toList(),
                                        mostNamed);
        return Optional.of((heading.isEmpty() ? "" : Words.capitalized(heading) + ": ")
                + opening
                + (beaten.isEmpty()
                        ? ""
                        : ". Responses are longer under "
                                + Words.list(
                                        beaten.stream().map(Place::describe).toList(), mostNamed))
                + (leftOut.isEmpty() ? "" : ". Not ranked: " + Words.list(leftOut, mostNamed))
                + ".");
    }
}
