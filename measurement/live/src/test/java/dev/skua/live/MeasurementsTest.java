package dev.skua.live;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.HostDoubt;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.live.control.Allowance;
import dev.skua.live.host.Causes;
import dev.skua.live.run.LiveObserver;
import dev.skua.simulator.streams.Simulator;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** On queues that share nothing, where a worker of speed s has a mean response of 1 / (s - load). */
class MeasurementsTest {
    private static final Scenario CELL = Scenario.STREAM
            .with(Keys.WORKERS, 4)
            .with(Keys.POLICY, Preset.NONE)
            .with(Keys.LOAD, 0.5)
            .with(Keys.PRECISION, 0.02)
            .with(Keys.DURATION, Duration.ofMinutes(10));
    private static final Result EXACT =
            Result.measured(EngineKind.EXACT, CELL, Optional.empty(), Estimate.ofMean(2), List.of());

    private static List<Boolean> spoiled(Result result) {
        return result.find(LiveFigures.Repeated.class).stream()
                .flatMap(again -> again.discarded().stream())
                .map(LiveFigures.Repeated.Discarded::spoiled)
                .toList();
    }

    /** In its first runs, a stall of 100 service times doubles the responses of the jobs behind it many times over. */
    private static Measurements.Runner stalling(SlowedSystem system, int runs) {
        return (length, collector) -> {
            if (system.lengths.size() < runs) {
                collector.stalls.add(0, 1_000_000_000, 1_100_000_000);
                collector.shadows.add(1000, 1100, 4);
                collector.shadows.seal(Double.POSITIVE_INFINITY);
                IntStream.range(0, 200).forEach(job -> collector.all.record(1000 + job / 2.0, 0, 99, 100));
            }
            return system.run(length, collector);
        };
    }

    @Test
    void thePairedMeanStopsTheRunLongBeforeThePlainOneWould() throws InterruptedException {
        SlowedSystem system = new SlowedSystem(CELL, 0.99);
        Result result = SlowedSystem.measure(CELL, EXACT, SlowedSystem.QUIET_HOST, system);
        assertThat(result.verdict()).isEqualTo(Verdict.OK);
        assertThat(system.lengths).hasSize(1);
        assertThat(result.response().halfWidth()).isGreaterThan(0.02 * 2);
        assertThat(result.mean().orElseThrow().mean()).isCloseTo(1 / 0.49, within(0.01));
    }

    @Test
    void aKnownSlowdownIsFoundInALongerMeasurement() throws InterruptedException {
        SlowedSystem system = new SlowedSystem(CELL, 0.75);
        Result result = SlowedSystem.measure(CELL, EXACT, SlowedSystem.QUIET_HOST, system);
        assertThat(result.verdict()).isEqualTo(Verdict.OK);
        assertThat(result.mean().orElseThrow().mean()).isCloseTo(4, within(2 * 0.02 * 4));
        assertThat(system.lengths).isSorted();
        assertThat(spoiled(result)).containsOnly(false);
    }

    @Tag("long")
    @Test
    void sharedProbesNarrowTheIntervalAndLeaveTheMean() throws InterruptedException {
        Scenario rare = CELL.with(Keys.WORKERS, 2)
                .with(Keys.POLICY, Preset.HIERARCHICAL)
                .with(Keys.LOAD, 0.8)
                .with(Keys.ON_EMPTY, false)
                .with(Keys.PROBE_RATE, 3.0);
        List<Interval> means = new ArrayList<>();
        for (boolean inStep : List.of(true, false)) {
            means.add(new Measurements(rare, new Simulator(), EXACT, SlowedSystem.QUIET_HOST, LiveObserver.NONE)
                    .measure(30, new Allowance(30, 0, 30), new SlowedSystem(rare, 0.998, inStep))
                    .mean()
                    .orElseThrow());
        }
        assertThat(means.get(0).halfWidth()).isLessThan(means.get(1).halfWidth() / 3);
        assertThat(means.get(0).mean())
                .isCloseTo(means.get(1).mean(), within(2 * means.get(1).halfWidth()));
    }

    @Test
    void theErrorOfTheLongRunIsPartOfTheInterval() throws InterruptedException {
        Result rough = Result.measured(
                EngineKind.SIMULATION,
                CELL,
                Optional.empty(),
                new Estimate(1000L, 2, 0.1, null, null, null, null),
                List.of());
        SlowedSystem system = new SlowedSystem(CELL, 1);
        Result result = SlowedSystem.measure(CELL, rough, SlowedSystem.QUIET_HOST, system);
        assertThat(result.mean().orElseThrow().halfWidth()).isCloseTo(0.1, within(1e-6));
        assertThat(result.verdict()).isEqualTo(Verdict.IMPRECISE);
        assertThat(system.lengths).as("no longer run could help").hasSize(1);
    }

