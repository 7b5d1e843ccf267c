package dev.skua.live.control;

import dev.skua.experiment.stats.StoppingRule;
import java.util.List;

/**
 * Decides how long the next measurement of a cell is. The length is fixed before the measurement starts, so the choice
 * cannot favour a period with short queues. Every method is a pure function, and times are in seconds.
 */
public final class RunControl {
    /** Where time allows, a measurement is this many times as long as it needs to be, so that it seldom falls short. */
    private static final double HEADROOM = 2;

    /** A first measurement gets this long even if the shared time has run out, so that the cell has some figures. */
    private static final double LEAST_SECONDS = 1;

    /** The most measurements of one cell. A host that has spoiled this many is not going to be quiet. */
    private static final int MOST_MEASUREMENTS = 5;

    /**
     * What came of a measurement.
     *
     * @param length the time for which jobs arrived
     * @param taken the time that it took in all
     * @param need the length that another one would need; 0 if another would be of no use
     * @param isSpoiled whether the host spoiled it, so that it has no figure to rely on
     */
    public record Outcome(double length, double taken, double need, boolean isSpoiled) {}

    private RunControl() {}

    /**
     * The length that should reach the precision, given that a measurement of {@code length} had an interval
     * {@code excessWidth} times as wide as allowed. An interval narrows with the square root of the length, and the
     * answer includes a safety margin.
     */
    public static double need(double length, double excessWidth) {
        return length * StoppingRule.MARGIN * excessWidth * excessWidth;
    }

    /**
     * The length of the next measurement, or 0 for none. Cells share time in proportion to their needs. A cell is measured
     * again only if that would meet its need, or at least be much longer than before. After a spoiled measurement, the
     * need without its margin is enough.
     *
     * @param firstNeed the need that the {@link Rehearsal} has found
     */
    public static double next(double firstNeed, List<Outcome> made, Allowance allowance) {
        double taken = made.stream().mapToDouble(Outcome::taken).sum();
        double need = made.isEmpty() ? firstNeed : made.get(made.size() - 1).need;
        if (need == 0 || made.size() == MOST_MEASUREMENTS) {
            return 0;
        }
        double share = (allowance.shared() - taken) * (need / (need + allowance.othersNeed()));
        double length = Math.min(HEADROOM * need, Math.min(share, allowance.most() - taken));
        if (made.isEmpty()) {
            return Math.max(length, Math.min(LEAST_SECONDS, allowance.most()));
        }
        Outcome last = made.get(made.size() - 1);
        double worthwhile = last.isSpoiled ? need / StoppingRule.MARGIN : Math.min(need, HEADROOM * last.length);
        return length >= worthwhile ? length : 0;
    }
}
