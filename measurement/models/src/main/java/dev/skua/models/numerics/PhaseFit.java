package dev.skua.models.numerics;

import dev.skua.experiment.Deadline;
import dev.skua.models.numerics.PhaseType.Branch;
import dev.skua.workloads.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * Fits a mixture of Erlang laws to a distribution. What a job waits for is the residual of a task, so it is the residual's
 * survival that is fitted, with each error counted as the relative shift in length that would explain it. The first two
 * moments come out exactly.
 *
 * <p>Every stage multiplies a model's states, so the branches are few: they are picked one at a time from a fixed
 * list by least squares, and after each pick every branch may be exchanged for a better one.
 */
public final class PhaseFit {
    /** The fit follows the residual's survival function down to this value, a hundredth of the share above p999. */
    public static final double LEAST_EXCESS = 1e-5;

    private static final double GOOD_ENOUGH = 0.02;
    private static final double WORST_ALLOWED = 0.25;
    private static final double WORTH_A_BRANCH = 0.9;
    private static final int MOST_STAGES = 64;
    private static final int MOST_BRANCHES = 16;
    private static final List<Integer> STAGES = List.of(1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 40);

    /**
     * The ratio between neighbouring lengths at which the fit is tested, and between the means of candidate branches.
     */
    private static final double SPACING = 1.1;

    private static final double SHORTEST = 0.005;

    /** Where the residual's survival falls with a higher power of the length than this, the stages cannot follow. */
    private static final double STEEPEST = 20;

    private static final double WEIGHT_OF_MOMENTS = 3;
    private static final int MOMENTS = 3;
    private static final int MOST_KEPT = 64;

    private record Request(Distribution law, double reach) {}

    /** A cache of fits, since a sweep or a search asks for the same one many times. */
    private static final Map<Request, Optional<PhaseType>> KEPT = new ConcurrentHashMap<>();

    /** A branch, and what it adds to each of the fitted figures for each unit of its chance. */
    private static final class Candidate {
        final Branch branch;
        final double[] column;

        Candidate(Branch branch, double[] column) {
            this.branch = branch;
            this.column = column;
        }
    }

    private final Distribution law;
    private final List<Double> lengths = new ArrayList<>();
    private final double[] weights;
    private final double[] wanted;
    private final List<Candidate> candidates = new ArrayList<>();

    /**
     * Fits the law up to the length {@code reach}. Empty if no mixture follows the law, as for a few sizes far apart.
     */
    public static Optional<PhaseType> of(Distribution law, double reach) {
        if (KEPT.size() > MOST_KEPT) {
            KEPT.clear();
        }
        return KEPT.computeIfAbsent(new Request(law, reach), request -> new PhaseFit(law, reach).search());
    }

    private PhaseFit(Distribution law, double reach) {
        this.law = law;
        double length = SHORTEST;
        for (; length < reach * SPACING && law.excess(length) > LEAST_EXCESS; length *= SPACING) {
            if (length * law.survival(length) < STEEPEST * law.excess(length)) {
                lengths.add(length);
            }
        }
        weights = new double[MOMENTS + lengths.size()];
        Arrays.setAll(
                weights,
                row -> row < MOMENTS
                        ? WEIGHT_OF_MOMENTS / (row < 2 ? 1 : law.secondMoment())
                        : weight(lengths.get(row - MOMENTS)));
        wanted = column(1, law.secondMoment(), law::excess);
        double longest = Math.max(length, SPACING * SPACING * meanResidualBeyond(length));
        for (double mean = SHORTEST / 10; mean < longest; mean *= SPACING) {
            for (int stages : STAGES) {
                Branch branch = new Branch(1, stages, mean);
                candidates.add(new Candidate(branch, column(mean, branch.secondMoment(), branch::excess)));
            }
        }
    }

    /**
     * The weight that turns an error in the residual's survival at this length into a relative shift in length. The
     * second term keeps it finite where the law has hardly any tasks.
     */
    private double weight(double length) {
        double excess = law.excess(length);
        return 1 / (length * law.survival(length) + 0.2 * Math.min(excess, 1 - excess));
    }

    private double[] column(double mean, double second, DoubleUnaryOperator excess) {
        double[] column = Arrays.copyOf(new double[] {1, mean, second}, weights.length);
        Arrays.setAll(
                column,
                row -> weights[row] * (row < MOMENTS ? column[row] : excess.applyAsDouble(lengths.get(row - MOMENTS))));
        return column;
    }

    /** The mean of the one exponential branch that could hold all of the law beyond the length. */
    private double meanResidualBeyond(double from) {
        double area = 0;
        for (double length = from; length < 1e100 && law.excess(length) > 0; length *= SPACING) {
            area += law.excess(length) * length * (SPACING - 1);
        }
        return area == 0 ? 0 : area / law.excess(from);
    }

