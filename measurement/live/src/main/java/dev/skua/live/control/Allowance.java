package dev.skua.live.control;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;

/**
 * The time that a cell's measurements may draw on, in seconds.
 *
 * @param shared what is left for this cell and those that come after it
 * @param othersNeed what those need
 * @param most the most for this cell, however much is left
 */
public record Allowance(double shared, double othersNeed, double most) {
    /** That of a cell that shares its time with no other. */
    public static Allowance of(Scenario scenario) {
        double duration = scenario.seconds(Keys.DURATION);
        return new Allowance(duration, 0, duration);
    }
}
