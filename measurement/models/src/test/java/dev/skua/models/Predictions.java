package dev.skua.models;

import dev.skua.experiment.result.Result;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.time.Duration;
import java.util.List;

/** Predicts with a time limit so long that the speed of the host cannot change the result. */
final class Predictions {
    private Predictions() {}

    static List<Result> of(Scenario scenario) {
        return new Predictor().answer(scenario.with(Keys.DURATION, Duration.ofHours(1)));
    }
}
