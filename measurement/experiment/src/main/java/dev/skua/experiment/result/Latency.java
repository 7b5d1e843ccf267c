package dev.skua.experiment.result;

import java.util.Objects;

/** A distribution of times in real units. */
public record Latency(double meanMillis, double p50Millis, double p99Millis, double p999Millis) {
    /** From an estimate that has its quantiles, in a unit of so many seconds. */
    public static Latency of(Estimate times, double unitSeconds) {
        double unit = 1e3 * unitSeconds;
        return new Latency(
                unit * times.mean(),
                unit * Objects.requireNonNull(times.p50()),
                unit * Objects.requireNonNull(times.p99()),
                unit * Objects.requireNonNull(times.p999()));
    }
}
