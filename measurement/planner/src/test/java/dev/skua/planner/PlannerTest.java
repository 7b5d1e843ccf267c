package dev.skua.planner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.ExecutorKind;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.question.PlanKeys;
import dev.skua.planner.question.Rate;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.ServiceLaw;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

/** What a plan says when its time allows only one sample. The clock is the test's, so the host's speed has no part. */
class PlannerTest {
    private static final Duration TIME = Duration.ofSeconds(10);

    private static final Scenario SERVICE = PlanKeys.DEFAULTS
            .with(PlanKeys.RATE, new Rate(500))
            .with(PlanKeys.MEAN_SERVICE, Duration.ofMillis(1))
            .with(PlanKeys.EXECUTOR, ExecutorKind.THREADPOOL);

    private static final Scenario RARE_BURSTS =
            SERVICE.with(PlanKeys.GAPS, new GapLaw.Bursty(0.01, 10, 30_000)).with(PlanKeys.P99, Duration.ofMillis(20));

    private final AtomicLong readings = new AtomicLong();

    /** Plans by a clock that stands still for so many readings, and then jumps to this share of the time. */
    private Result plan(Scenario scenario, long stillReadings, double share) {
        readings.set(0);
        Deadline deadline = new Deadline(
                TIME, () -> readings.incrementAndGet() <= stillReadings ? 0 : (long) (share * TIME.toNanos()));
        return Plans.of(scenario, deadline);
    }

    @Test
    void aSampleWithTooFewBurstsIsNotOk() {
        Result result = plan(RARE_BURSTS, 1, 0.5);
        assertThat(result.verdict()).isEqualTo(Verdict.IMPRECISE);
        assertThat(result.reason()).contains("too few bursts");
    }

    @Test
    void theMeanOfAHeavyTailIsNotOk() {
        Scenario heavy =
                SERVICE.with(Keys.SERVICE, new ServiceLaw.Pareto(1.9)).with(PlanKeys.MEAN, Duration.ofMillis(20));
        Result result = plan(heavy, 1, 0.5);
        assertThat(result.verdict()).isEqualTo(Verdict.IMPRECISE);
        assertThat(result.reason()).contains("cannot be trusted");
    }

    @Test
    void theFirstAnswerStandsWhenALargerSampleRunsOutOfTime() {
        Result ofOneSample = plan(RARE_BURSTS, 1, 0.5);
        long untilItsEnd = readings.get();
        Result overrun = plan(RARE_BURSTS, untilItsEnd, 2);
        assertThat(readings).as("a second sample was begun").hasValueGreaterThan(untilItsEnd);
        assertThat(overrun).isEqualTo(ofOneSample);
    }

    @Test
    void aFirstSampleThatRunsOutOfTimeAsksForMore() {
        Result result = plan(RARE_BURSTS, 1, 2);
        assertThat(result.verdict()).isEqualTo(Verdict.UNSUPPORTED);
        assertThat(result.reason()).contains("allow a longer duration");
    }
}
