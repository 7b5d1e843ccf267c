package dev.skua.planner.question;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.result.Goal;
import dev.skua.experiment.result.Quantile;
import dev.skua.experiment.scenario.Scenario;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the responses must meet.
 *
 * @param all empty if the question is only how a given size fares
 * @param window the length of the windows in which each goal must hold, on the trace's clock; infinite for one window
 */
public record Goals(List<Goal> all, double window) {
    public static Goals of(Scenario scenario) {
        List<Goal> goals = Stream.of(
                        Map.entry(Goal.Metric.MEAN, PlanKeys.MEAN),
                        Map.entry(Goal.Metric.P99, PlanKeys.P99),
                        Map.entry(Goal.Metric.P999, PlanKeys.P999))
                .filter(goal -> scenario.isGiven(goal.getValue()))
                .map(goal ->
                        new Goal(goal.getKey(), scenario.get(goal.getValue()).toNanos() / 1e6))
                .toList();
        boolean hasWindows = scenario.isGiven(PlanKeys.GOAL_WINDOW);
        if (goals.isEmpty() && (hasWindows || !scenario.isGiven(PlanKeys.WORKERS))) {
            throw new BadInputException("a plan needs a goal; give --p99, --p999 or --mean, as in --p99 20ms");
        }
        return new Goals(goals, hasWindows ? scenario.seconds(PlanKeys.GOAL_WINDOW) : Double.POSITIVE_INFINITY);
    }

    public boolean hasWindows() {
        return Double.isFinite(window);
    }

    /** The same goals for all the jobs together. */
    public Goals overall() {
        return new Goals(all, Double.POSITIVE_INFINITY);
    }

    /** The share of the jobs that lies beyond the highest quantile in the goals, or beyond p99. */
    public double leastTail() {
        return all.stream()
                .flatMap(goal -> goal.metric().quantile().stream())
                .mapToDouble(quantile -> quantile.tail)
                .reduce(Quantile.P99.tail, Math::min);
    }
}
