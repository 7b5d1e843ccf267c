package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class LawKeysTest {
    @ParameterizedTest
    @CsvSource({
        "--gaps mmp:0.1:2:3, mmpp:P:FACTOR:LENGTH",
        "--gaps mmpp:0.1:2, gaps must be written mmpp:P:FACTOR:LENGTH",
        "--gaps mmpp:1:2:3, needs a P",
        "--gaps pareto:1, above 1",
        "--service mmpp:0.1:2:3, unknown service",
        "--transfer-law const, needs a transfer-delay",
        "--transfer-delay 1 --transfer-law pareto:3, const or erlang:K",
        "--spawn-by-load 1:0, needs a spawn-rate",
        "--rebalance-by-load 1:0, needs a rebalance-rate",
        "--policy rebalance --rebalance-by-load 1:-1, factors from 0"
    })
    void badInputNamesItsCause(String options, String cause) {
        assertThat(Run.of("predict " + options).complaint()).contains(cause);
    }

    @Test
    void aResultNamesTheLawsAsAScenarioDoes() {
        JsonNode scenario = Run.json("predict --gaps MMPP:10%:2:3 --spawn-rate 0.1 --spawn-by-load 1:0.5")
                .at("/0/scenario");
        assertThat(scenario.path("gaps").asString()).isEqualTo("mmpp:0.1:2:3");
        assertThat(scenario.path("spawn-by-load").asString()).isEqualTo("1:0.5");
    }

    @Test
    void aSettingWithNoP99IsNotRankedOnOne() {
        JsonNode ranked = Run.json(
                "tune --load 0.5 --goal p99 --transfer-law const --transfer-delay 20 --policy steal-one --threshold 2,12");
        assertThat(ranked.at("/0/response").has("p99")).isTrue();
        assertThat(ranked.at("/1/reason").asString()).contains("no p99");
    }

    @Test
    void anArrayOfClusterArraysIsASweep() {
        String table = Run.of("predict --cluster [[{load=0.2},{load=0.4}],[{load=0.2},{load=0.6}]]")
                .out();
        assertThat(table).contains("c1 load 0.4", "c1 load 0.6");
    }

    @Test
    void aPapersFigureSaysWhetherItIsPrinted(@TempDir Path folder) throws IOException {
        String line = "A paper\tpredict --policy none\tmean-field\tresponse.mean\t5";
        Files.writeString(folder.resolve("published.tsv"), line + "\tderived\n" + line + "\n");
        assertThat(Run.of("papers", folder).out().lines())
                .hasSize(3)
                .filteredOn(row -> row.contains("derived"))
                .hasSize(1);
        Files.writeString(folder.resolve("published.tsv"), line + "\tguessed\n");
        assertThat(Run.of("papers", folder).complaint()).contains("printed or derived");
    }
}
