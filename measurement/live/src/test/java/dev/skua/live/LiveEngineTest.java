package dev.skua.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.Keys;
import dev.skua.experiment.Preset;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Result;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.StealCounts;
import dev.skua.experiment.TaskKind;
import dev.skua.workloads.ArrivalStream;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Only what holds on any host, however slow or noisy. */
class LiveEngineTest {
    private static final LiveEngine ENGINE = new LiveEngine();

    private static final Scenario SHORT = Scenario.STREAM
            .with(Keys.WORKERS, 8)
            .with(Keys.TASK, TaskKind.SLEEP)
            .with(Keys.MEAN_SERVICE, Duration.ofMillis(2))
            .with(Keys.DURATION, Duration.ofMillis(400));

    private static long scheduled(Scenario scenario) {
        QueueingSystem system = QueueingSystem.of(scenario);
        int workers = scenario.get(Keys.WORKERS);
        long jobs = 0;
        for (int worker = 0; worker < workers; worker++) {
            for (ArrivalStream stream = system.arrivals(system.seat(workers), worker);
                    stream.time() < 200;
                    stream.advance()) {
                jobs++;
            }
        }
        return jobs;
    }

    @ParameterizedTest
    @CsvSource({
        "NONE, 3",
        "STEAL_ONE, 0",
        "STEAL_HALF, 3",
        "THRESHOLD, Infinity",
        "HIERARCHICAL, 3",
        "HIERARCHICAL, Infinity"
    })
    void everyScheduledJobIsServed(Preset policy, double probeRate) throws InterruptedException {
        Scenario scenario = SHORT.with(Keys.POLICY, policy).with(Keys.PROBE_RATE, probeRate);
        Result result = ENGINE.answer(scenario).get(0);
        assertThat(result.details()).containsEntry("jobsCompleted", scheduled(scenario));
        StealCounts steals = (StealCounts) result.details().get("steals");
        assertThat(steals.jobsMoved() > 0).isEqualTo(policy != Preset.NONE);
        assertThat(steals.remote() > 0).isEqualTo(policy == Preset.HIERARCHICAL);
        assertThat(result.response().mean()).isGreaterThan(1);
    }

    @Test
    void aSpinningJobGetsAtLeastItsServiceTime() throws InterruptedException {
        Result result = ENGINE.answer(SHORT.with(Keys.WORKERS, 1).with(Keys.TASK, TaskKind.SPIN))
                .get(0);
        assertThat((Double) result.details().get("serviceGivenOverAsked")).isGreaterThanOrEqualTo(1);
    }
}
