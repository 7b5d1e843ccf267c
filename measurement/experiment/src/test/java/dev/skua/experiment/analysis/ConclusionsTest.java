package dev.skua.experiment.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.HostDoubt;
import dev.skua.experiment.doubt.OutOfTime;
import dev.skua.experiment.doubt.SampleDoubt;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Gap;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Quiet;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;

class ConclusionsTest {
    private static Result result(EngineKind engine, Preset policy, double mean, Double halfWidth) {
        Scenario scenario = Scenario.STREAM.with(Keys.WORKERS, 2).with(Keys.POLICY, policy);
        return Result.measured(
                engine,
                scenario,
                Optional.empty(),
                new Estimate(halfWidth == null ? null : 1000L, mean, halfWidth, null, null, null, null),
                List.of());
    }

    /** The plain and the quiet means would rank the policies the other way round. */
    private static Cell live(Preset policy, double paired, double longRun) {
        Result live = result(EngineKind.LIVE, policy, 10 - paired, 1.0)
                .with(new LiveFigures.QuietJobs(new Quiet(Estimate.ofMean(10 - paired), 0.5)))
                .with(new LiveFigures.Paired(
                        new Interval(paired, 0.02), new LiveFigures.Paired.LongRun(EngineKind.EXACT, longRun, 0)));
        return new Cell(List.of(result(EngineKind.MEAN_FIELD, policy, 2, null), live));
    }

    private static Conclusions of(Cell... cells) {
        return Conclusions.of(List.of(cells), new Labels(Cell.resultsOf(List.of(cells)), Set.of("policy")));
    }

    @Test
    void policiesAreRankedByTheirPairedMeans() {
        assertThat(of(live(Preset.STEAL_ONE, 2.2, 2.2), live(Preset.STEAL_HALF, 2, 2))
                        .outcomes())
                .containsExactly(
                        "steal-half is fastest. Responses are longer under steal-one by 10.0%\u00a0+/-\u00a01.5%.");
    }

    /** A lead of 1.5% is outside the interval of 1.4% that it would have with one rival. */
    @Test
    void theIntervalsWidenWithTheNumberOfRivals() {
        Cell near = live(Preset.STEAL_ONE, 2.03, 2);
        Cell best = live(Preset.STEAL_HALF, 2, 2);
        assertThat(of(near, best).contests().get(0).leaders()).containsExactly("steal-half");
        assertThat(of(near, best, live(Preset.NONE, 5, 5)).contests().get(0).leaders())
                .containsExactly("steal-half", "steal-one");
    }

    @Test
    void theCorrectedMeanDecidesAndTheLibrarysWayIsNamed() {
        Result stalled = live(Preset.STEAL_ONE, 2.4, 2)
                .results()
                .get(1)
                .with(new LiveFigures.Corrected(
                        new Interval(1.8, 0.02), new LiveFigures.Corrected.TakenOut(0.6, 3, 15)));
        Conclusions conclusions = of(new Cell(List.of(stalled)), live(Preset.STEAL_HALF, 2, 2));
        assertThat(conclusions.contests().get(0).leaders()).containsExactly("steal-one");
        assertThat(conclusions.remarks()).anyMatch(remark -> remark.contains("had changed it by +33.3%"));
        assertThat(conclusions.remarks()).last().asString().contains("--probe-rate inf", "shared queue");
    }

    @Test
    void namesWithCommasAreSetApart() {
        assertThat(Words.list(List.of("take 1, threshold 2", "take 2, threshold 2"), 4))
                .isEqualTo("take 1, threshold 2; and take 2, threshold 2");
    }

    @Test
    void aNoisyCellIsNamedAndNotRanked() {
        Result spoiled = live(Preset.NONE, 1, 1)
                .results()
                .get(1)
                .judged(Verdict.NOISY, HostDoubt.Plain.HOST_CROWDED)
                .with(new LiveFigures.Repeated(List.of(new LiveFigures.Repeated.Discarded(2, true))));
        Conclusions conclusions = of(new Cell(List.of(spoiled)), live(Preset.STEAL_HALF, 2, 2));
        assertThat(conclusions.outcomes()).containsExactly("Only steal-half can be ranked. Not ranked: none (noisy).");
        assertThat(conclusions.remarks()).last().asString().startsWith("1 cell was measured again because the host");
    }

    @Test
    void aWideIntervalIsRankedAndAnUnsoundOneIsNot() {
        Result best = live(Preset.NONE, 1, 1).results().get(1);
        Cell other = live(Preset.STEAL_HALF, 2, 2);
        assertThat(of(new Cell(List.of(best.doubted(new OutOfTime.WideInterval(0.01)))), other)
                        .contests()
                        .get(0)
                        .leaders())
                .containsExactly("none");
        assertThat(of(new Cell(List.of(best.doubted(SampleDoubt.Plain.DEPENDENT_BATCHES))), other)
                        .contests()
                        .get(0)
                        .leftOut())
                .containsExactly("none (imprecise)");
    }

    @Test
    void theTheoryIsJudgedWithTheReasonWhyItFailed() {
        assertThat(of(live(Preset.STEAL_HALF, 2.02, 2)).remarks())
                .containsExactly("With 2 workers, the mean field held: live differs from it by +1.0%.");
        assertThat(of(live(Preset.STEAL_HALF, 3, 3)).remarks().get(0))
                .contains("did not hold", "+50.0%", "infinitely many workers");
        assertThat(of(live(Preset.STEAL_HALF, 3, 2)).remarks().get(0))
                .contains("did not hold", "the real pool")
                .doesNotContain("infinitely");
    }

    @Test
    void thePartsOfTheGapAddUpAndHaveIntervals() {
        LiveFigures.Twinned.Means twin = new LiveFigures.Twinned.Means(
                2.5, 4.0, new Interval(4.5, 9), 2.4, new Interval(0.25, 0.125), new Interval(4.25, 8));
        Cell cell = new Cell(List.of(
                result(EngineKind.MEAN_FIELD, Preset.NONE, 2, null),
                result(EngineKind.SIMULATION, Preset.NONE, 3, 3.0),
                result(EngineKind.LIVE, Preset.NONE, 7, 10.0).with(new LiveFigures.Twinned(twin))));
        assertThat(Gap.of(cell)).hasValue(new Gap(5, 1, -0.5, 0.25, 4.25, new Gap(10, 3, 5, 0.125, 8, null)));
    }
}
