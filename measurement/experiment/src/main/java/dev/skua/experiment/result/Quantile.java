package dev.skua.experiment.result;

import org.jspecify.annotations.Nullable;

/** The quantiles that an {@link Estimate} has. */
public enum Quantile {
    P50(0.5),
    P99(0.01),
    P999(0.001);

    /** The share of the jobs that take longer than this quantile. */
    public final double tail;

    Quantile(double tail) {
        this.tail = tail;
    }

    public @Nullable Double of(Estimate estimate) {
        return switch (this) {
            case P50 -> estimate.p50();
            case P99 -> estimate.p99();
            case P999 -> estimate.p999();
        };
    }
}
