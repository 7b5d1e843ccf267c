package dev.skua.planner;

import static dev.skua.planner.Plans.byErlang;
import static dev.skua.planner.Plans.byReplay;
import static dev.skua.planner.Plans.memoryless;
import static dev.skua.planner.Plans.p99;
import static dev.skua.planner.Plans.plan;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.doubt.PlanDoubt;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.planner.Plans.Job;
import dev.skua.planner.question.GrowthKind;
import dev.skua.planner.question.PlanKeys;
import dev.skua.workloads.Randomness;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GrowthTest {
    private static final Scenario DOUBLED = p99(900).with(PlanKeys.GROWTH, 2.0);

    /** A burst each minute on top of steady traffic, with so many times 50 and 60 jobs in them. */
    private static List<Job> bursts(int times) {
        Randomness random = new Randomness(times, 0);
        return IntStream.range(0, 60 * 110 * times)
                .mapToObj(job -> new Job(
                        job % 110 < 50 ? 60 * (job / 110 % 60) + random.nextDouble() / 10 : 3600 * random.nextDouble(),
                        0.1 + random.nextExponential() / 10))
                .toList();
    }

    @Test
    void speedIsInDoubtWhereLargerBurstsNeedMore() {
        Result result = Plans.of(DOUBLED, bursts(1));
        assertThat(result.doubt()).isInstanceOf(PlanDoubt.GrowthDiffers.class);
        assertThat(Plans.of(DOUBLED.with(PlanKeys.GROWTH_BY, GrowthKind.SPEED), bursts(1))
                        .verdict())
                .isEqualTo(Verdict.OK);
    }

    @Test
    void sizeMakesTheBurstsLarger() {
        Result result = Plans.of(DOUBLED.with(PlanKeys.GROWTH_BY, GrowthKind.SIZE), bursts(1));
        assertThat((double) plan(result).replayWorkers()).isCloseTo(byReplay(bursts(2), 900), withinPercentage(10));
    }

    @Test
    void copiesMakeThemMoreFrequent() {
        Result result = Plans.of(DOUBLED.with(PlanKeys.GROWTH_BY, GrowthKind.COPIES), bursts(1));
        assertThat(plan(result).ratePerSecond()).isCloseTo(2 * 110 / 60.0, withinPercentage(1));
        assertThat(plan(result).replayWorkers()).isCloseTo(byReplay(bursts(1), 900), within(1));
    }

    /** A Poisson stream stays one, however it grows. */
    @Tag("long")
    @ParameterizedTest
    @EnumSource
    void steadyTrafficNeedsTheSameInEveryMeaning(GrowthKind kind) {
        for (double growth : new double[] {0.5, 4.5}) {
            Scenario grown = p99(500).with(PlanKeys.GROWTH, growth).with(PlanKeys.GROWTH_BY, kind);
            PlanFigures.Plan plan = plan(Plans.of(grown, memoryless(30_000, 50, 0.08, 1)));
            assertThat(plan.ratePerSecond()).isCloseTo(50 * growth, withinPercentage(3));
            assertThat(plan.replayWorkers()).isCloseTo(byErlang(50 * growth, 0.08, 500), within(1));
        }
    }
}
