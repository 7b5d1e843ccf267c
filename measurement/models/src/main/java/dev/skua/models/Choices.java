package dev.skua.models;

import dev.skua.models.numerics.Vectors;
import java.util.Arrays;

/** The effect of looking at several victims and robbing the most loaded. */
final class Choices {
    private static final double STEP = 1e-6;

    private final int choices;
    private final int[] groupStart;
    private final int[] loads;
    private final int levels;
    private final double[] ones;
    private final double[] zeros;

    Choices(int choices, int[] groupStart, int[] loads) {
        this.choices = choices;
        this.groupStart = groupStart;
        this.loads = loads;
        levels = 1 + Arrays.stream(loads).max().orElse(0);
        zeros = new double[loads.length];
        ones = new double[loads.length];
        Arrays.fill(ones, 1);
    }

    /**
     * The <em>appeal</em> of each state: how many times likelier a worker in it is to be chosen than by a single draw.
     * The result is not to be changed.
     *
     * @param nobody the chance that a draw finds no worker at all
     */
    double[] appeal(double[] occupancy, double nobody) {
        if (choices == 1) {
            return ones;
        }
        double[] appeal = new double[loads.length];
        for (int group = 0; group + 1 < groupStart.length; group++) {
            double[] byLoad = new double[levels];
            for (int state = groupStart[group]; state < groupStart[group + 1]; state++) {
                byLoad[loads[state]] += occupancy[state];
            }
            double below = nobody;
            for (int load = 0; load < levels; load++) {
                double upTo = below + byLoad[load];
                byLoad[load] = appeal(below, upTo);
                below = upTo;
            }
            for (int state = groupStart[group]; state < groupStart[group + 1]; state++) {
                appeal[state] = byLoad[loads[state]];
            }
        }
        return appeal;
    }

    /**
     * The appeal of one load, {@code (upTo^d - below^d) / (upTo - below)} for d choices, computed as a sum to avoid
     * cancellation.
     *
     * @param below the chance that one draw finds a lower load, or no worker
     * @param upTo the chance that one draw finds at most this load, or no worker
     */
    double appeal(double below, double upTo) {
        double sum = 1;
        double power = 1;
        for (int draw = 1; draw < choices; draw++) {
            power *= below;
            sum = sum * upTo + power;
        }
        return sum;
    }

    /** The derivative of {@link #appeal} in a direction. */
    double[] appealChange(double[] occupancy, double[] direction) {
        double size = choices == 1 ? 0 : Arrays.stream(direction).map(Math::abs).sum();
        if (size == 0) {
            return zeros;
        }
        double step = STEP / size;
        double[] ahead = appeal(Vectors.plus(occupancy, step, direction), 0);
        double[] change = Vectors.plus(ahead, -1, appeal(Vectors.plus(occupancy, -step, direction), 0));
        Arrays.setAll(change, state -> change[state] / (2 * step));
        return change;
    }
}
