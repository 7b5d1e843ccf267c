package dev.skua.models;

import dev.skua.experiment.QueueingSystem;
import java.util.function.ToDoubleFunction;

/**
 * The steady state of infinitely many workers. It is found by following the mean-field equations from an empty system in
 * ever longer implicit steps, which end as Newton's method; so it is the fixed point that the system really settles to.
 */
final class FixedPoint {
    /** The relative size of the last Newton step; the error after it is far smaller. */
    private static final double TOLERANCE = 1e-8;

    /** The share of workers that may lie in the top quarter of the truncated loads. */
    private static final double NEGLIGIBLE = 1e-9;

    /** Far beyond the time that the slowest system that fits takes to settle. */
    private static final double LONGEST_STEP = 1e11;

    /** A step is too long if its linear picture sends this much of its own size below zero. */
    private static final double MOST_OVERSHOOT = 0.002;

    private static final int FIRST_MAX_LOAD = 32;
    private static final int MOST_STATES = 1 << 19;
    private static final int MOST_STEPS = 400;

    final PopulationModel model;
    final double[] occupancy;

    private FixedPoint(PopulationModel model, double[] occupancy) {
        this.model = model;
        this.occupancy = occupancy;
    }

    /** Doubles the truncation until the tail is negligible, starting each solve from the one before. */
    static FixedPoint of(QueueingSystem system) {
        FixedPoint last = null;
        for (int maxLoad = Math.max(FIRST_MAX_LOAD, 4 * system.rules().threshold()); ; maxLoad *= 2) {
            PopulationModel model = new PopulationModel(system, maxLoad);
            last = new FixedPoint(
                    model,
                    last == null ? settle(model, allIdle(model), 1) : settle(model, last.carryOver(model), maxLoad));
            if (last.mean(state -> 4 * state.load() > 3 * model.maxLoad ? 1 : 0) < NEGLIGIBLE) {
                return last;
            }
            if (2 * model.size() > MOST_STATES) {
                throw NoAnswerException.unsupported(
                        "queues longer than " + maxLoad + " matter, which is more than the solver can hold");
            }
        }
    }

    double mean(ToDoubleFunction<WorkerState> figure) {
        return model.mean(occupancy, figure);
    }

    private static double[] allIdle(PopulationModel model) {
        double[] occupancy = new double[model.size()];
        for (int group = 0; group < model.groups(); group++) {
            occupancy[model.groupStart[group]] = 1;
        }
        return occupancy;
    }

    private double[] carryOver(PopulationModel larger) {
        double[] carried = new double[larger.size()];
        for (int state = 0; state < model.size(); state++) {
            carried[larger.number(model.states.get(state))] = occupancy[state];
        }
        return carried;
    }

    private static double[] settle(PopulationModel model, double[] start, double firstStep) {
        ImplicitStep step = new ImplicitStep(model);
        double[] occupancy = start;
        double time = firstStep;
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            double[] change = step.change(occupancy, time);
            double[] next = new double[change.length];
            double size = 0;
            double overshoot = 0;
            for (int state = 0; state < change.length; state++) {
                double moved = occupancy[state] + change[state];
                size += step.weight(state) * Math.abs(change[state]);
                overshoot += step.weight(state) * Math.max(0, -moved);
                next[state] = moved > 0 ? moved : occupancy[state] / 10;
            }
            if (!(overshoot <= MOST_OVERSHOOT * size + TOLERANCE)) {
                time /= 4;
                continue;
            }
            occupancy = model.normalize(next);
            if (size < TOLERANCE && time == LONGEST_STEP) {
                return polish(model, occupancy);
            }
            time = Math.min(time * (size < 1e-3 ? 100 : size < 0.1 ? 8 : 3), LONGEST_STEP);
        }
        throw NoAnswerException.unsupported("the fixed point was not reached in " + MOST_STEPS + " steps");
    }

    /** One worker's own steady state among the others: the same occupancy, but accurate far into the tail. */
    private static double[] polish(PopulationModel model, double[] occupancy) {
        RateMatrix rates = new RateMatrix(model.size());
        model.rates(occupancy, rates);
        rates.factor(0);
        double[] polished = new double[model.size()];
        for (int group = 0; group < model.groups(); group++) {
            rates.stationary(model.groupStart[group], model.groupStart[group + 1], polished);
        }
        return polished;
    }
}
