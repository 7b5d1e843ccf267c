package dev.skua.experiment;

import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.UnusedKeys;
import java.time.Duration;
import java.util.List;

/** A way to answer a scenario. */
public interface Engine {
    /**
     * Throws {@link BadInputException} for a scenario that makes no sense for this engine. Called before any cell runs.
     */
    void check(Scenario scenario);

    /** The keys that cannot change this engine's answer for a scenario that has passed {@link #check}. */
    UnusedKeys unusedKeys(Scenario scenario);

    /** The keys that could have affected this engine's answers so far, but turned out not to. */
    default UnusedKeys unusedByAnswers() {
        return new UnusedKeys();
    }

    /** Tells the engine in advance all the cells that it will be asked to answer. */
    default void expect(List<Scenario> cells) throws InterruptedException {}

    /** One result, or one for each method that the engine has for the scenario. */
    List<Result> answer(Scenario scenario) throws InterruptedException;

    /** Whether the engine measures wall time for this scenario, so that nothing else may run beside it. */
    default boolean isTimed(Scenario scenario) {
        return false;
    }

    /** A guess at the wall time that {@link #answer} takes, for the progress line. */
    Duration expectedTime(Scenario scenario);
}
