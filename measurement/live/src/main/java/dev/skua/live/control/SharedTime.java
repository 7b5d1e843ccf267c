package dev.skua.live.control;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;

/** A time budget that several cells share, with the time that each remaining cell needs. Not thread-safe. */
public final class SharedTime {
    /** A first guess at a cell's overhead: what it takes besides its measurements, for its models, warm-up and twin. */
    private static final double FIRST_OVERHEAD_SECONDS = 2;

    private final double secondsPerCell;
    private final LongSupplier nanoTime;
    private final long startNanos;
    private final Map<Scenario, Double> needs = new HashMap<>();
    private double seconds;
    private final DoubleSummaryStatistics overheads = new DoubleSummaryStatistics();

    public SharedTime(double secondsPerCell, LongSupplier nanoTime) {
        this.secondsPerCell = secondsPerCell;
        this.nanoTime = nanoTime;
        startNanos = nanoTime.getAsLong();
        overheads.accept(FIRST_OVERHEAD_SECONDS);
    }

    public void add(Scenario cell, double need) {
        needs.put(cell, need);
        seconds += secondsPerCell;
    }

    /** An estimate of a cell's whole time: its overhead and its first measurement. */
    public double expectedSeconds(Scenario cell) {
        return overheads.getAverage() + RunControl.next(needs.getOrDefault(cell, 0.0), List.of(), allowance(cell));
    }

    /** The allowance of the cell whose turn has come. Time that the cell does not use goes to the cells after it. */
    public Allowance take(Scenario cell) {
        Allowance own = allowance(cell);
        needs.remove(cell);
        return own;
    }

    /** Records the time that a cell took besides its measurements. Later cells are expected to take the average. */
    public void addOverhead(double overheadSeconds) {
        overheads.accept(overheadSeconds);
    }

    private Allowance allowance(Scenario cell) {
        double left = seconds - (nanoTime.getAsLong() - startNanos) / 1e9 - overheads.getAverage() * needs.size();
        double othersNeed = needs.entrySet().stream()
                .filter(other -> !other.getKey().equals(cell))
                .mapToDouble(Map.Entry::getValue)
                .sum();
        return new Allowance(left, othersNeed, cell.seconds(Keys.DURATION));
    }
}
