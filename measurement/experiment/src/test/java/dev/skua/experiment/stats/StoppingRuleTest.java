package dev.skua.experiment.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.OutOfTime;
import dev.skua.experiment.doubt.SampleDoubt;
import dev.skua.workloads.Randomness;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StoppingRuleTest {
    private final Randomness random = new Randomness(1, 0);
    private final TimeSeries series = new TimeSeries();
    private final StoppingRule rule = new StoppingRule(0.02, 0.02, false);
    private double now;

    private void runTo(double end, double mean) {
        for (; now < end; now++) {
            series.record(now, mean * random.nextExponential());
        }
    }

    private boolean stops(Optional<Doubt> objection) {
        return rule.test(series, 0, now, summary -> objection);
    }

    private Optional<Doubt> doubt() {
        return rule.doubt(series.summarize(rule.reportsFrom(0), now), summary -> Optional.empty())
                .or(rule::lackOfConfirmation);
    }

    @Test
    void theDataThatPassedThePilotAreNotReported() {
        runTo(50_000, 1);
        assertThat(stops(Optional.empty())).isFalse();
        assertThat(doubt()).hasValue(OutOfTime.Plain.UNCONFIRMED);

        runTo(rule.confirmsAt(), 3);
        assertThat(stops(Optional.empty())).isTrue();
        assertThat(doubt()).isEmpty();
        assertThat(series.summarize(rule.reportsFrom(0), now)
                        .orElseThrow()
                        .batches()
                        .mean())
                .isCloseTo(3, withinPercentage(2));
    }

    @Test
    void aConfirmationThatIsObjectedToGoesOn() {
        runTo(50_000, 1);
        stops(Optional.empty());
        runTo(rule.confirmsAt(), 1);
        assertThat(stops(Optional.of(SampleDoubt.Plain.LONG_JOBS_PENDING))).isFalse();
        assertThat(rule.confirmsAt()).isGreaterThan(now);
        assertThat(rule.reportsFrom(7)).isEqualTo(7);
    }

    @Test
    void aRoughPilotPlansNothing() {
        runTo(300, 1);
        stops(Optional.empty());
        assertThat(rule.isInPilot()).isTrue();
    }

    @Test
    void skewWidensAnInterval() {
        double even = BatchMeans.widening(20, new double[] {1, -1, 2, -2});
        assertThat(even).isCloseTo(2.093 * Math.sqrt(20 / 19.0), within(1e-3));
        assertThat(BatchMeans.widening(20, new double[] {3, -1, -1, -1})).isGreaterThan(1.2 * even);
    }
}
