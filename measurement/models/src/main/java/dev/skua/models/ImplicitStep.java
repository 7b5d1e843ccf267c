package dev.skua.models;

import dev.skua.models.numerics.Gmres;
import dev.skua.models.numerics.RateMatrix;
import java.util.Arrays;

/**
 * A step of the mean-field equations by the linearly implicit Euler method. It is stable however fast the probes are,
 * and as its length grows it becomes a step of Newton's method for the fixed point.
 *
 * <p>The Jacobian is one worker's own generator plus the workers' effect on each other, which has nearly low rank. So
 * the generator is factored, and a few rounds of GMRES take care of the rest.
 */
final class ImplicitStep {
    private static final double TOLERANCE = 1e-9;

    private final PopulationModel model;
    private final RateMatrix rates;
    private final double[] weights;

    ImplicitStep(PopulationModel model) {
        this.model = model;
        rates = new RateMatrix(model.size());
        weights = new double[model.size()];
    }

    /** The change of the occupancy over the time. */
    double[] change(double[] occupancy, double time) {
        model.rates(occupancy, rates);
        rates.factor(1 / time);
        // Under fast probing a state that is robbed at once holds almost no workers, yet much flows through it.
        Arrays.setAll(weights, state -> model.states.get(state).load() == 0 ? 1 : 1 + rates.rateOut(state));
        double[] weighted = Gmres.solve(
                direction -> {
                    double[] plain = unweighted(direction);
                    double[] effect = weighted(solve(model.coupling(occupancy, plain), occupancy));
                    Arrays.setAll(effect, state -> direction[state] - effect[state]);
                    return effect;
                },
                weighted(solve(model.drift(occupancy), occupancy)),
                TOLERANCE);
        return unweighted(weighted);
    }

    /**
     * Solves with the factored generator, in place, and makes each group's changes add up to 0. Rounding lets workers
     * appear or vanish, and a long step would magnify that.
     */
    private double[] solve(double[] flows, double[] occupancy) {
        rates.solve(flows);
        for (int group = 0; group < model.groups(); group++) {
            double excess = model.sumOver(group, flows);
            for (int state = model.groupStart[group]; state < model.groupStart[group + 1]; state++) {
                flows[state] -= excess * occupancy[state];
            }
        }
        return flows;
    }

    private double[] weighted(double[] values) {
        Arrays.setAll(values, state -> values[state] * weights[state]);
        return values;
    }

    private double[] unweighted(double[] values) {
        double[] plain = new double[values.length];
        Arrays.setAll(plain, state -> values[state] / weights[state]);
        return plain;
    }

    /** How much a change of one state matters, as of the last step. */
    double weight(int state) {
        return weights[state];
    }
}
