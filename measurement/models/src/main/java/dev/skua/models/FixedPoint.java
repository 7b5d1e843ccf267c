package dev.skua.models;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.models.numerics.RateMatrix;
import dev.skua.runtime.policy.StealRules;
import java.util.function.ToDoubleFunction;

/**
 * The steady state of infinitely many workers. It is found by following the mean-field equations from an empty system
 * in ever longer implicit steps, which end as Newton's method; so it is the fixed point that the system really settles
 * to.
 */
final class FixedPoint {
    /** The relative size of the last Newton step; the error after it is far smaller. */
    private static final double TOLERANCE = 1e-8;

    /** The share of workers whose number of jobs may lie in the top quarter of the truncated range. */
    private static final double NEGLIGIBLE = 1e-9;

    /** The longest time step, far beyond the time that the slowest system that fits in the solver takes to settle. */
    private static final double LONGEST_STEP = 1e11;

    /** A step is too long if the negative shares that it produces add up to more than this part of its total change. */
    private static final double MOST_OVERSHOOT = 0.002;

    private static final int FIRST_MAX_LOAD = 32;

    /** Solving for full queues of this length takes seconds, and the time grows faster than the length. */
    private static final int MOST_FULL_QUEUE = 50_000;

    private static final int MOST_STEPS = 400;

    final PopulationModel model;
    final double[] occupancy;

    private FixedPoint(PopulationModel model, double[] occupancy) {
        this.model = model;
        this.occupancy = occupancy;
    }

    /**
     * Solves with phase-type laws that follow the real laws' shapes or, if that model is too large, only their moments.
     */
    static FixedPoint of(QueueingSystem system) {
        Stages fitted = Stages.fitted(system);
        if (LoneQueue.covers(system, false) && Double.isFinite(fitted.service().reach())) {
            // A lone queue's mean depends on two moments alone, and LoneQueue finds its quantiles without this model's
            // many queue lengths.
            return of(Stages.of(system, 0));
        }
        try {
            return of(fitted);
        } catch (NoAnswerException e) {
            return of(fitted.coarser().filter(coarse -> e.isTooLarge).orElseThrow(() -> e));
        }
    }

    static FixedPoint of(Stages stages) {
        return Qbd.covers(stages) ? byQbd(stages) : byContinuation(stages);
    }

    static int firstTruncation(QueueingSystem system, int least) {
        int largestSetting = Math.max(
                system.rules().threshold() + system.rules().lowWater(),
                system.workload().batch());
        return Math.min(
                Math.max(Math.max(FIRST_MAX_LOAD, least), 4 * largestSetting),
                system.rules().capacity());
    }

    static FixedPoint byQbd(Stages stages) {
        Qbd qbd = new Qbd(stages);
        int maxJobs = FIRST_MAX_LOAD;
        while (qbd.shareAbove(maxJobs) > NEGLIGIBLE * 1e-3 && maxJobs < Integer.MAX_VALUE / 2) {
            maxJobs *= 2;
        }
        PopulationModel model = new PopulationModel(stages, maxJobs);
        return new FixedPoint(model, qbd.occupancy(model));
    }

    /** Doubles the truncation until the tail is negligible, starting each solve from the one before. */
    static FixedPoint byContinuation(Stages stages) {
        QueueingSystem system = stages.system();
        int capacity = system.rules().capacity();
        if (capacity != StealRules.UNBOUNDED
                && capacity > MOST_FULL_QUEUE
                && (system.utilisation() >= 1 || system.utilisation() < 0)) {
            throw NoAnswerException.unsupported(new ModelDoubt.FullQueues(MOST_FULL_QUEUE));
        }
        PopulationModel first = new PopulationModel(stages, firstTruncation(stages.system(), 0));
        FixedPoint point = new FixedPoint(first, settle(first, first.startingWith(0), 1));
        Growth growth = new Growth();
        while (!point.isTailNegligible()) {
            growth.refuseIfUnbounded(point);
            point = point.resolved(point.model.doubled());
        }
        return point;
    }

    /**
     * Whether the truncation is long enough. The test is looser if a law is approximated: a {@link StagedLaw} is itself
     * only good to a percent or so, and its long branches make every further digit expensive.
     */
    private boolean isTailNegligible() {
        double near = model.nearTruncation(occupancy);
        return near < NEGLIGIBLE || (!model.stages.areExact() && near * model.maxJobs < 1e-4 * mean(WorkerState::jobs));
    }

    FixedPoint truncatedAt(int maxJobs) {
        return resolved(new PopulationModel(model.stages, maxJobs));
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
            Deadline.check();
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
        throw NoAnswerException.unsupported(new ModelDoubt.NoFixedPoint(MOST_STEPS));
    }

    /**
     * Recomputes the occupancy as the stationary distribution of one worker while the others are held fixed. The result
     * is the same, but accurate far into the tail.
     */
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
