package dev.skua.planner;

import dev.skua.experiment.Words;
import dev.skua.experiment.analysis.Contest;
import dev.skua.experiment.analysis.Labels;
import dev.skua.experiment.analysis.TraceAccount;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.planner.question.PlanKeys;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The plans for one question, in words. Pools that come to the same plan share an option.
 *
 * @param worstStretch the worst stretch of time under the first option, if the plan is for a trace
 * @param warnings the warnings that no option's answer already contains
 * @param background how the replay of a recording went, and the assumptions
 */
public record Advice(
        String question,
        List<Option> options,
        Optional<String> worstStretch,
        List<String> warnings,
        List<String> background) {
    /**
     * Pools that have the same plan: their names, the answer in words with its main doubt or warning, and the first
     * pool's result.
     */
    public record Option(String pools, String answer, Result result) {
        public Optional<PlanFigures.Plan> plan() {
            return planOf(result);
        }

        /** The heading of the table of sizes. */
        public String tableTitle() {
            return "Response times of " + pools + " at each size"
                    + plan().map(plan -> ServerWords.withPresentLimits(plan) + ", by " + plan.method())
                            .orElse("") + ":";
        }

        /** What the pool's size is called. */
        public String sizeName() {
            return serverOf(result).map(PlanFigures.Pool::setting).orElse("workers");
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
        List<String> warnings = plans.stream()
                .flatMap(plan -> plan.warnings().stream())
                .map(Advice::warning)
                .filter(text -> options.stream().noneMatch(option -> option.answer.contains(text)))
                .distinct()
                .toList();
        List<String> background = Stream.concat(
                        plans.stream()
                                .map(PlanFigures.Plan::replay)
                                .filter(Objects::nonNull)
                                .map(Advice::replay),
                        plans.stream()
                                .flatMap(plan -> plan.assumptions().stream())
                                .map(assumption -> "Assumed: " + assumption.text() + "."))
                .distinct()
                .toList();
        String question = plans.stream().findFirst().map(Advice::question).orElse("The plan");
        return new Advice(
                question + (conditions.isEmpty() ? "" : " (" + conditions + ")") + ":",
                options,
                options.get(0).plan().flatMap(Advice::worstStretch),
                warnings,
                background);
    }

    private static String question(PlanFigures.Plan plan) {
        List<String> goals = plan.goals().stream().map(Goal::describe).toList();
        PlanFigures.Windows windows = plan.windows();
        return Words.format(
                "%s %s jobs a second that run for %s on average%s%s%s",
                goals.isEmpty()
                        ? "At"
                        : "For " + Words.list(goals, goals.size())
                                + (windows == null ? "" : " in every " + Words.span(windows.seconds())) + ", at",
                TraceAccount.digits(plan.ratePerSecond()),
                Words.millis(plan.runTimes().meanMillis()),
                ServerWords.waitsLeftOut(plan),
                plan.replicas() == null ? "" : ", over " + plan.replicas() + " replicas",
                plan.cores() == null
                        ? ""
                        : ", on " + Words.of(plan.cores()) + (plan.cores() == 1 ? " core" : " cores")
                                + (plan.replicas() == null ? "" : " each"));
    }

    private static String warning(Doubt warning) {
        return "Warning: " + warning.text() + ".";
    }

    /** The figures that the goals are about, or with no goal the p99. */
    private static String figures(PlanFigures.Plan plan, Latency times) {
        List<String> each = (plan.goals().isEmpty()
                        ? Stream.of(Goal.Metric.P99)
                        : plan.goals().stream().map(Goal::metric))
                .map(metric -> new Goal(metric, metric.millisOf(times)).describe())
                .toList();
        return Words.list(each, each.size());
    }

    private static Optional<String> worstStretch(PlanFigures.Plan plan) {
        PlanFigures.Windows windows = plan.windows();
        return Optional.ofNullable(plan.worstStretch())
                .map(worst -> Words.format(
                        "The worst stretch%s lasts %s and starts %s s into the trace. It has %s jobs a second and %s; the run times alone have %s.%s",
                        ServerWords.withPresentLimits(plan),
                        Words.span(worst.seconds()),
                        Words.of(Math.rint(100 * worst.startSeconds()) / 100),
                        TraceAccount.digits(worst.ratePerSecond()),
                        figures(plan, worst.response()),
                        figures(plan, worst.runTimes()),
                        windows == null || windows.missedByRunTimes() == 0
                                ? ""
                                : " In " + windows.missedByRunTimes() + " of " + windows.count()
                                        + " windows the run times alone miss the goal; the plan leaves those out."));
    }

    /**
     * The recorded pool, if it is a server's own and was planned as such. The advice then uses its name, such as
     * "Tomcat".
     */
    private static Optional<PlanFigures.Pool> serverOf(Result result) {
        return planOf(result)
                .map(PlanFigures.Plan::pool)
                .filter(pool -> pool.poolKind().isFixedChoice()
                        && result.scenario().text(PlanKeys.EXECUTOR).equals("threadpool"));
    }

    private static String pools(List<Result> alike) {
        Optional<PlanFigures.Pool> server = alike.size() == 1 ? serverOf(alike.get(0)) : Optional.empty();
        if (server.isPresent()) {
            return server.get().poolKind().title;
        }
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

    private static String size(Result result, PlanFigures.Plan plan, PlanFigures.Size size) {
        String workers = serverOf(result)
                        .map(pool -> ServerWords.size(pool, size.workers()))
                        .orElse(size.workers() + (size.workers() == 1 ? " worker" : " workers"))
                + (plan.replicas() == null ? "" : " each");
        PlanFigures.Range range = plan.range();
        Latency response = size.response();
        String outcome = result.scenario().text(PlanKeys.WORKERS).isEmpty() || response == null
                ? "."
                : (size.workers() == 1 ? " gives " : " give ")
                        + figures(plan, response)
                        + (plan.goals().isEmpty()
                                ? "."
                                : size.meetsGoal() ? ", which meets the goal." : ", and the goal is missed.");
        return workers
                + outcome
                + (plan.advisedWorkers() == null || plan.withAdvisedLimits() != null
                        ? ""
                        : " The advice is " + plan.advisedWorkers() + ".")
                + (range == null
                        ? ""
                        : range.least() == range.most()
                                ? " Similar traffic needs " + range.least() + " too."
                                : " This trace needs " + plan.replayWorkers() + ", and similar traffic needs "
                                        + range.least() + " to " + range.most() + ".");
    }

    /** The reason for the verdict, or else the first warning. It starts with a space unless it is empty. */
    private static String worry(Result result) {
        return result.reason() != null
                ? " " + Words.capitalized(Words.of(result.verdict())) + ": " + result.reason() + "."
                : planOf(result)
                        .flatMap(plan -> plan.warnings().stream().findFirst())
                        .map(first -> " " + warning(first))
                        .orElse("");
    }

    private static String answer(Result result) {
        boolean blamesLimit = result.doubt() != null && result.doubt().is(PlanDoubt.LimitBinds.class);
        // The advised threads are no answer without the larger limits, and the reason names both.
        String opening = blamesLimit && result.scenario().text(PlanKeys.WORKERS).isEmpty()
                ? Words.of(result.verdict()) + ", since " + result.reason() + "."
                : planOf(result)
                                .flatMap(plan ->
                                        Optional.ofNullable(plan.answer()).map(size -> size(result, plan, size)))
                                .orElse("no answer.")
                        + worry(result);
        return opening
                + planOf(result)
                        .map(plan -> ServerWords.limits(plan, blamesLimit, response -> figures(plan, response)))
                        .orElse("")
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
                "As recorded on %d workers, with the replay's figures in parentheses: a mean wait of %s, a p99 wait of %s, and a p99 response of %s.",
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
