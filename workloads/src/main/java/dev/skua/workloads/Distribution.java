package dev.skua.workloads;

import java.util.function.DoubleUnaryOperator;

/** The distribution of a length of time whose mean is 1. */
public interface Distribution {
    /** The mean square, which may be infinite. */
    double secondMoment();

    /** The chance of more than this length. */
    double survival(double length);

    /**
     * The mean of {@code max(0, X - length)} for a random length X. Because the mean of X is 1, this is also the
     * survival function of the <em>residual</em>: the time that remains of the interval in progress at a random moment.
     */
    double excess(double length);

    /** The length that is exceeded with this chance. */
    default double exceededWith(double chance) {
        return fallsTo(this::survival, chance);
    }

    /** The residual that is exceeded with this chance. */
    default double residualExceededWith(double chance) {
        return fallsTo(this::excess, chance);
    }

    /** The least argument at which a function that falls towards 0 is no more than the level, to nine digits. */
    static double fallsTo(DoubleUnaryOperator falling, double level) {
        if (falling.applyAsDouble(0) <= level) {
            return 0;
        }
        double high = 1;
        while (high < 1e300 && falling.applyAsDouble(high) > level) {
            high *= 2;
        }
        double low = 0;
        for (int halving = 0; halving < 200 && high - low > 1e-9 * high; halving++) {
            double middle = (low + high) / 2;
            if (falling.applyAsDouble(middle) > level) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return high;
    }
}
