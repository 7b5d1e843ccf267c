package dev.skua.live;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import org.jspecify.annotations.Nullable;

/**
 * The time that a cell may take, in seconds.
 *
 * @param first the length of its first measurement; null leaves that to the plan
 * @param inAll the most for all of them
 */
public record Allowance(@Nullable Double first, double inAll) {
    public static Allowance of(Scenario scenario) {
        return new Allowance(null, scenario.seconds(Keys.DURATION));
    }
}