    @Test
    void aSpoiledCellIsMeasuredAgainWhileTimeAllows() throws InterruptedException {
        Result again =
                SlowedSystem.measure(CELL, EXACT, SlowedSystem.QUIET_HOST, stalling(new SlowedSystem(CELL, 1), 2));
        assertThat(again.verdict()).isEqualTo(Verdict.OK);
        assertThat(spoiled(again)).containsExactly(true, true);
        Scenario brief = CELL.with(Keys.DURATION, Duration.ofSeconds(2));
        Result once =
                SlowedSystem.measure(brief, EXACT, SlowedSystem.QUIET_HOST, stalling(new SlowedSystem(brief, 1), 2));
        assertThat(once.verdict()).isEqualTo(Verdict.NOISY);
        assertThat(once.reason()).contains("stalls that could not be corrected for");
        assertThat(spoiled(once)).isEmpty();
    }

    private static final Scenario ALONE = CELL.with(Keys.WORKERS, 1).with(Keys.DURATION, Duration.ofSeconds(60));

    /** About five stalls of the whole process in a second, each of so many service times. */
    private static SlowedSystem stopped(double speed, double length) {
        return new SlowedSystem(ALONE, speed).stoppedFor(length);
    }

    @Test
    void stallsOfTheHostAreTakenOutAndStayInThePairedMean() throws InterruptedException {
        Result result = SlowedSystem.measure(ALONE, EXACT, SlowedSystem.QUIET_HOST, stopped(1, 5));
        LiveFigures.Corrected corrected =
                result.find(LiveFigures.Corrected.class).orElseThrow();
        double paired = result.find(LiveFigures.Paired.class)
                .orElseThrow()
                .pairedResponse()
                .mean();
        assertThat(result.verdict()).isEqualTo(Verdict.OK);
        assertThat(result.mean()).hasValue(corrected.correctedResponse());
        assertThat(corrected.correctedResponse().mean()).isCloseTo(2, within(1e-9));
        assertThat(corrected.correctedResponse().halfWidth()).isCloseTo(0.05 * (paired - 2), within(1e-6));
        assertThat(paired).isGreaterThan(2.1).isCloseTo(2 + corrected.takenOut().response(), within(1e-9));
    }

    @Test
    void aSlowPoolStaysSlowWhenStallsAreTakenOut() throws InterruptedException {
        Result result = SlowedSystem.measure(ALONE, EXACT, SlowedSystem.QUIET_HOST, stopped(0.9, 5));
        assertThat(result.mean().orElseThrow().mean()).isCloseTo(1 / 0.4, within(2 * 0.02 / 0.4));
    }

    @Test
    void aMeanThatStallsRaisedByMoreThanHalfStaysNoisy() throws InterruptedException {
        Result result = SlowedSystem.measure(ALONE, EXACT, SlowedSystem.QUIET_HOST, stopped(1, 20));
        assertThat(result.verdict()).isEqualTo(Verdict.NOISY);
        assertThat(result.doubt().is(HostDoubt.StallsRaisedMean.class)).isTrue();
    }

    @Test
    void unprovenStallsThatTouchEveryJobLeaveTheRunNoisy() throws InterruptedException {
        SlowedSystem system = new SlowedSystem(ALONE, 0.98);
        Measurements.Runner shadowed = (length, collector) -> {
            collector.stalls.add(0, 0, 1_000_000_000);
            collector.shadows.add(0, 1e6, 1);
            collector.shadows.seal(Double.POSITIVE_INFINITY);
            return system.run(length, collector);
        };
        assertThat(SlowedSystem.measure(ALONE, EXACT, SlowedSystem.QUIET_HOST, shadowed)
                        .doubt()
                        .code())
                .isEqualTo(HostDoubt.Plain.NO_QUIET_JOBS.code());
    }

    @Test
    void aStableCellIsNoisyIfTheHostKeptItFromBeingServed() throws InterruptedException {
        Measurements.Runner starved = (length, collector) -> {
            collector.stalls.add(0, 0, 1_000_000_000_000L);
            return Optional.of(LoadDoubt.Plain.BACKLOG_GREW);
        };
        assertThat(SlowedSystem.measure(CELL, EXACT, SlowedSystem.QUIET_HOST, starved)
                        .verdict())
                .isEqualTo(Verdict.NOISY);
        Measurements.Runner costly = (length, collector) -> Optional.of(LoadDoubt.Plain.BACKLOG_GREW);
        assertThat(SlowedSystem.measure(CELL, EXACT, SlowedSystem.QUIET_HOST, costly)
                        .verdict())
                .isEqualTo(Verdict.OVERLOADED);
        Causes windows = new Causes(15_000, SlowedSystem.QUIET_HOST.meters());
        assertThat(SlowedSystem.measure(CELL, EXACT, windows, costly).reason())
                .contains("timer is coarse", "60 ms or more");
        assertThat(windows.warning(List.of(CELL), Optional.empty()).map(Doubt::text))
                .get()
                .asString()
                .contains("timer is coarse");
        assertThat(SlowedSystem.QUIET_HOST.warning(List.of(CELL), Optional.empty()))
                .isEmpty();
    }
}
