package dev.skua.experiment.result;

/** A mean, with the half-width of its 95% interval. */
public record Interval(double mean, double halfWidth) {
    /** The sum of two figures whose errors are independent. */
    public Interval plus(Interval other) {
        return new Interval(mean + other.mean, Math.hypot(halfWidth, other.halfWidth));
    }

    public Interval minus(Interval other) {
        return plus(new Interval(-other.mean, other.halfWidth));
    }

    /** How far this is above the other, as a share of the other. */
    public Interval above(Interval other) {
        double ratio = mean / other.mean;
        return new Interval(ratio - 1, Math.hypot(halfWidth, ratio * other.halfWidth) / other.mean);
    }
}
