package dev.skua.simulator.streams;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Cluster;
import dev.skua.experiment.scenario.Clusters;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.Nodes;
import dev.skua.experiment.scenario.Preset;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.ServiceLaw;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RareEventsTest {
    private static final Scenario BRIEF =
            Scenario.STREAM.with(Keys.WORKERS, 1).with(Keys.LOAD, 0.3).with(Keys.DURATION, Duration.ofMillis(300));

    private static Result simulate(Scenario scenario) throws InterruptedException {
        return new Simulator().answer(scenario).get(0);
    }

    static List<Scenario> neverSeenInTime() {
        return List.of(
                BRIEF.with(Keys.SERVICE, new ServiceLaw.Bimodal(1e-11, 1e6)),
                BRIEF.with(Keys.GAPS, new GapLaw.Bursty(1e-6, 1e5, 1e6)),
                BRIEF.with(Keys.GAPS, new GapLaw.Bursty(1e-5, 10, 1e4)),
                BRIEF.with(Keys.SERVICE, new ServiceLaw.Pareto(2.3)).with(Keys.CAPACITY, 1_000_000),
                BRIEF.with(Keys.SERVICE, new ServiceLaw.Pareto(2.3))
                        .with(Keys.WORKERS, 16)
                        .with(Keys.NODES, new Nodes(16))
                        .with(Keys.LOCALITY, 1.0),
                BRIEF.with(Keys.GAPS, new GapLaw.Independent(new ServiceLaw.Pareto(1.5))));
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("neverSeenInTime")
    void aRunThatHasNotMetItsRareEventsIsNotOk(Scenario scenario) throws InterruptedException {
        assertThat(simulate(scenario.with(Keys.PRECISION, 0.1)).verdict()).isEqualTo(Verdict.IMPRECISE);
    }

    @Test
    void aRunGoesOnUntilItHasMetThem() throws InterruptedException {
        Result result = simulate(BRIEF.with(Keys.WORKERS, 32)
                .with(Keys.PROBE_RATE, Double.POSITIVE_INFINITY)
                .with(Keys.SERVICE, new ServiceLaw.Bimodal(0.001, 1000))
                .with(Keys.PRECISION, 0.05)
                .with(Keys.DURATION, Duration.ofHours(1)));
        assertThat(result.verdict()).isEqualTo(Verdict.OK);
        assertThat(result.response().mean()).isCloseTo(1, withinPercentage(8));
    }

    @ParameterizedTest
    @CsvSource({"1.8, true mean response is infinite", "3, interval means little"})
    void aHeavyTailIsNamed(double shape, String reason) throws InterruptedException {
        assertThat(simulate(BRIEF.with(Keys.SERVICE, new ServiceLaw.Pareto(shape)))
                        .reason())
                .contains(reason);
    }

    @Test
    void queuesThatFillBehindLongJobsAreNoOverload() throws InterruptedException {
        Scenario slowToFill = BRIEF.with(Keys.WORKERS, 2048)
                .with(Keys.POLICY, Preset.NONE)
                .with(Keys.LOAD, 0.99)
                .with(Keys.SERVICE, new ServiceLaw.Hyperexponential(1e4));
        assertThat(simulate(slowToFill.with(Keys.DURATION, Duration.ofSeconds(1)))
                        .verdict())
                .isEqualTo(Verdict.IMPRECISE);
    }

    @ParameterizedTest
    @CsvSource({"0, no job ever leaves", "1e-7, have not settled"})
    void aSmallOverloadedClusterDoesNotHideInTheWhole(double pick, String reason) throws InterruptedException {
        Clusters clusters = new Clusters(List.of(
                new Cluster("hot", 0.002, 1.02, 1, List.of(1.0, 0.0), null),
                new Cluster("rest", 0.998, 0.5, 1, List.of(pick, 1 - pick), null)));
        Result result = simulate(Scenario.STREAM
                .with(Keys.WORKERS, 500)
                .with(Keys.CLUSTER, clusters)
                .with(Keys.PRECISION, 0.05)
                .with(Keys.DURATION, Duration.ofSeconds(1)));
        assertThat(result.verdict()).isNotEqualTo(Verdict.OK);
        assertThat(result.reason()).containsAnyOf(reason, "too short for the rare events");
    }

    @Test
    void spawningThatTrapsAQueueIsRefused() throws InterruptedException {
        List<Double> factors = new ArrayList<>(Collections.nCopies(12, 1.0));
        factors.add(0.0);
        Scenario drain = BRIEF.with(Keys.LOAD, 0.0)
                .with(Keys.INITIAL_LOAD, 1)
                .with(Keys.SPAWN_RATE, 5.0)
                .with(Keys.SPAWN_BY_LOAD, new LoadFactors(factors));
        assertThat(simulate(drain).reason()).contains("stays long");
    }

    @Test
    void responsesOfAFewTicksAreDoubted() throws InterruptedException {
        Clusters fast = new Clusters(List.of(new Cluster("fast", null, null, 1e4, null, null)));
        assertThat(simulate(BRIEF.with(Keys.CLUSTER, fast)
                                .with(Keys.LOAD, 5000.0)
                                .with(Keys.PRECISION, 0.05)
                                .with(Keys.DURATION, Duration.ofHours(1)))
                        .reason())
                .contains("too coarse");
    }

    @Test
    void aTinyLoadIsRightOrRefused() throws InterruptedException {
        Scenario tiny = BRIEF.with(Keys.LOAD, 1e-9).with(Keys.DURATION, Duration.ofHours(1));
        assertThat(simulate(tiny).response().mean()).isCloseTo(1, withinPercentage(2));
        assertThatThrownBy(() -> new Simulator().check(tiny.with(Keys.LOAD, 1e-15)))
                .hasMessageContaining("too low");
    }
}
