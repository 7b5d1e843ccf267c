package dev.skua.models.numerics;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunctionLagrangeForm;

/**
 * The distribution over time of an absorbing Markov chain. Jensen's uniformization gives it exactly, in steps as short
 * as the fastest state's. A heavy tail would need far too many such steps, and is followed instead in implicit steps
 * that grow with the time.
 */
final class Survival {
    static final int END = -1;

    private static final int MOST_UNIFORM_STEPS = 2000;

    /** The limit on edges visited, which is a few seconds of work for each of the two methods. */
    private static final double MOST_EDGE_STEPS = 1e9;

    /** The remaining mass at which the chain counts as ended. It is small beside the 0.001 above p999. */
    private static final double NEGLIGIBLE = 1e-7;

    /**
     * With w = 1 / (1 - z/4), exp(z) is w times the sum of these coefficients times the powers of 1 - w. They are Laguerre's
     * polynomials at 4, and six of them make a method of order 5 that damps every fast state.
     */
    private static final double[] SERIES = {1, -3, 1, 7.0 / 3, 1, -13.0 / 15};

    private static final double POLE = 4;

    /**
     * The error allowed in a step, as a share of the mass that is left. It bounds the last term of the series, which is
     * larger than the true error.
     */
    private static final double STEP_ERROR = 3e-4;

    /** A step is at most this part of the time so far, so that the curve can be drawn through the points. */
    private static final double MOST_GROWTH = 0.15;

    private final int[] firstEdge;
    private final int[] targets;
    private final double[] rates;
    private final double[] rateOut;

    /** The states, ordered so that nearly every transition leads to a later one. */
    private final int[] order;

    private double edgeSteps;

    Survival(int[] firstEdge, int[] targets, double[] rates, double[] rateOut, int[] lastFirst) {
        this.firstEdge = firstEdge;
        this.targets = targets;
        this.rates = rates;
        this.rateOut = rateOut;
        order = IntStream.range(0, lastFirst.length)
                .map(i -> lastFirst[lastFirst.length - 1 - i])
                .toArray();
    }

    List<DoubleUnaryOperator> of(double[] start, List<double[]> weights, double instantRate) {
        double stepRate =
                Arrays.stream(rateOut).filter(rate -> rate < instantRate).max().orElse(1);
        int[] instant = Arrays.stream(order)
                .filter(state -> rateOut[state] >= instantRate)
                .toArray();
        double[] mass = start.clone();
        passThrough(instant, mass);
        return uniformized(mass.clone(), weights, stepRate, instant).orElseGet(() -> stepped(mass, weights, stepRate));
    }

    private static double[] weighed(double[] mass, List<double[]> weights) {
        return weights.stream().mapToDouble(weight -> Vectors.dot(mass, weight)).toArray();
    }

    private static boolean isOver(List<double[]> course) {
        return Arrays.stream(course.get(course.size() - 1)).sum() < NEGLIGIBLE;
    }

    private static List<DoubleUnaryOperator> curves(
            List<double[]> course, Function<double[], DoubleUnaryOperator> curve) {
        return IntStream.range(0, course.get(0).length)
                .mapToObj(which -> curve.apply(
                        course.stream().mapToDouble(point -> point[which]).toArray()))
                .toList();
    }

    private Optional<List<DoubleUnaryOperator>> uniformized(
            double[] start, List<double[]> weights, double stepRate, int[] instant) {
        List<double[]> course = new ArrayList<>(List.of(weighed(start, weights)));
        double[] mass = start;
        double[] next = new double[mass.length];
        while (!isOver(course)) {
            checkBudget();
            Deadline.check();
            if (course.size() > MOST_UNIFORM_STEPS) {
                return Optional.empty();
            }
            for (int state = 0; state < mass.length; state++) {
                // Dropping negligible mass also avoids the slow arithmetic of subnormal numbers.
                if (mass[state] > 1e-20) {
                    next[state] += mass[state] * (1 - rateOut[state] / stepRate);
                    spread(state, mass[state] / stepRate, next);
                }
                mass[state] = 0;
            }
            double[] empty = mass;
            mass = next;
            next = empty;
            passThrough(instant, mass);
            course.add(weighed(mass, weights));
        }
        return Optional.of(curves(course, afterSteps -> time -> poissonMixture(afterSteps, stepRate * time)));
    }

