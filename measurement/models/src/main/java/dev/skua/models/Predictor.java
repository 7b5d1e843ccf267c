package dev.skua.models;

import dev.skua.experiment.Engine;
import dev.skua.experiment.Estimate;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Verdict;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The engine of {@code skua predict}. */
public final class Predictor implements Engine {
    public static final String MEAN_FIELD = "mean-field";

    @Override
    public void check(Scenario scenario) {
        QueueingSystem unused = QueueingSystem.of(scenario);
    }

    @Override
    public List<Result> answer(Scenario scenario) {
        QueueingSystem system = QueueingSystem.of(scenario);
        try {
            system.overload().ifPresent(reason -> {
                throw new NoAnswerException(Verdict.OVERLOADED, reason);
            });
            FixedPoint point = FixedPoint.of(system);
            double response = point.mean(WorkerState::load)
                    / point.mean(state -> system.loads().get(state.group()));
            return List.of(
                    Result.measured(MEAN_FIELD, scenario, Optional.empty(), Estimate.ofMean(response), Map.of()));
        } catch (NoAnswerException e) {
            return List.of(e.asResult(MEAN_FIELD, scenario));
        }
    }

    @Override
    public Duration expectedTime(Scenario scenario) {
        return Duration.ofMillis(50);
    }
}
