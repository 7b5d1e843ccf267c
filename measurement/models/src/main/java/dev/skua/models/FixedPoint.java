package dev.skua.models;

import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Verdict;
import dev.skua.runtime.policy.StealRules;
import java.util.function.DoubleUnaryOperator;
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
    /** Queues that still pile up against a truncation this long, in a system that could serve its load overall, grow without bound. */
    private static final int UNSTABLE_FROM = 256;

    private static final int MOST_STEPS = 400;

    final PopulationModel model;
    final double[] occupancy;

    private FixedPoint(PopulationModel model, double[] occupancy) {
        this.model = model;
        this.occupancy = occupancy;
    }

    static FixedPoint of(QueueingSystem system) {
        return Qbd.covers(system) ? byQbd(system) : byContinuation(system);
    }

    static int firstTruncation(QueueingSystem system, int least) {
        int largestSetting = Math.max(
                system.rules().threshold() + system.rules().lowWater(),
                system.workload().batch());
        return Math.min(
                Math.max(Math.max(FIRST_MAX_LOAD, least), 4 * largestSetting),
                system.rules().capacity());
    }

    static FixedPoint byQbd(QueueingSystem system) {
        Qbd qbd = new Qbd(system);
        int maxJobs = FIRST_MAX_LOAD;
        while (qbd.shareAbove(maxJobs) > NEGLIGIBLE * 1e-3 && maxJobs < Integer.MAX_VALUE / 2) {
            maxJobs *= 2;
        }
        PopulationModel model = new PopulationModel(system, maxJobs);
        return new FixedPoint(model, qbd.occupancy(model));
    }

    /** Doubles the truncation until the tail is negligible, starting each solve from the one before. */
    static FixedPoint byContinuation(QueueingSystem system) {
        PopulationModel first = new PopulationModel(system, firstTruncation(system, 0));
        FixedPoint point = new FixedPoint(first, settle(first, first.startingWith(0), 1));
        while (point.model.nearTruncation(point.occupancy) >= NEGLIGIBLE) {
            point.refuseGrowth();
            point = point.resolved(point.model.doubled());
        }
        return point;
    }

    private void refuseGrowth() {
        for (int group = 0; group < model.groups(); group++) {
            int own = group;
            DoubleUnaryOperator quarter = part -> mean(
                    state -> state.group() == own && (int) (4.0 * state.jobs() / (model.maxJobs + 1)) == part ? 1 : 0);
            boolean piles = quarter.applyAsDouble(3)
                    > Math.max(quarter.applyAsDouble(2), 0.25 * model.shares[model.groupStart[group]]);
            if (piles
                    && model.groups() > 1
                    && model.maxJobs
                            >= Math.max(
                                    UNSTABLE_FROM, 32 * model.system.workload().batch())
                    && model.system.rules().capacity() == StealRules.UNBOUNDED) {
                throw new NoAnswerException(
                        Verdict.OVERLOADED,
                        "thieves do not keep up with '"
                                + model.system.sites().get(group).name() + "', so its queues grow without bound");
            }
        }
    }

    FixedPoint truncatedAt(int maxJobs) {
        return resolved(new PopulationModel(model.system, maxJobs));
    }

    private FixedPoint resolved(PopulationModel other) {
        return new FixedPoint(other, settle(other, model.carryOver(occupancy, other), other.maxJobs));
    }

    double mean(ToDoubleFunction<WorkerState> figure) {
        return model.mean(occupancy, figure);
    }

    /** The least number of jobs that only the given part of the busy workers exceed. */
    int jobsExceededBy(double part) {
        double[] byJobs = new double[model.maxJobs + 1];
        for (int state = 0; state < model.size(); state++) {
            byJobs[model.states.get(state).jobs()] += model.shares[state] * occupancy[state];
        }
        int jobs = model.maxJobs;
        for (double above = 0; jobs > 1 && above + byJobs[jobs] < part * (1 - byJobs[0]); jobs--) {
            above += byJobs[jobs];
        }
        return jobs;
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
            time = Math.min(time * (size < 1e-6 ? 1e6 : size < 1e-3 ? 1000 : size < 0.1 ? 8 : 3), LONGEST_STEP);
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
