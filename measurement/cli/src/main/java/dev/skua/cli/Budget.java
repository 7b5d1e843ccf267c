package dev.skua.cli;

import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.Allowance;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;

/**
 * Shares one stretch of time among live cells, in proportion to what each needs. What a cell leaves goes to those after
 * it. It is used by one thread at a time.
 */
final class Budget {
    /** What a cell takes besides its measurements: its models, its warm-up and its twin. */
    private static final double OVERHEAD_SECONDS = 1.2;

    /** The part of the time that first measurements leave for repeating spoiled ones. */
    private static final double RESERVE = 0.1;

    private final double secondsPerCell;
    private final LongSupplier nanoTime;
    private final long startNanos;
    private final Map<Scenario, Double> needs = new LinkedHashMap<>();
    private double seconds;

    Budget(double secondsPerCell) {
        this(secondsPerCell, System::nanoTime);
    }

    Budget(double secondsPerCell, LongSupplier nanoTime) {
        this.secondsPerCell = secondsPerCell;
        this.nanoTime = nanoTime;
        startNanos = nanoTime.getAsLong();
    }

    void add(Scenario cell, double neededSeconds) {
        needs.put(cell, neededSeconds);
        seconds += secondsPerCell;
    }

    private double needed() {
        return needs.values().stream().mapToDouble(Double::doubleValue).sum();
    }

    /** What is left for measuring. */
    private double left() {
        return seconds - (nanoTime.getAsLong() - startNanos) / 1e9 - OVERHEAD_SECONDS * needs.size();
    }

    /** A guess at all that the cell will take. */
    double expectedSeconds(Scenario cell) {
        return OVERHEAD_SECONDS + Math.max(0, left()) * needs.getOrDefault(cell, 0.0) / Math.max(needed(), 1);
    }

    /** A cell has its precision or has not, so if time is short it is better that one falls far short than all a little. */
    void cutTheNeediest() {
        double lacking = Math.max(0, needed() - (1 - RESERVE) * left());
        double usual = needed() / Math.max(1, needs.size());
        needs.entrySet().stream()
                .max(Map.Entry.comparingByValue())
                .ifPresent(neediest -> neediest.setValue(Math.max(usual, neediest.getValue() - lacking)));
    }

    /** Hands a cell its share. To repeat itself it may take part of the reserve, and whatever is not needed at all. */
    Allowance take(Scenario cell) {
        double own = Objects.requireNonNullElse(needs.remove(cell), 0.0);
        double left = left();
        double scale = left / Math.max(1, own + needed());
        double duration = Allowance.of(cell).inAll();
        double first = Math.min(duration, Math.max(1, (1 - RESERVE) * scale * own));
        double forOthers = Math.min(1, (1 - RESERVE / 3) * scale) * needed();
        return new Allowance(first, Math.min(duration, Math.max(first, left - forOthers)));
    }
}
