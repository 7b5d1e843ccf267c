package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Keys;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CommandLineTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            predict --probe-rate -1                    | probe-rate must be from 0
            predict --load nan                         | load must be a number
            predict --load 0,8                         | write 0.8 for one value
            predict --load 0.5,                        | empty value
            predict --load 0.5..0.9                    | needs a step
            predict --load 0.9..0.5:0.1                | must rise
            predict --load 0.1..0.9:1e-9               | more than 100000 values
            predict --seed 1..1000 --workers 1..1000   | the limit is 100000
            predict --workers 1,000                    | write 1000
            predict --workers 2.5                      | whole number
            predict --treshold 3                       | did you mean '--threshold'?
            predict --policy steal-halve               | did you mean 'steal-half'?
            predict --take 1.5                         | take must be
            predict --format xml                       | use one of table, csv, json
            predict missing.toml                       | missing.toml: no such file
            predikt                                    | did you mean 'predict'?
            simulate --duration 30                     | with a unit
            simulate --workers 1 --policy hierarchical | too few
            predict --load 0                           | there are no jobs
            predict --service erlang                   | written erlang:K
            predict --service pareto:1                 | shape above 1
            predict --children 0:0                     | not all zero
            predict --steal-unit child                 | needs jobs with children
            predict --probe-budget 1 --probe-rate 2    | only one of them
            predict --probe-budget 0.01                | try on-empty false
            predict --cluster [{share=0.5},{share=0.2}] | add up to 1
            predict --cluster [{pick=[1]},{}]          | pick needs 2 chances
            predict --cluster [{sped=2}]               | did you mean 'speed'?
            predict --cluster [{load=0.5}] --load 0.7  | no effect
            run --workers 4000                         | --task sleep
            """)
    void nonsenseIsRefusedInOneLine(String line, String message) {
        assertThat(Run.of(line).complaint()).contains(message);
    }

    @Test
    void listsAndRangesMakeASweep() {
        JsonNode rows = Run.json("predict --load 0.1..0.3:0.1,80% --policy none,steal-one");
        assertThat(rows.valueStream().map(row -> row.at("/scenario/load").asString()))
                .containsExactly("0.1", "0.1", "0.2", "0.2", "0.3", "0.3", "0.8", "0.8");
        assertThat(rows.at("/0/format").intValue()).isEqualTo(1);
        assertThat(rows.at("/1/scenario/take").intValue()).isEqualTo(1);
        assertThat(rows.at("/0/scenario").propertyNames())
                .containsExactlyElementsOf(Keys.STREAM.stream().map(Key::name).toList());
    }

    @Test
    void flagsOverrideTheFile() throws IOException {
        Path file = Files.writeString(
                folder.resolve("a.toml"), "load = [0.5, 0.6]\nprobe-rate = inf\npolicy = \"steal-one\"\n");
        JsonNode rows = Run.json("predict", file, "--policy", "none");
        assertThat(rows.at("/1/response/mean").doubleValue()).isCloseTo(2.5, within(1e-6));
        assertThat(rows.at("/1/scenario/probe-rate").asString()).isEqualTo("inf");
    }

    @Test
    void anErrorInAFileNamesItsLine() throws IOException {
        Path file = Files.writeString(folder.resolve("sweep.toml"), "# treshold = 2\nload = 0.5\n\ntreshold = 3\n");
        assertThat(Run.of("predict", file).complaint())
                .contains("sweep.toml:4: unknown key 'treshold'; did you mean 'threshold'?");
        Files.writeString(file, "load = 0.5\npolicy = steal-one\n");
        assertThat(Run.of("predict", file).complaint()).contains("sweep.toml:2: not valid TOML");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE"})
    void filesAreReadAsEditorsSaveThem(String charset) throws IOException {
        for (String mark : List.of("", "\uFEFF")) {
            Path file = Files.writeString(
                    folder.resolve("a.toml"), mark + "Load = \"50%\"\r\nPROBE_RATE = 3\r\n", Charset.forName(charset));
            assertThat(Run.json("predict", file)).isEqualTo(Run.json("predict --load 0.5 --probe-rate 3"));
        }
    }

    @Test
    void everyEngineCallsAFullLoadOverloaded() {
        JsonNode rows = Run.json("compare --load 1 --out", folder);
        assertThat(rows).hasSize(3).allSatisfy(row -> {
            assertThat(row.path("verdict").asString()).isEqualTo("overloaded");
            assertThat(row.has("response")).isFalse();
        });
    }

    @Test
    void csvHasOneLinePerResult() {
        List<String> lines = Run.of("predict --policy none --load 0.5,2 --format csv")
                .out()
                .lines()
                .toList();
        assertThat(lines).hasSize(3);
        assertThat(lines.get(0)).startsWith("format,version,engine,scenario.").contains("response.mean");
        assertThat(lines.get(2)).contains(",overloaded,");
    }

    @Tag("long")
    @Test
    void compareSetsTheEnginesSideBySideAndSaves() {
        Run run = Run.of("compare --workers 4 --task sleep --mean-service 2ms --duration 500ms --out", folder);
        assertThat(run.out())
                .contains("task sleep")
                .containsPattern("live +\\+/- +real +simulated +mean field")
                .contains("2.283");
        assertThat(run.err()).contains("Saved in " + folder);
        assertThat(folder.resolve("results.json")).content().contains("\"engine\":\"live\"");
        assertThat(Run.of("predict --out", folder).complaint()).contains("different experiment");
    }

    @Test
    void helpHasExamples() {
        assertThat(Run.of("--help").out()).contains("Examples:", "compare");
        assertThat(Run.of("simulate --help").out()).contains("--probe-rate", "skua simulate --workers");
        assertThat(Run.of("compare --help").out())
                .containsSubsequence(
                        "Common options:", "--load", "--out", "Stealing:", "--probe-rate", "Real threads:", "--task");
    }
}
