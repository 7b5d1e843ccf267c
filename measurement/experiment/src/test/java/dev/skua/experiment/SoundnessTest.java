package dev.skua.experiment;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoundnessTest {
    /** An M/M/1 queue at load 0.5. */
    private static Result queue(double mean, double p99, double p999, double wait, double jobs) {
        return Result.measured(
                "mean-field",
                Scenario.STREAM.with(Keys.LOAD, 0.5),
                Optional.empty(),
                new Estimate(null, mean, null, 1.39, p99, p999, null),
                Map.of("wait", Estimate.ofMean(wait), "queueLength", new QueueLengths(jobs, List.of(0.5), null)));
    }

    @Test
    void aRightResultPassesAsItIs() {
        Result right = queue(2, 9.21, 13.8, 1, 1);
        assertThat(Soundness.checked(right)).isSameAs(right);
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
        Result checked = Soundness.checked(queue(mean, p99, p999, wait, jobs));
        assertThat(checked.verdict()).isNotEqualTo(Verdict.OK);
        assertThat(checked.reason()).contains(reason);
    }
}
