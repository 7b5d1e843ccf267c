package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.cli.output.Json;
import dev.skua.experiment.result.Figures;
import java.io.IOException;
import java.lang.reflect.RecordComponent;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class StoreTest {
    private static final String SWEEP = "simulate --workers 4 --load 0.3..0.7:0.1 --precision 0.05 --format json";

    @TempDir
    Path folder;

    @Test
    void aSweepGoesOnWhereItStopped() throws IOException {
        String whole = Run.of(SWEEP + " --out", folder).out();
        Path kept = folder.resolve("cells/000001.json");
        Object written = Files.getLastModifiedTime(kept);
        Files.delete(folder.resolve("cells/000003.json"));
        Path draft = Files.writeString(folder.resolve("cells/.000003.json.1.part"), "{\"form");

        Run again = Run.of(SWEEP + " --out", folder);
        assertThat(again.err()).contains("4 cells are already saved; 1 to go");
        assertThat(again.out()).isEqualTo(whole).isEqualTo(Files.readString(folder.resolve("results.json")));
        assertThat(Files.getLastModifiedTime(kept)).isEqualTo(written);
        assertThat(draft).doesNotExist();
    }

    @Tag("long")
    @Test
    void mergedShardsEqualTheWholeRun() {
        IntStream.of(1, 2, 3)
                .forEach(shard -> Run.json(SWEEP + " --shard " + shard + "/3 --out", folder.resolve("s" + shard)));
        Run merged = Run.of(
                "report --format json --out",
                folder.resolve("all"),
                folder.resolve("s3"),
                folder.resolve("s1"),
                folder.resolve("s2"),
                folder.resolve("s1"));
        assertThat(merged.out()).isEqualTo(Run.of(SWEEP).out());
        assertThat(Run.of("report", folder.resolve("s1")).err()).contains("only 2 of the 5 cells");
        assertThat(Run.of(SWEEP + " --shard 4/3").complaint()).contains("K from 1 to N");
    }

    @Test
    void anotherExperimentAnotherWriterAndALaterFormatAreRefused() throws IOException {
        Run.json("predict --out", folder);
        assertThat(Run.of("predict --load 0.5 --out", folder).complaint()).contains("different experiment");
        try (FileChannel other = FileChannel.open(folder.resolve(".lock"), StandardOpenOption.WRITE)) {
            other.lock();
            assertThat(Run.of("predict --out", folder).complaint()).contains("another run is writing");
        }
        Files.writeString(folder.resolve("cells/000000.json"), "{\"format\": 2}");
        assertThat(Run.of("report", folder).complaint()).contains("later version");
        Files.writeString(folder.resolve("cells/000000.json"), "{\"form");
        assertThat(Run.of("predict --out", folder).complaint()).contains("000000.json is damaged");
    }

    @Test
    void aChangedTraceIsAnotherExperimentAndOtherPeoplesFilesAreLeftAlone() throws IOException {
        Path trace = Files.writeString(folder.resolve("t.csv"), "time\n1\n2\n4\n");
        Run.json("predict --trace", trace, "--out", folder.resolve("out"));
        Files.writeString(trace, "time\n1\n2\n5\n9\n");
        assertThat(Run.of("predict --trace", trace, "--out", folder.resolve("out"))
                        .complaint())
                .contains("different experiment");
        Files.writeString(folder.resolve("results.csv"), "mine");
        assertThat(Run.of("predict --out", folder).complaint()).contains("would replace");
    }

    @Tag("long")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "predict --until 2 --workers 2 --load 0.5 --capacity 4 --cluster [{probe-rate=[1,2]},{speed=2}]",
                "predict --children 1:1 --service lognormal:2 --load 0.3",
                "predict --probe-budget 1 --policy steal-one --on-empty false",
                "simulate --workers 4 --load 0 --initial-load 3 --nodes 2 --take 0.25 --precision 0.05",
                "tune --policy steal-one --load 0.5 --vary threshold",
                "makespan --workers 4 --latency 10 --runs 5 --limits",
                "makespan --workers 2 --application fork-join --depth 3 --runs 2 --live --task sleep --ideal-time 10ms"
            })
    void everyFigureReadsBackAsItWasWritten(String command) {
        assertThat(Run.json(command, "--out", folder))
                .isNotEmpty()
                .allSatisfy(row ->
                        assertThat(Json.of(Json.toResult(row)).toString()).isEqualTo(row.toString()));
    }

    @Test
    void noTwoKindsOfFiguresShareAField() {
        assertThat(Figures.KINDS.stream()
                        .flatMap(kind -> Arrays.stream(kind.getRecordComponents()))
                        .map(RecordComponent::getName))
                .doesNotHaveDuplicates()
                .doesNotContain("format", "engine", "scenario", "verdict", "reason", "response");
    }

    @Test
    void aCellThatLacksAFigureIsDamaged() throws IOException {
        Run.json("predict --out", folder);
        Path cell = folder.resolve("cells/000000.json");
        Files.writeString(cell, Files.readString(cell).replace("\"distribution\"", "\"misspelt\""));
        assertThat(Run.of("report", folder).complaint()).contains("000000.json is damaged");
    }

    /** Queues that share nothing have a mean response of 1 / (1 - load). */
    @Test
    void theReportHasCurvesOverTheWholeRangeOfLoad() throws IOException {
        Run.json("simulate --workers 2 --policy none --load 0.9 --precision 0.05 --out", folder);
        Matcher data = Pattern.compile("application/json\">(.*)</script>")
                .matcher(Files.readString(folder.resolve("report.html")));
        assertThat(data.find()).isTrue();
        JsonNode curves = Json.MAPPER.readTree(data.group(1)).at("/curves/0");
        assertThat(List.of(curves.path("meanField"), curves.path("finite")))
                .allSatisfy(curve -> assertThat(curve)
                        .hasSizeGreaterThan(12)
                        .allMatch(point -> Math.abs(point.get(1).doubleValue()
                                                * (1 - point.get(0).doubleValue())
                                        - 1)
                                < 1e-3));
    }

    @Test
    void aUsersTextStaysText() throws IOException {
        Run.json(
                "predict --out",
                folder,
                "--cluster",
                "[{name='=1+1'}, {name='</script><img src=x onerror=alert(1)>'}]");
        assertThat(folder.resolve("results.csv")).content().contains(",'=1+1,");
        assertThat(folder.resolve("report.html"))
                .content()
                .contains("The Apache Software Foundation", "Mike Bostock", "Baidu Inc")
                .doesNotContain("<img src=x")
                .contains("\\u003c/script>\\u003cimg");
    }

    @Tag("long")
    @Test
    void theSummaryNamesTheBestPolicyAndJudgesItsLead() {
        Run.json("simulate --workers 16 --policy none,steal-half --precision 0.05 --out", folder.resolve("clear"));
        assertThat(folder.resolve("clear/report.html")).content().contains("\"best\":\"steal-half\"", "none +");
        Run.json(
                "simulate --workers 16 --load 0.2 --policy steal-one,steal-half --precision 0.05 --out",
                folder.resolve("close"));
        assertThat(folder.resolve("close/report.html")).content().contains(" (level)\"");
    }

    /** The folder was written by the first release, and must never be regenerated. */
    @Test
    void aFolderOfFormatOneOpensWhole() {
        JsonNode rows = Run.json("report src/test/resources/dev/skua/cli/format-1 --out", folder);
        assertThat(rows.valueStream().map(row -> row.path("engine").asString()))
                .containsExactly("mean-field", "refined", "exact", "simulation", "live");
        assertThat(rows)
                .isEqualTo(Json.MAPPER
                        .readTree(Path.of("src/test/resources/dev/skua/cli/format-1/cells/000000.json"))
                        .path("results"));
    }

    /** This folder, too, is a release's own, and must never be regenerated. */
    @Test
    void aStoredPlanOpensWhole() {
        Path stored = Path.of("src/test/resources/dev/skua/cli/format-1-plan");
        JsonNode rows = Run.json("report " + stored + " --out", folder);
        assertThat(rows.at("/0/workers").asInt()).isEqualTo(10);
        assertThat(rows)
                .isEqualTo(Json.MAPPER
                        .readTree(stored.resolve("cells/000000.json"))
                        .path("results"));
    }
}
