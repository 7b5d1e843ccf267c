package dev.skua.experiment.result;

import java.util.Objects;

/** A distribution of times in real units. */
public record Latency(double meanMillis, double p50Millis, double p99Millis, double p999Millis) {
    /** Converts an estimate whose unit of time is {@code unitSeconds}. The estimate must have all its quantiles. */
    public static Latency of(Estimate times, double unitSeconds) {
        double unit = 1e3 * unitSeconds;
        return new Latency(
                unit * times.mean(),
                unit * Objects.requireNonNull(times.p50()),
                unit * Objects.requireNonNull(times.p99()),
                unit * Objects.requireNonNull(times.p999()));
    }
}
