package dev.skua.runtime.policy;

/**
 * How many tasks a thief takes: a fixed count, or a fraction of the victim's load.
 *
 * @param count the number to take, or 0 to go by the fraction
 * @param fraction the share of the load, rounded down but at least one task
 */
public record Take(int count, double fraction) {
    public static final Take NOTHING = new Take(0, 0);
    public static final Take ONE = count(1);
    public static final Take HALF = fraction(0.5);

    /** Keeps products such as 0.29 * 100, which fall just short of a whole number in binary, from rounding down. */
    private static final double ROUNDING_GUARD = 1e-9;

    public static Take count(int count) {
        if (count < 1) {
            throw new IllegalArgumentException("a thief takes at least 1 task, not " + count);
        }
        return new Take(count, 0);
    }

    public static Take fraction(double fraction) {
        if (!(fraction > 0 && fraction < 1)) {
            throw new IllegalArgumentException("a fraction to take lies between 0 and 1, not " + fraction);
        }
        return new Take(0, fraction);
    }

    /** The number taken from a victim whose load counts the task in service, which always stays. */
    public int of(int load) {
        int wanted = fraction == 0 ? count : Math.max(1, (int) (fraction * load + ROUNDING_GUARD));
        return Math.max(0, Math.min(wanted, load - 1));
    }

    public boolean isNothing() {
        return count == 0 && fraction == 0;
    }

    @Override
    public String toString() {
        if (fraction == 0) {
            return Integer.toString(count);
        }
        return fraction == 0.5 ? "half" : Double.toString(fraction);
    }
}
