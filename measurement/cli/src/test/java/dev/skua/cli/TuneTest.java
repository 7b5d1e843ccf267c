package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

class TuneTest {
    @Test
    void theBestThresholdUnderATransferDelayRisesWithTheLoad() {
        JsonNode best =
                Run.json("tune --policy steal-one --transfer-delay 4 --load 0.5,0.9,0.95 --vary threshold --top 1");
        assertThat(best.valueStream().map(row -> row.at("/scenario/threshold").intValue()))
                .containsExactly(4, 5, 7);
    }

    @Tag("long")
    @Test
    void aGivenNumberOfWorkersIsRankedByTheChainOrElseBySimulation() {
        JsonNode few = Run.json("tune --workers 2 --load 0.6 --policy steal-one,none");
        assertThat(few.findValuesAsString("engine")).containsExactly("exact", "exact");
        assertThat(few.at("/0/response/mean").doubleValue()).isCloseTo(1.823, within(0.001));
        JsonNode simulated =
                Run.json("simulate --workers 2 --load 0.6 --policy steal-one --precision 0.003 --duration 1h");
        assertThat(few.at("/0/probes").doubleValue())
                .isCloseTo(simulated.at("/0/probes").doubleValue(), within(0.005));
        assertThat(Run.json("tune --workers 64 --load 0.6 --policy steal-one,none")
                        .findValuesAsString("engine"))
                .containsExactly("simulation", "exact");
    }

    @Test
    void aSimulationThatIsStillFillingUpIsNotRanked() {
        JsonNode rows = Run.json("tune --workers 200000 --load 0.98 --policy steal-one,none --duration 3s");
        assertThat(rows.findValuesAsString("verdict")).doesNotContain("ok");
        assertThat(rows.valueStream()
                        .filter(row -> row.has("response"))
                        .map(row -> row.path("engine").asString()))
                .doesNotContain("simulation");
        assertThat(Run.of("tune --executor threadpool --vary threshold").complaint())
                .contains("only the executor skua");
    }

    @Tag("long")
    @Test
    void theSearchGoesPastTheUsualThresholds() {
        assertThat(Run.json("tune --policy steal-one --transfer-delay 20 --load 0.95 --vary threshold")
                        .at("/0/scenario/threshold")
                        .intValue())
                .isGreaterThan(10);
    }

    @Test
    void listedKeysAreRankedByTheGoalWithTheirCost() {
        JsonNode rows = Run.json("tune --take 1,half --probe-rate 0,3 --goal p99");
        assertThat(rows.valueStream()
                        .map(row -> row.at("/response/p99").doubleValue())
                        .toList())
                .hasSize(4)
                .isSorted();
        assertThat(rows.at("/0/probes").doubleValue())
                .isGreaterThan(rows.at("/3/probes").doubleValue());
        assertThat(Run.of("tune --load 0.5,0.8").complaint()).contains("--vary");
    }

    @Test
    void theBestPickBeatsEveryPointOfAGrid() {
        String clusters = "[{load=0.5,pick=[%s,%s],probe-rate=[10,1]},{load=0.9,pick=[0,1],probe-rate=[1,10]}]";
        JsonNode best = Run.json("tune --on-empty false --vary pick --cluster " + clusters.formatted(1, 0))
                .get(0);
        assertThat(best.at("/scenario/cluster/0/pick/0").doubleValue()).isStrictlyBetween(0.0, 1.0);
        for (int tenths = 0; tenths <= 10; tenths++) {
            JsonNode other = Run.json(
                    "predict --on-empty false --cluster " + clusters.formatted(tenths / 10.0, 1 - tenths / 10.0));
            assertThat(best.at("/response/mean").doubleValue())
                    .isLessThanOrEqualTo(other.at("/0/response/mean").doubleValue() + 1e-9);
        }
    }
}