    /** The mean of {@code afterSteps[n]} for a Poisson number n with this mean, summed outwards from the mode. */
    private static double poissonMixture(double[] afterSteps, double mean) {
        if (mean > 4.0 * afterSteps.length + 100) {
            return 0;
        }
        int mode = (int) mean;
        double sum = mode < afterSteps.length ? afterSteps[mode] : 0;
        double total = 1;
        for (int direction = -1; direction <= 1; direction += 2) {
            double weight = 1;
            for (int steps = mode + direction; steps >= 0 && weight > 1e-14; steps += direction) {
                weight *= direction > 0 ? mean / steps : (steps + 1) / mean;
                sum += steps < afterSteps.length ? weight * afterSteps[steps] : 0;
                total += weight;
            }
        }
        return sum / total;
    }

    private void checkBudget() {
        if (edgeSteps > MOST_EDGE_STEPS) {
            throw NoAnswerException.unsupported(ModelDoubt.Plain.JOB_NEEDS_MORE_STEPS);
        }
    }

    private void passThrough(int[] instant, double[] mass) {
        for (boolean moved = true; moved; ) {
            moved = false;
            for (int state : instant) {
                double held = mass[state];
                mass[state] = 0;
                if (held > 1e-16) {
                    spread(state, held / rateOut[state], mass);
                    moved = true;
                }
            }
        }
    }

    private void spread(int state, double perRate, double[] into) {
        edgeSteps += firstEdge[state + 1] - firstEdge[state];
        for (int edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
            if (targets[edge] != END) {
                into[targets[edge]] += perRate * rates[edge];
            }
        }
    }

    private List<DoubleUnaryOperator> stepped(double[] start, List<double[]> weights, double stepRate) {
        List<Double> times = new ArrayList<>(List.of(0.0));
        List<double[]> course = new ArrayList<>(List.of(weighed(start, weights)));
        double[] mass = start;
        double time = 0;
        double firstLength = 0.2 / stepRate;
        edgeSteps = 0;
        for (double length = firstLength; !isOver(course); ) {
            Deadline.check();
            double left = Math.max(size(mass), 100 * NEGLIGIBLE);
            double[] term = resolve(mass, length / POLE, left);
            double[] next = term.clone();
            for (int power = 1; power < SERIES.length; power++) {
                Vectors.addTo(term, -1, resolve(term, length / POLE, left));
                Vectors.addTo(next, SERIES[power], term);
            }
            double room = Math.pow(STEP_ERROR * left / size(term), 1.0 / (SERIES.length - 1));
            if (room >= 1) {
                mass = next;
                time += length;
                times.add(time);
                course.add(weighed(mass, weights));
            }
            length = Math.min(length * Math.max(0.2, 0.9 * room), Math.max(firstLength, MOST_GROWTH * time));
        }
        double[] grid = times.stream().mapToDouble(Double::doubleValue).toArray();
        return curves(course, values -> at -> interpolate(grid, values, at));
    }

    private static double size(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += Math.abs(value);
        }
        return sum;
    }

    /**
     * The distribution of the mass after an exponential time with this mean. Each pass moves on the mass whose time has
     * not yet run out, until little is left.
     */
    private double[] resolve(double[] mass, double mean, double scale) {
        double[] moving = mass.clone();
        double[] resting = new double[mass.length];
        do {
            Deadline.check();
            checkBudget();
            edgeSteps += mass.length;
            for (int state : order) {
                double rests = moving[state] / (1 + mean * rateOut[state]);
                boolean isDust = Math.abs(moving[state]) < 1e-16 * scale;
                moving[state] = 0;
                if (!isDust) {
                    resting[state] += rests;
                    spread(state, mean * rests, moving);
                }
            }
        } while (size(moving) > 1e-8 * scale);
        return resting;
    }

    /** A cubic through the logarithms of the four nearest points, or a straight line where they are next to nothing. */
    private static double interpolate(double[] times, double[] values, double time) {
        int found = Arrays.binarySearch(times, time);
        int before = found >= 0 ? found : -found - 2;
        if (before >= times.length - 1) {
            return 0;
        }
        int first = Math.max(0, Math.min(before - 1, times.length - 4));
        if (times.length < 4 || Arrays.stream(values, first, first + 4).anyMatch(value -> value < 1e-12)) {
            double part = (time - times[before]) / (times[before + 1] - times[before]);
            return Math.max(0, values[before] + part * (values[before + 1] - values[before]));
        }
        double[] logarithms =
                Arrays.stream(values, first, first + 4).map(Math::log).toArray();
        return Math.exp(
                PolynomialFunctionLagrangeForm.evaluate(Arrays.copyOfRange(times, first, first + 4), logarithms, time));
    }
}
