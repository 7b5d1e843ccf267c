package dev.skua.models;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.models.numerics.Vectors;
import dev.skua.runtime.policy.StealRules;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.ejml.simple.SimpleMatrix;

/**
 * The 1/N term of the mean occupancy, after Gast and Van Houdt's "A Refined Mean Field Approximation". With A the Jacobian
 * of the drift and Q the covariance of the jumps, the covariance W of the occupancy solves AW + WA' + Q = 0, and the term
 * V solves AV + (half the Hessian applied to W) + g = 0. Their models have no g: it is the 1/N change of the drift that
 * comes from a worker's not being able to rob itself.
 */
final class Refinement {

    private static final double MOST_ERROR = 0.02;
    private static final int MOST_STATES = 600;
    private static final double NEGLIGIBLE = 1e-9;

    /**
     * The fastest probe or push rate allowed. The expansion assumes that fluctuations of the idle share are small,
     * which very fast probing defeats.
     */
    private static final double FASTEST_RATE = 1e3;

    /**
     * The 1/N term has two parts, which may cancel. If either is more than this share of the mean, the next term
     * matters. The limits here come from simulations of 2 to 32 workers; see the documentation's page on models.
     */
    private static final double LARGE_PART = 0.05;

    /**
     * The next term also matters if the variance of the idle share is more than this times its squared mean, since the
     * idle share then often reaches 0.
     */
    private static final double LARGE_SPREAD = 0.5;

    private static final double STEP = 1e-4;

    private final PopulationModel model;
    private final double[] occupancy;
    private final int size;

    Refinement(FixedPoint point) {
        StealRules rules = point.model.system.rules();
        if (point.model.groups() > 1
                || rules.movesChildren()
                || Math.max(rules.probeRate(0, 0), rules.pushRate()) > FASTEST_RATE) {
            throw NoAnswerException.unsupported(new ModelDoubt.RefinementUnknown(FASTEST_RATE));
        }
        int maxJobs = Math.min(point.model.maxJobs, point.jobsExceededBy(NEGLIGIBLE) + 4);
        if (new WorkerDynamics(point.model.stages, maxJobs).states.get(0).size() > MOST_STATES) {
            throw NoAnswerException.tooLarge(new ModelDoubt.RefinementTooLarge(MOST_STATES));
        }
        FixedPoint shorter = point.truncatedAt(maxJobs);
        model = shorter.model;
        occupancy = shorter.occupancy;
        size = model.size();
    }

    Result result(Scenario scenario) {
        SimpleMatrix jacobian = jacobian();
        int workers = scenario.get(Keys.WORKERS);
        SimpleMatrix covariance = lyapunov(jacobian, jumpCovariance());
        double[] bySelf = shift(jacobian, selfCorrection(), 1.0 / workers);
        double[] byNoise = shift(jacobian, curvature(covariance), 0.5 / workers);
        double[] refined = Vectors.plus(Vectors.plus(occupancy, 1, bySelf), 1, byNoise);
        double response = model.mean(refined, WorkerState::jobs) / model.throughput(refined);
        Estimate wait = Estimate.ofMean(model.mean(refined, WorkerState::waiting) / model.throughput(refined));
        double part = Math.max(
                Math.abs(model.mean(bySelf, WorkerState::jobs)), Math.abs(model.mean(byNoise, WorkerState::jobs)));
        boolean isSmall = part <= LARGE_PART * model.mean(occupancy, WorkerState::jobs)
                && idleSpread(covariance) <= LARGE_SPREAD * workers;
        Optional<Doubt> doubt = isSmall || model.system.movesNothing()
                ? Optional.empty()
                : Optional.of(ModelDoubt.Plain.TOO_FEW_WORKERS);
        return Result.measured(
                EngineKind.REFINED, scenario, doubt, Estimate.ofMean(response), List.of(new StreamFigures.Wait(wait)));
    }

    /** How far the fixed point moves, to first order, if {@code scale * push} is added to the drift. */
    private static double[] shift(SimpleMatrix jacobian, double[] push, double scale) {
        return jacobian.solve(new SimpleMatrix(push)).scale(-scale).getDDRM().getData();
    }

    /** The variance of the idle share over its squared mean, for N = 1. Divide it by N for N workers. */
    private double idleSpread(SimpleMatrix covariance) {
        double[] isIdle = model.states.stream()
                .mapToDouble(state -> state.load() == 0 ? 1 : 0)
                .toArray();
        SimpleMatrix idle = new SimpleMatrix(isIdle);
        return idle.dot(covariance.mult(idle)) / Math.pow(Vectors.dot(isIdle, occupancy), 2);
    }

    /** The refined result, doubted if the exact one shows it to be off. */
    static Result heldAgainst(Result refined, Result exact) {
        Estimate own = refined.response();
        Estimate truth = exact.response();
        boolean bothStand = refined.verdict() == Verdict.OK && exact.verdict() == Verdict.OK;
        return bothStand && own != null && truth != null && Math.abs(own.mean() / truth.mean() - 1) > MOST_ERROR
                ? refined.doubted(ModelDoubt.Plain.TOO_FEW_WORKERS)
                : refined;
    }

