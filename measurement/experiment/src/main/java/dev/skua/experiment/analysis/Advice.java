package dev.skua.experiment.analysis;

import dev.skua.experiment.Words;
import dev.skua.experiment.plan.PlanKeys;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The plans for one question, in words. Pools that come to the same plan share an option.
 *
 * @param notes what holds for all the options: how the replay went, the warnings and the assumptions
 */
public record Advice(String question, List<Option> options, List<String> notes) {
    /** Some pools, what they need in a sentence, and the first one's result. */
    public record Option(String pools, String answer, Result result) {
        public Optional<PlanFigures.Plan> plan() {
            return planOf(result);
        }
    }

    private static Optional<PlanFigures.Plan> planOf(Result result) {
        return result.find(PlanFigures.Planned.class).map(PlanFigures.Planned::plan);
    }

    public static List<Advice> of(List<Result> results, Set<String> given) {
        List<Result> plans = results.stream()
                .filter(result -> result.engine() == EngineKind.PLAN)
                .toList();
        Labels labels = new Labels(plans, given);
        return Contest.group(plans.stream(), labels::conditions).entrySet().stream()
                .map(group -> of(group.getKey(), group.getValue()))
                .toList();
    }

    private static Advice of(String conditions, List<Result> results) {
        List<Option> options = results.stream()
                .collect(Collectors.groupingBy(
                        result -> Arrays.asList(result.reason(), result.figures()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .map(alike -> new Option(pools(alike), answer(alike.get(0)), alike.get(0)))
                .toList();
        List<PlanFigures.Plan> plans =
                options.stream().flatMap(option -> option.plan().stream()).toList();
        List<String> notes = Stream.of(
                        plans.stream()
                                .map(PlanFigures.Plan::replay)
                                .filter(Objects::nonNull)
                                .map(Advice::replay),
                        plans.stream()
                                .flatMap(plan -> plan.warnings().stream())
                                .map(warning -> "Warning: " + warning.text() + "."),
                        plans.stream()
                                .flatMap(plan -> plan.assumptions().stream())
                                .map(assumption -> "Assumed: " + assumption.text() + "."))
                .flatMap(Function.identity())
                .distinct()
                .toList();
        String question = plans.stream()
                .findFirst()
                .map(plan -> Words.format(
                        "For %s, at %s jobs a second that run for %s on average",
                        Words.list(
                                plan.goals().stream().map(Goal::describe).toList(),
                                plan.goals().size()),
                        TraceAccount.digits(plan.ratePerSecond()),
                        Words.millis(plan.runTimes().meanMillis())))
                .orElse("The plan");
        return new Advice(question + (conditions.isEmpty() ? "" : " (" + conditions + ")") + ":", options, notes);
    }

    private static String pools(List<Result> alike) {
        return Contest.group(alike.stream(), result -> result.scenario().text(PlanKeys.EXECUTOR)).entrySet().stream()
                .map(executor -> {
                    List<String> policies = executor.getValue().stream()
                            .map(result -> (result.scenario().text(PlanKeys.POLICY) + " "
                                            + result.scenario().text(PlanKeys.THRESHOLD))
                                    .strip())
                            .filter(policy -> !policy.isEmpty())
                            .toList();
                    return executor.getKey() + (policies.isEmpty() ? "" : " (" + String.join(", ", policies) + ")");
                })
                .collect(Collectors.joining(" or "));
    }

    private static String answer(Result result) {
        String verdict = result.reason() == null
                ? ""
                : " " + Words.capitalized(Words.of(result.verdict())) + ": " + result.reason() + ".";
        return planOf(result)
                        .flatMap(plan -> Optional.ofNullable(plan.answer())
                                .map(size -> size.workers() + (size.workers() == 1 ? " worker" : " workers") + ", by "
                                        + plan.method() + "."))
                        .orElse("no answer.")
                + verdict
                + result.find(PlanFigures.Checked.class)
                        .map(checked -> " "
                                + trial(
                                        checked.liveCheck(),
                                        planOf(result).orElseThrow().goals()))
                        .orElse("");
    }

    private static String trial(PlanFigures.Trial trial, List<Goal> goals) {
        return Words.format(
                "On real threads, %d jobs over %s had %s. The submitter was %s late on average.",
                trial.jobs(),
                Words.millis(1e3 * trial.seconds()),
                Words.list(
                        goals.stream()
                                .map(Goal::metric)
                                .map(metric -> "a " + metric + " of " + Words.millis(metric.millisOf(trial.measured()))
                                        + " against " + Words.millis(metric.millisOf(trial.predicted())) + " predicted")
                                .toList(),
                        goals.size()),
                Words.millis(trial.submitterLatenessMillis()));
    }

    private static String replay(PlanFigures.Replay replay) {
        BiFunction<Double, Double, String> pair =
                (recorded, simulated) -> Words.millis(recorded) + " (" + Words.millis(simulated) + ")";
        return Words.format(
                "As recorded on %d workers, with the replay's figures in brackets: a mean wait of %s, a p99 wait of %s, and a p99 response of %s.",
                replay.workers(),
                pair.apply(
                        replay.recordedWait().meanMillis(),
                        replay.simulatedWait().meanMillis()),
                pair.apply(
                        replay.recordedWait().p99Millis(),
                        replay.simulatedWait().p99Millis()),
                pair.apply(
                        replay.recordedResponse().p99Millis(),
                        replay.simulatedResponse().p99Millis()));
    }
}
