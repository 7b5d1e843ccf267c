package dev.skua.benchmarks;

import java.util.Locale;

/**
 * How one pool compares with Skua. A ratio is that pool's figure divided by Skua's, so above 1 Skua is ahead.
 *
 * @param ratio the median ratio over the iterations of all JVMs; {@code low} and {@code high} are its 95% interval
 * @param worst the median ratio of the JVM in which Skua did worst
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
