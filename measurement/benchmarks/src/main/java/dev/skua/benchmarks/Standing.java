package dev.skua.benchmarks;

import java.util.Locale;

/**
 * How one pool did beside Skua. A ratio is its figure over Skua's, so above 1 Skua is ahead.
 *
 * @param ratio the median of the iterations of all JVMs; {@code low} and {@code high} are its 95% interval
 * @param worst the lowest median of one JVM
 */
record Standing(
        Event event,
        String pool,
        double skuaMicros,
        double micros,
        double ratio,
        double low,
        double high,
        double worst) {

    /** One figure of one benchmark, on one size of pool. */
    record Event(String benchmark, int workers, String figure) {
        String title() {
            return benchmark + (figure.equals(Scores.TIME) ? "" : " " + figure);
        }
    }

    String ratioWithInterval() {
        return String.format(Locale.ROOT, "%.2f (%.2f–%.2f)", ratio, low, high);
    }
}