    private Optional<PhaseType> search() {
        List<Candidate> chosen = new ArrayList<>();
        PhaseType best = PhaseType.withSecondMoment(law.secondMoment());
        while (chosen.size() < MOST_BRANCHES && worstError(best) > GOOD_ENOUGH) {
            Deadline.check();
            int used = chosen.stream().mapToInt(each -> each.branch.stages()).sum();
            Optional<Candidate> next = bestAddition(chosen, MOST_STAGES - used, true);
            if (next.isEmpty()) {
                break;
            }
            chosen.add(next.get());
            exchange(chosen);
            double toBeat = WORTH_A_BRANCH * worstError(best);
            best = withExactMoments(chosen)
                    .filter(fit -> worstError(fit) < toBeat)
                    .orElse(best);
        }
        return Optional.of(best).filter(fit -> worstError(fit) < WORST_ALLOWED);
    }

    private void exchange(List<Candidate> chosen) {
        for (int round = 0, changes = 1; round < MOST_BRANCHES && changes > 0; round++) {
            changes = 0;
            for (int left = chosen.size(); left > 0; left--) {
                Deadline.check();
                Candidate old = chosen.remove(0);
                Candidate better =
                        bestAddition(chosen, old.branch.stages(), false).orElse(old);
                chosen.add(better);
                changes += better.equals(old) ? 0 : 1;
            }
        }
    }

    /**
     * The candidate that lowers the error most, or most for its number of stages if {@code perStage}, among those that
     * leave every branch's chance positive.
     */
    private Optional<Candidate> bestAddition(List<Candidate> chosen, int mostStages, boolean perStage) {
        List<double[]> basis = new ArrayList<>();
        for (Candidate each : chosen) {
            double[] rest = beyond(basis, each.column);
            basis.add(Vectors.plus(new double[rest.length], 1 / Math.sqrt(Vectors.dot(rest, rest)), rest));
        }
        double[] error = beyond(basis, wanted);
        double squared = Vectors.dot(error, error);
        Map<Candidate, Double> gains = new LinkedHashMap<>();
        for (Candidate candidate : candidates) {
            double along = candidate.branch.stages() > mostStages ? 0 : Vectors.dot(error, candidate.column);
            if (along > 0) {
                double[] rest = beyond(basis, candidate.column);
                double size = Vectors.dot(rest, rest);
                if (size > 1e-14 * Vectors.dot(candidate.column, candidate.column)) {
                    double gain = -Math.log(Math.max(1e-12, 1 - along * along / size / squared));
                    gains.put(candidate, perStage ? gain / (candidate.branch.stages() + MOST_BRANCHES) : gain);
                }
            }
        }
        return gains.entrySet().stream()
                .sorted(Map.Entry.<Candidate, Double>comparingByValue().reversed())
                .map(Map.Entry::getKey)
                .filter(candidate -> Arrays.stream(chances(Stream.concat(chosen.stream(), Stream.of(candidate))
                                .toList()))
                        .allMatch(chance -> chance > 0))
                .findFirst();
    }

    /** The part of a vector that the orthonormal basis does not span. */
    private static double[] beyond(List<double[]> basis, double[] vector) {
        double[] rest = vector.clone();
        basis.forEach(unit -> Vectors.addTo(rest, -Vectors.dot(rest, unit), unit));
        return rest;
    }

    private double[] chances(List<Candidate> chosen) {
        RealMatrix columns = new Array2DRowRealMatrix(
                chosen.stream().map(each -> each.column).toArray(double[][]::new), false);
        return new QRDecomposition(columns.transpose())
                .getSolver()
                .solve(new ArrayRealVector(wanted))
                .toArray();
    }

    /**
     * The mixture of the chosen branches, with the least relative change of their chances that makes the first two
     * moments exact. Empty if no such change leaves the chances positive.
     */
    private Optional<PhaseType> withExactMoments(List<Candidate> chosen) {
        double[] chances = chances(chosen);
        RealMatrix parts = new Array2DRowRealMatrix(MOMENTS, chosen.size());
        double[] missing = Arrays.copyOf(wanted, MOMENTS);
        for (int branch = 0; branch < chances.length; branch++) {
            for (int moment = 0; moment < MOMENTS; moment++) {
                parts.setEntry(moment, branch, chances[branch] * chosen.get(branch).column[moment]);
                missing[moment] -= parts.getEntry(moment, branch);
            }
        }
        SingularValueDecomposition solver = new SingularValueDecomposition(parts);
        double[] changes =
                solver.getSolver().solve(new ArrayRealVector(missing)).toArray();
        if (solver.getRank() < MOMENTS || Arrays.stream(changes).anyMatch(change -> !(change > -1))) {
            return Optional.empty();
        }
        return Optional.of(new PhaseType(IntStream.range(0, chances.length)
                .mapToObj(i -> new Branch(
                        chances[i] * (1 + changes[i]),
                        chosen.get(i).branch.stages(),
                        chosen.get(i).branch.mean()))
                .sorted(Comparator.comparingDouble(Branch::mean))
                .toList()));
    }

    private double worstError(PhaseType fit) {
        return Arrays.stream(Vectors.plus(column(1, fit.secondMoment(), fit::excess), -1, wanted))
                .map(Math::abs)
                .max()
                .orElseThrow();
    }
}
