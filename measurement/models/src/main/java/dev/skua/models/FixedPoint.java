package dev.skua.models;

import dev.skua.experiment.QueueingSystem;
import java.util.function.ToDoubleFunction;

/**
 * The steady state of infinitely many workers: the occupancy that one worker's own Markov chain settles to when all the
 * others keep that same occupancy. It is found by solving that chain again and again, with acceleration.
 */
final class FixedPoint {
    /** The flow of workers between states that may remain unbalanced. */
    private static final double TOLERANCE = 1e-12;

    /** The share of workers that may lie in the top quarter of the truncated loads. */
    private static final double NEGLIGIBLE = 1e-9;

    private static final int FIRST_MAX_LOAD = 32;
    private static final int MOST_STATES = 1 << 19;
    private static final int MOST_ITERATIONS = 2000;

    /** Acceleration starts afresh after this many steps without a new best. */
    private static final int PATIENCE = 12;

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
            last = new FixedPoint(model, iterate(model, last == null ? allIdle(model) : last.carryOver(model)));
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
        for (int group = 0; group + 1 < model.groupStart.length; group++) {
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

    private static double[] iterate(PopulationModel model, double[] start) {
        RateMatrix rates = new RateMatrix(model.size());
        Anderson anderson = new Anderson();
        double[] weights = new double[model.size()];
        double[] guess = start;
        double best = Double.POSITIVE_INFINITY;
        int sinceBest = 0;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            model.rates(guess, rates);
            double[] image = new double[model.size()];
            for (int group = 0; group + 1 < model.groupStart.length; group++) {
                rates.stationary(model.groupStart[group], model.groupStart[group + 1], image);
            }
            double error = 0;
            for (int state = 0; state < image.length; state++) {
                weights[state] = 1 + rates.rateOut(state);
                error += weights[state] * Math.abs(image[state] - guess[state]);
            }
            if (error < TOLERANCE) {
                return image;
            }
            sinceBest = error < best ? 0 : sinceBest + 1;
            best = Math.min(best, error);
            if (sinceBest == PATIENCE) {
                anderson.forget();
                best = Double.POSITIVE_INFINITY;
            }
            guess = anderson.next(guess, image, weights);
        }
        throw NoAnswerException.unsupported("the fixed point was not reached in " + MOST_ITERATIONS + " iterations");
    }
}
