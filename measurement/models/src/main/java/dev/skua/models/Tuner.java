package dev.skua.models;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Deadline;
import dev.skua.experiment.Engine;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.KeyNote;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.ModelFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Cluster;
import dev.skua.experiment.scenario.Clusters;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.StealUnit;
import dev.skua.experiment.scenario.UnusedKeys;
import dev.skua.experiment.stats.Draws;
import dev.skua.runtime.policy.Group;
import dev.skua.runtime.policy.Take;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The engine of {@code skua tune}: searches some keys for the least response, and ranks what it tried. The response is
 * the mean field's, unless the number of workers is given.
 */
public final class Tuner implements Engine {
    /** The name that stands for the clusters' {@code pick} lists among the keys to vary. */
    public static final String PICK = "pick";

    /** What to make small. */
    public enum Goal {
        MEAN,
        P99
    }

    private static final int MOST_CANDIDATES = 20_000;
    private static final int LONGEST_SEARCH = 1000;
    private static final Duration LEAST_SHARE = Duration.ofMillis(500);

    /** The steps, in hundredths, by which the search shifts a cluster's {@code pick} from one target to another. */
    private static final int[] PICK_STEPS = {25, 10, 5, 2, 1};

    private static final List<Double> RATES = List.of(0.0, 0.1, 0.3, 1.0, 3.0, 10.0, 30.0, 100.0);

    /** What is tried for a key that was given no list. */
    private static final Map<Key<?>, List<?>> USUAL = Map.ofEntries(
            Map.entry(Keys.POLICY, List.of(Preset.values())),
            Map.entry(
                    Keys.TAKE,
                    List.of(
                            Take.ONE,
                            Take.count(2),
                            Take.count(3),
                            Take.fraction(0.25),
                            Take.fraction(0.4),
                            Take.HALF,
                            Take.fraction(0.6),
                            Take.fraction(0.75))),
            Map.entry(Keys.THRESHOLD, IntStream.rangeClosed(2, 10).boxed().toList()),
            Map.entry(Keys.CHOICES, List.of(1, 2, 3, 4)),
            Map.entry(Keys.ON_EMPTY, List.of(false, true)),
            Map.entry(Keys.LOW_WATER, List.of(0, 1, 2, 3, 4)),
            Map.entry(Keys.PROBE_RATE, RATES),
            Map.entry(Keys.PUSH_RATE, RATES),
            Map.entry(Keys.REBALANCE_RATE, RATES),
            Map.entry(Keys.STEAL_UNIT, List.of(StealUnit.values())),
            Map.entry(
                    Keys.LOCALITY,
                    IntStream.rangeClosed(0, 10)
                            .mapToObj(tenths -> tenths / 10.0)
                            .toList()),
            Map.entry(Keys.ESCALATE, List.of(1, 2, 3, 5, 10)));

    private final Map<Key<?>, List<?>> choices = new LinkedHashMap<>();
    private final boolean openThreshold;
    private final boolean variesPick;
    private final Goal goal;
    private final int shown;
    private final Engine simulator;
    private volatile boolean hasAnswered;
    private volatile boolean hasSimulated;

    /**
     * Sets up a search.
     *
     * @param varied the values to try for each key; an empty list means the usual ones
     * @param simulator answers for a number of workers where the exact chain does not
     */
    public Tuner(Map<Key<?>, List<Object>> varied, boolean variesPick, Goal goal, int shown, Engine simulator) {
        this.simulator = simulator;
        varied.forEach(
                (key, values) -> choices.put(key, !values.isEmpty() ? values : USUAL.getOrDefault(key, List.of())));
        openThreshold = List.of().equals(varied.get(Keys.THRESHOLD));
        this.variesPick = variesPick;
        this.goal = goal;
        this.shown = shown;
    }

