package dev.skua.experiment;

import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A distribution for plotting: the times that are exceeded with these chances. */
public record Tail(List<Double> chances, List<Double> times) {
    public static final List<Double> CHANCES =
            List.of(0.9, 0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001);

    /** From a function that gives the time below which a share of the jobs lies. */
    public static Tail of(DoubleUnaryOperator quantile) {
        return new Tail(
                CHANCES,
                CHANCES.stream()
                        .map(chance -> quantile.applyAsDouble(1 - chance))
                        .toList());
    }
}