    /**
     * The Jacobian of the drift, made invertible. The shares add up to 1, which gives an eigenvalue of 0; subtracting
     * the occupancy from each column moves that eigenvalue to -1.
     */
    private SimpleMatrix jacobian() {
        SimpleMatrix jacobian = new SimpleMatrix(size, size);
        for (int state = 0; state < size; state++) {
            Deadline.check();
            double[] unit = new double[size];
            unit[state] = 1;
            double[] rise = Vectors.plus(
                    model.drift(Vectors.plus(occupancy, STEP, unit)),
                    -1,
                    model.drift(Vectors.plus(occupancy, -STEP, unit)));
            for (int row = 0; row < size; row++) {
                jacobian.set(row, state, rise[row] / (2 * STEP) - occupancy[row]);
            }
        }
        return jacobian;
    }

    private SimpleMatrix jumpCovariance() {
        DMatrixRMaj covariance = new DMatrixRMaj(size, size);
        double[] appeal = model.choices.appeal(occupancy, 0);
        model.solos.forEach(solo -> addJump(covariance, solo.rate() * occupancy[solo.from()], solo.from(), solo.to()));
        model.pairs.forEach(pair -> addJump(
                covariance,
                PopulationModel.intensity(pair, appeal) * occupancy[pair.from()] * occupancy[pair.other()],
                pair.from(),
                pair.to(),
                pair.other(),
                pair.otherTo()));
        return SimpleMatrix.wrap(covariance);
    }

    /** Adds one transition to the covariance of the jumps. {@code states} alternates: left, entered, left, entered. */
    private static void addJump(DMatrixRMaj covariance, double flow, int... states) {
        for (int i = 0; i < states.length; i++) {
            for (int j = 0; j < states.length; j++) {
                covariance.add(states[i], states[j], (i + j) % 2 == 0 ? flow : -flow);
            }
        }
    }

    /** Solves AW + WA' + Q = 0 for the covariance W by Smith's doubling iteration, after a Cayley transform. */
    private SimpleMatrix lyapunov(SimpleMatrix jacobian, SimpleMatrix noise) {
        SimpleMatrix identity = SimpleMatrix.identity(size);
        SimpleMatrix inverse = identity.minus(jacobian).invert();
        SimpleMatrix power = inverse.mult(identity.plus(jacobian));
        SimpleMatrix covariance = inverse.mult(noise).mult(inverse.transpose()).scale(2);
        for (int doubling = 0; doubling < 50; doubling++) {
            Deadline.check();
            covariance = covariance.plus(power.mult(covariance).mult(power.transpose()));
            power = power.mult(power);
            if (power.elementMaxAbs() < 1e-6) {
                return covariance.plus(covariance.transpose()).scale(0.5);
            }
        }
        throw NoAnswerException.unsupported(ModelDoubt.Plain.UNSTABLE_FIXED_POINT);
    }

    /**
     * The Hessian of the drift applied to the covariance, as second differences along the covariance's eigenvectors.
     */
    private double[] curvature(SimpleMatrix covariance) {
        EigenDecomposition_F64<DMatrixRMaj> axes = DecompositionFactory_DDRM.eig(size, true, true);
        if (!axes.decompose(covariance.getDDRM())) {
            throw NoAnswerException.unsupported(ModelDoubt.Plain.NO_COVARIANCE);
        }
        double[] centre = model.drift(occupancy);
        double[] sum = new double[size];
        for (int axis = 0; axis < size; axis++) {
            Deadline.check();
            double[] direction = axes.getEigenVector(axis).getData();
            double weight = axes.getEigenvalue(axis).getReal() / (STEP * STEP);
            Vectors.addTo(sum, weight, model.drift(Vectors.plus(occupancy, STEP, direction)));
            Vectors.addTo(sum, weight, model.drift(Vectors.plus(occupancy, -STEP, direction)));
            Vectors.addTo(sum, -2 * weight, centre);
        }
        return sum;
    }

    /**
     * The term g of the class comment. Among N workers, one finds a partner in its own state 1/N less often, since it
     * cannot rob itself. That share goes to finding nobody under {@code include-self}, and else to all the other
     * workers.
     */
    private double[] selfCorrection() {
        boolean includeSelf = model.system.rules().includeSelf();
        double[] correction = new double[size];
        Map<Integer, List<PopulationModel.Pair>> byStart =
                model.pairs.stream().collect(Collectors.groupingBy(PopulationModel.Pair::from));
        byStart.forEach((own, pairs) -> {
            double[] shift = includeSelf ? new double[size] : occupancy.clone();
            shift[own] -= 1;
            for (double step : List.of(STEP, -STEP)) {
                double[] seen = Vectors.plus(occupancy, step, shift);
                double[] appeal = model.choices.appeal(seen, includeSelf ? step : 0);
                for (PopulationModel.Pair pair : pairs) {
                    double flow =
                            PopulationModel.intensity(pair, appeal) * occupancy[own] * seen[pair.other()] / (2 * step);
                    PopulationModel.move(correction, own, pair.to(), flow);
                    PopulationModel.move(correction, pair.other(), pair.otherTo(), flow);
                }
            }
        });
        for (PopulationModel.Miss miss : model.misses) {
            // With several choices, all of them must be the worker itself, which is rarer than 1/N.
            if (includeSelf && (!miss.chooses() || model.system.rules().choices() == 1)) {
                PopulationModel.move(correction, miss.from(), miss.to(), miss.rate() * occupancy[miss.from()]);
            }
        }
        return correction;
    }
}
