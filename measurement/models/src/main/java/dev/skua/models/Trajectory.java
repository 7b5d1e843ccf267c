package dev.skua.models;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.ModelFigures.Course.Point;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.models.numerics.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** The course of infinitely many workers from a start, by extrapolated implicit Euler steps of a controlled length. */
final class Trajectory {
    private static final int INTERVALS = 100;
    private static final double STEP_ERROR = 2e-5;
    private static final double NEGLIGIBLE = 1e-7;
    private static final int MOST_STEPS = 200_000;

    /** The busy share below which a draining system counts as nearly idle. */
    private static final double NEARLY_IDLE = 0.01;

    private static final double MOST_MISFIT = 0.1;

    private PopulationModel model;
    private ImplicitStep step;
    private double[] occupancy;
    private double time;
    private double stepLength = 1e-3;
    private int steps;

    Trajectory(QueueingSystem system) {
        model = new PopulationModel(
                Stages.brief(system),
                FixedPoint.firstTruncation(system, 2 * system.workload().initialLoad()));
        step = new ImplicitStep(model);
        occupancy = model.startingWith(system.workload().initialLoad());
    }

    List<Point> until(double end) {
        List<Point> points = new ArrayList<>(List.of(now()));
        for (int interval = 1; interval <= INTERVALS; interval++) {
            double target = end * interval / INTERVALS;
            while (time < target) {
                advance(target);
            }
            points.add(now());
        }
        return points;
    }

    /**
     * Runs a system with no arrivals until it is empty. Infinitely many workers are never quite empty, so the time at
     * which the last of N finishes is computed as if the workers were independent.
     */
    Result drain(Scenario scenario) {
        if (model.system.rules().movesChildren()) {
            throw NoAnswerException.unsupported(ModelDoubt.Plain.DRAIN_WITH_CHILDREN);
        }
        int workers = scenario.get(Keys.WORKERS);
        Point before = now();
        double jobs = before.jobs();
        double flowBefore = model.throughput(occupancy);
        double jobTime = 0;
        double finish = 0;
        double nearlyIdle = 0;
        while (before.jobs() > NEGLIGIBLE / workers) {
            advance(time + 0.02 * Math.max(1, time / 50));
            Point after = now();
            double flow = model.throughput(occupancy);
            double half = (after.time() - before.time()) / 2;
            jobTime += half * (before.jobs() + after.jobs());
            jobs += half * (flowBefore + flow);
            finish += half
                    * (2 - Math.pow(1 - before.utilisation(), workers) - Math.pow(1 - after.utilisation(), workers));
            if (before.utilisation() >= NEARLY_IDLE && after.utilisation() < NEARLY_IDLE) {
                nearlyIdle = before.time()
                        + 2
                                * half
                                * (before.utilisation() - NEARLY_IDLE)
                                / (before.utilisation() - after.utilisation());
            }
            before = after;
            flowBefore = flow;
        }
        // The last jobs to end are the longest, and the tail is where an approximation differs most from its law.
        boolean hasLast = scenario.isGiven(Keys.WORKERS);
        double misfit = model.stages
                        .service()
                        .misfit(hasLast ? Math.min(NEARLY_IDLE, 1.0 / workers) : NEARLY_IDLE, Double.MAX_VALUE)
                * Math.sqrt(model.system.workload().initialLoad());
        Optional<Doubt> doubt =
                misfit > MOST_MISFIT * (hasLast ? Math.min(finish, nearlyIdle) : nearlyIdle) * model.system.topSpeed()
                        ? Optional.of(ModelDoubt.Plain.STAGES_MOVE_DRAIN)
                        : Optional.<Doubt>of(ModelDoubt.Plain.ONLY_MOMENTS)
                                .filter(coarse -> model.stages.areCoarse() && !model.system.movesNothing());
        return model.stages.annotate(Result.measured(
                EngineKind.MEAN_FIELD,
                scenario,
                doubt,
                Estimate.ofMean(jobTime / jobs),
                List.of(new StreamFigures.Drain(null, nearlyIdle, hasLast ? Estimate.ofMean(finish) : null))));
    }

    private Point now() {
        return new Point(
                time,
                model.mean(occupancy, WorkerState::jobs),
                Math.min(1, model.mean(occupancy, state -> state.load() > 0 ? 1 : 0)));
    }

    /** Takes one step towards the time, or none if its error proves too large. */
    private void advance(double limit) {
        Deadline.check();
        if (++steps > MOST_STEPS) {
            throw NoAnswerException.unsupported(new ModelDoubt.TrajectoryTooLong(MOST_STEPS));
        }
        double length = Math.min(stepLength, limit - time);
        double[] coarse = Vectors.plus(occupancy, 1, step.change(occupancy, length));
        double[] middle = Vectors.plus(occupancy, 1, step.change(occupancy, length / 2));
        double[] fine = Vectors.plus(middle, 1, step.change(middle, length / 2));
        double[] difference = Vectors.plus(fine, -1, coarse);
        double error = Arrays.stream(difference).map(Math::abs).sum();
        boolean good = error <= STEP_ERROR;
        if (!good || length == stepLength) {
            stepLength = length
                    * (Double.isNaN(error) ? 0.2 : Math.max(0.2, Math.min(3, 0.8 * Math.sqrt(STEP_ERROR / error))));
        }
        if (good) {
            time = length == limit - time ? limit : time + length;
            occupancy = model.normalize(Arrays.stream(Vectors.plus(fine, 1, difference))
                    .map(share -> Math.max(0, share))
                    .toArray());
            if (model.nearTruncation(occupancy) > NEGLIGIBLE) {
                PopulationModel larger = model.doubled();
                occupancy = model.carryOver(occupancy, larger);
                model = larger;
                step = new ImplicitStep(model);
            }
        }
    }
}
