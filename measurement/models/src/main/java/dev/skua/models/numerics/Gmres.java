package dev.skua.models.numerics;

import dev.skua.experiment.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/** Saad and Schultz's GMRES, for a matrix that is known only by its products and is near the identity. */
public final class Gmres {
    private static final int MOST_STEPS = 80;

    private Gmres() {}

    /** Solves {@code product(x) = right} to the relative tolerance, or as well as it can in its steps. */
    public static double[] solve(UnaryOperator<double[]> product, double[] right, double tolerance) {
        double norm = Math.sqrt(Vectors.dot(right, right));
        double[] solution = new double[right.length];
        if (norm == 0) {
            return solution;
        }
        List<double[]> basis = new ArrayList<>();
        List<double[]> triangle = new ArrayList<>();
        double[] cosines = new double[MOST_STEPS];
        double[] sines = new double[MOST_STEPS];
        double[] residual = new double[MOST_STEPS + 1];
        residual[0] = norm;
        double[] next = right;
        double nextNorm = norm;
        for (int step = 0; step < MOST_STEPS && Math.abs(residual[step]) > tolerance * norm; step++) {
            Deadline.check();
            double[] unit = new double[right.length];
            Vectors.addTo(unit, 1 / nextNorm, next);
            basis.add(unit);
            next = product.apply(unit);
            double[] column = new double[step + 1];
            for (int i = 0; i <= step; i++) {
                column[i] = Vectors.dot(next, basis.get(i));
                Vectors.addTo(next, -column[i], basis.get(i));
            }
            nextNorm = Math.sqrt(Vectors.dot(next, next));
            for (int i = 0; i < step; i++) {
                double rotated = cosines[i] * column[i] + sines[i] * column[i + 1];
                column[i + 1] = cosines[i] * column[i + 1] - sines[i] * column[i];
                column[i] = rotated;
            }
            double length = Math.hypot(column[step], nextNorm);
            cosines[step] = column[step] / length;
            sines[step] = nextNorm / length;
            column[step] = length;
            triangle.add(column);
            residual[step + 1] = -sines[step] * residual[step];
            residual[step] *= cosines[step];
        }
        for (int step = triangle.size() - 1; step >= 0; step--) {
            double[] column = triangle.get(step);
            double weight = residual[step] / column[step];
            Vectors.addTo(solution, weight, basis.get(step));
            for (int i = 0; i < step; i++) {
                residual[i] -= weight * column[i];
            }
        }
        return solution;
    }
}