    @Override
    public void check(Scenario scenario) {
        choices.forEach((key, values) -> {
            if (values.isEmpty()) {
                throw new BadInputException("give the values of " + key + " to try, as a list or a range");
            }
        });
        if (scenario.get(Keys.EXECUTOR) != ExecutorKind.SKUA
                && Keys.OF_POLICY.stream().anyMatch(choices::containsKey)) {
            throw new BadInputException("only the executor skua has a policy to tune");
        }
        if (variesPick
                && scenario.find(Keys.CLUSTER)
                                .map(clusters -> clusters.all().size())
                                .orElse(0)
                        < 2) {
            throw new BadInputException("varying pick needs two or more clusters");
        }
        if (choices.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b) > MOST_CANDIDATES) {
            throw new BadInputException("there are more than " + MOST_CANDIDATES + " settings to try");
        }
        if (candidates(scenario).stream()
                .map(each -> QueueingSystem.of(each.without(Keys.PROBE_BUDGET)))
                .anyMatch(QueueingSystem::onlyDrains)) {
            throw new BadInputException("tune needs a load above 0");
        }
        candidates(scenario).stream()
                .filter(each -> each.isGiven(Keys.WORKERS))
                .forEach(each -> simulator.check(each.without(Keys.PROBE_BUDGET)));
    }

    /**
     * Sets the budgeted rate to 1, as a placeholder. The real rate takes long to find, and does not change which keys
     * have an effect.
     */
    private static Scenario withSomeRate(Scenario candidate) {
        return candidate.isGiven(Keys.PROBE_BUDGET) ? candidate.with(Keys.budgeted(candidate), 1.0) : candidate;
    }

    private List<Scenario> candidates(Scenario base) {
        List<Scenario> all = List.of(base);
        for (Map.Entry<Key<?>, List<?>> choice : choices.entrySet()) {
            all = all.stream()
                    .flatMap(partial ->
                            choice.getValue().stream().map(value -> partial.withChecked(choice.getKey(), value)))
                    .toList();
        }
        return all;
    }

    @Override
    public UnusedKeys unusedKeys(Scenario scenario) {
        Stream<UnusedKeys> each = candidates(scenario).stream()
                .map(Tuner::withSomeRate)
                .map(candidate -> candidate.isGiven(Keys.WORKERS)
                        ? simulator.unusedKeys(candidate)
                        : new Predictor().unusedKeys(candidate));
        return UnusedKeys.inAll(scenario.keys(), each)
                .when(true, KeyNote.Why.NO_COURSE, Keys.UNTIL)
                .when(true, KeyNote.Why.NO_TIMELINE, Keys.WINDOW);
    }

    /**
     * The seed and the precision are unused if nothing was simulated. That is known only afterwards, since only trying
     * shows whether the exact chain can answer for a setting.
     */
    @Override
    public UnusedKeys unusedByAnswers() {
        return new UnusedKeys()
                .when(hasAnswered && !hasSimulated, KeyNote.Why.NOTHING_DRAWN, Keys.SEED, Keys.PRECISION);
    }

    @Override
    public List<Result> answer(Scenario scenario) {
        hasAnswered = true;
        Deadline deadline = Deadline.of(scenario);
        Map<Scenario, Result> tried = new LinkedHashMap<>();
        List<Scenario> candidates = candidates(scenario);
        // A third of an even share of the time: a setting may use its share twice, for the exact chain and the
        // simulation, and the search may go on beyond these candidates.
        Duration share =
                Collections.max(List.of(scenario.get(Keys.DURATION).dividedBy(3L * candidates.size()), LEAST_SHARE));
        Comparator<Scenario> order =
                Comparator.comparingDouble(each -> Optional.ofNullable(tryOnce(each, tried, deadline, share))
                        .map(this::score)
                        .orElse(Double.POSITIVE_INFINITY));
        candidates.forEach(each -> tryOnce(each, tried, deadline, share));
        Scenario best = Collections.min(candidates, order);
        for (boolean improved = true;
                improved && !deadline.isOver() && tried.size() < candidates.size() + LONGEST_SEARCH; ) {
            // The best threshold may lie past the usual ones, and the best pick depends on the other keys.
            Scenario next = openThreshold
                    ? Collections.min(List.of(best, best.with(Keys.THRESHOLD, best.get(Keys.THRESHOLD) + 1)), order)
                    : best;
            for (int step : variesPick ? PICK_STEPS : new int[0]) {
                next = next.equals(best) ? Collections.min(shiftedPicks(best, step), order) : next;
            }
            improved = !next.equals(best);
            best = next;
        }
        long finished = tried.values().stream()
                .filter(result -> !(result.doubt() instanceof ModelDoubt.NotRanked))
                .count();
        boolean cutShort = deadline.isOver() || finished < tried.size();
        Doubt doubt = new ModelDoubt.SearchCutShort((int) finished);
        List<Result> ranked = tried.values().stream()
                .map(result -> cutShort && hasNoGraverDoubt(result) ? result.doubted(doubt) : result)
                .sorted(Comparator.comparingDouble(this::score).thenComparingDouble(Tuner::mean))
                .limit(shown)
                .toList();
        return IntStream.range(0, ranked.size())
                .mapToObj(place -> ranked.get(place).with(new ModelFigures.Rank(place + 1)))
                .toList();
    }

    private static boolean hasNoGraverDoubt(Result result) {
        return result.verdict() == Verdict.OK || result.hasSoundMean();
    }

    /**
     * The setting's result, evaluated at most once, or null if time ran out first. A result that the deadline cut short
     * is kept only if there is no other, so that the answer can say so.
     */
    private @Nullable Result tryOnce(Scenario setting, Map<Scenario, Result> tried, Deadline deadline, Duration share) {
        if (!tried.containsKey(setting) && !deadline.isOver()) {
            Result result = deadline.get(() -> evaluate(setting, share));
            if (!deadline.isOver() || tried.isEmpty()) {
                tried.put(setting, result);
            }
        }
        return tried.get(setting);
    }

    /**
     * The scenario itself, and each variant that moves {@code step} hundredths of one cluster's {@code pick} to another
     * target.
     */
    private static List<Scenario> shiftedPicks(Scenario scenario, int step) {
        List<Cluster> clusters = scenario.get(Keys.CLUSTER).all();
        List<Group> groups =
                QueueingSystem.of(scenario.without(Keys.PROBE_BUDGET)).rules().groups();
        List<Scenario> shifted = new ArrayList<>(List.of(scenario));
        for (int own = 0; own < clusters.size(); own++) {
            for (int pair = 0; pair < clusters.size() * clusters.size(); pair++) {
                int from = pair / clusters.size();
                int to = pair % clusters.size();
                List<Double> pick = new ArrayList<>(groups.get(own).pick());
                double amount = Math.min(step / 100.0, pick.get(from));
                if (from != to && amount > 0) {
                    pick.set(from, Math.round((pick.get(from) - amount) * 1e6) / 1e6);
                    pick.set(to, Math.round((pick.get(to) + amount) * 1e6) / 1e6);
                    List<Cluster> changed = new ArrayList<>(clusters);
                    changed.set(own, clusters.get(own).withPick(pick));
                    shifted.add(scenario.with(Keys.CLUSTER, new Clusters(changed)));
                }
            }
        }
        return shifted;
    }

    private Result evaluate(Scenario candidate, Duration share) {
        EngineKind engine = candidate.isGiven(Keys.WORKERS) ? EngineKind.EXACT : EngineKind.MEAN_FIELD;
        try {
            Scenario scenario = ProbeBudget.resolve(candidate);
            Result result = engine == EngineKind.EXACT
                    ? forWorkers(scenario, share)
                    : Predictor.steady(engine, scenario, goal == Goal.P99);
            return result.verdict() == Verdict.OK && Double.isInfinite(score(result))
                    ? result.doubted(ModelDoubt.Plain.NO_P99_TO_RANK)
                    : result;
        } catch (NoAnswerException e) {
            return e.asResult(engine, candidate);
        } catch (BadInputException overBudget) {
            return Result.refusal(engine, candidate, Verdict.UNSUPPORTED, new ModelDoubt.InvalidSetting(overBudget));
        }
    }

    private Result forWorkers(Scenario scenario, Duration share) {
        Optional<Result> refusal = QueueingSystem.of(scenario).refusal(EngineKind.EXACT, scenario);
        Result exact = refusal.orElseGet(() -> Predictor.of(EngineKind.EXACT, scenario, goal == Goal.P99, share));
        if (refusal.isPresent() || (exact.verdict() == Verdict.OK && Double.isFinite(score(exact)))) {
            return exact;
        }
        hasSimulated = true;
        try {
            return rankable(
                    simulator
                            .answer(scenario.without(Keys.WINDOW).with(Keys.DURATION, share))
                            .get(0)
                            .about(scenario),
                    scenario);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CancellationException("the search was interrupted");
        }
    }

    /**
     * Turns a simulation that has not settled into a refusal. It started empty, so it would win merely because its
     * queues had least time to fill. Under a heavy tail no run settles, and the result is kept.
     */
    private static Result rankable(Result simulated, Scenario scenario) {
        Doubt doubt = simulated.doubt();
        boolean isUnsettled = simulated.verdict() == Verdict.IMPRECISE
                && !simulated.hasSoundMean()
                && new Draws(QueueingSystem.of(scenario), scenario.get(Keys.WORKERS))
                        .flaw()
                        .isEmpty();
        return doubt != null && isUnsettled
                ? Result.refusal(simulated.engine(), scenario, Verdict.UNSUPPORTED, new ModelDoubt.NotRanked(doubt))
                : simulated;
    }

    private static double mean(Result result) {
        return Optional.ofNullable(result.response()).map(Estimate::mean).orElse(Double.POSITIVE_INFINITY);
    }

    private double score(Result result) {
        return Optional.ofNullable(result.response())
                .map(response -> goal == Goal.MEAN ? Double.valueOf(response.mean()) : response.p99())
                .orElse(Double.POSITIVE_INFINITY);
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofSeconds(1);
    }
}
