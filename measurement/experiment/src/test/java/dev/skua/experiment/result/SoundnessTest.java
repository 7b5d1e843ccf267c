package dev.skua.experiment.result;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoundnessTest {
    private static final Scenario HALF = Scenario.STREAM.with(Keys.LOAD, 0.5);

    /** An M/M/1 queue at load 0.5. */
    private static Result queue(double mean, double p99, double p999, double wait, double jobs) {
        return Result.measured(
                EngineKind.MEAN_FIELD,
                HALF,
                Optional.empty(),
                new Estimate(null, mean, null, 1.39, p99, p999, null),
                List.of(
                        new StreamFigures.Wait(Estimate.ofMean(wait)),
                        new StreamFigures.Queues(
                                null, new QueueLengths(jobs, List.of(0.5), null), null, null, null, null, null)));
    }

    @Test
    void aRightResultPassesAsItIs() {
        Result right = queue(2, 9.21, 13.8, 1, 1);
        assertThat(Soundness.checked(right, HALF)).isSameAs(right);
        Result deep = right.with(new StreamFigures.ResponseTail(new Tail(List.of(0.5), List.of(Double.NaN))));
        assertThat(Soundness.checked(deep, HALF).reason()).contains("finite");
    }

    @ParameterizedTest
    @CsvSource({
        "NaN, 9.21, 13.8, 1, 1, finite",
        "2, 9.21, 13.8, Infinity, 1, finite",
        "2, 13.8, 9.21, 1, 1, out of order",
        "2, 900, 1000, 1, 1, fit its mean",
        "2, 9.21, 13.8, 3, 1, its wait",
        "2, 4, 4, 1, 1, shorter than the service",
        "0.9, 9.21, 13.8, 0, 0.45, shorter than the service",
        "2, 9.21, 13.8, 1, 1.2, Little"
    })
    void aWrongOneIsNotOk(double mean, double p99, double p999, double wait, double jobs, String reason) {
        Result checked = Soundness.checked(queue(mean, p99, p999, wait, jobs), HALF);
        assertThat(checked.verdict()).isNotEqualTo(Verdict.OK);
        assertThat(checked.reason()).contains(reason);
    }
}
