package dev.skua.experiment;

import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.UnusedKeys;
import java.time.Duration;
import java.util.List;

/** A way to answer a scenario. */
public interface Engine {
    /** Throws {@link BadInputException} for a scenario that makes no sense here. It is called before any cell runs. */
    void check(Scenario scenario);

    /** The keys that cannot change its answer for a scenario that has passed the check. */
    UnusedKeys unusedKeys(Scenario scenario);

    /** The keys that have turned out not to change the answers which it has given, though they might have. */
    default UnusedKeys unusedByAnswers() {
        return new UnusedKeys();
    }

    /** Hears of all the cells that it is about to be asked. */
    default void expect(List<Scenario> cells) throws InterruptedException {}

    /** One result, or one for each method that the engine has for the scenario. */
    List<Result> answer(Scenario scenario) throws InterruptedException;

    /** Whether it measures wall time, so that nothing else may run beside it. */
    default boolean isTimed(Scenario scenario) {
        return false;
    }

    /** A guess at the wall time that {@link #answer} takes, for the progress line. */
    Duration expectedTime(Scenario scenario);
}
