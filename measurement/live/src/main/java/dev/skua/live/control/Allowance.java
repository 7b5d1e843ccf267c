package dev.skua.live.control;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;

/**
 * The time that a cell's measurements may use, in seconds.
 *
 * @param shared the time left for this cell and the cells after it
 * @param othersNeed the time that the cells after it need in all
 * @param most the upper limit for this cell, however much time is left
 */
public record Allowance(double shared, double othersNeed, double most) {
    /** The allowance of a cell that shares its time with no other: its whole {@code duration}. */
    public static Allowance of(Scenario scenario) {
        double duration = scenario.seconds(Keys.DURATION);
        return new Allowance(duration, 0, duration);
    }
}
