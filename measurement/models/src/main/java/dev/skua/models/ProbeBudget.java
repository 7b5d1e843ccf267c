package dev.skua.models;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.Words;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/** Turns a budget of probes per worker and unit of time into the rate that spends it in the mean field. */
public final class ProbeBudget {
    private ProbeBudget() {}

    /** The scenario with its budgeted rate set, or itself if it has no budget. Every engine is given this form. */
    public static Scenario resolve(Scenario scenario) {
        Optional<Double> budget = scenario.find(Keys.PROBE_BUDGET);
        Key<Double> key = Keys.budgeted(scenario);
        if (budget.isEmpty()) {
            return scenario;
        } else if (scenario.isGiven(key)) {
            throw new BadInputException("probe-budget sets " + key + "; give only one of them");
        }
        QueueingSystem system = QueueingSystem.of(scenario.with(key, 0.0));
        if (system.stability().overload().isPresent()
                || (key == Keys.PROBE_RATE && !system.rules().steals())) {
            return scenario.with(key, 0.0);
        } else if (system.onlyDrains()) {
            throw new BadInputException(
                    "probe-budget needs a steady state; give " + key + " to a system that only drains");
        }
        try {
            return scenario.with(
                    key,
                    Deadline.of(scenario).get(() -> solve(rate -> spent(scenario.with(key, rate)), budget.get(), key)));
        } catch (NoAnswerException e) {
            throw new BadInputException(
                    "probe-budget needs the mean field, but " + e.getMessage() + "; give " + key + " instead", e);
        }
    }

    private static double spent(Scenario scenario) {
        return new MeanField(FixedPoint.of(QueueingSystem.of(scenario))).probes();
    }

    private static double solve(DoubleUnaryOperator spent, double budget, Key<Double> key) {
        double low = 0;
        double high = Math.max(budget, 1e-3);
        for (; spent.applyAsDouble(high) < budget; high = Math.min(8 * high, Keys.MAX_RATE)) {
            if (high == Keys.MAX_RATE) {
                return Double.POSITIVE_INFINITY; // Pushing stops when no job waits, so it cannot spend any amount.
            }
            low = high;
        }
        double least = low > 0 ? 0 : spent.applyAsDouble(0);
        if (least > budget) {
            throw new BadInputException(Words.format(
                    "probe-budget is less than the %.4g that is spent with %s 0; try on-empty false", least, key));
        }
        double rate = new BrentSolver(1e-10, 1e-12).solve(200, guess -> spent.applyAsDouble(guess) - budget, low, high);
        return new BigDecimal(rate).round(new MathContext(8)).doubleValue();
    }

    /** The load above which pulling beats pushing on this budget, in Minnebo and Van Houdt's model: their Theorem 3. */
    static double pullOvertakesPushAt(double budget) {
        return (Math.sqrt((1 + budget) * (5 + budget)) - (1 + budget)) / 2;
    }
}
