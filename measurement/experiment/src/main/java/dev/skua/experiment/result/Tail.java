package dev.skua.experiment.result;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** A distribution for plotting: the times that are exceeded with these chances. */
public record Tail(List<Double> chances, List<Double> times) {
    public static final List<Double> CHANCES =
            List.of(0.9, 0.7, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001);

    /**
     * Builds the tail from a function that maps a share of the jobs to the time that they exceed, or to null if
     * unknown.
     */
    public static Tail of(DoubleFunction<@Nullable Double> exceededWith) {
        List<Double> chances = new ArrayList<>();
        List<Double> times = new ArrayList<>();
        for (double chance : CHANCES) {
            Double time = exceededWith.apply(chance);
            if (time != null) {
                chances.add(chance);
                times.add(time);
            }
        }
        return new Tail(chances, times);
    }
}
