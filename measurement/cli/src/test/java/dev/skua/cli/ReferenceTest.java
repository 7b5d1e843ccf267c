package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import tools.jackson.databind.JsonNode;

class ReferenceTest {
    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "reference.tsv", delimiter = '\t', numLinesToSkip = 1)
    void matchesTheKnownAnswer(
            String arguments, String engine, String field, double expected, double tolerance, String source) {
        check(arguments, engine, field, expected, tolerance, source);
    }

    @Tag("long")
    @ParameterizedTest(name = "{0}")
    @CsvFileSource(resources = "reference-long.tsv", delimiter = '\t')
    void soDoTheSlowerCases(
            String arguments, String engine, String field, double expected, double tolerance, String source) {
        check(arguments, engine, field, expected, tolerance, source);
    }

    private static void check(
            String arguments, String engine, String field, double expected, double tolerance, String source) {
        // A slow host must not cut an engine short.
        List<JsonNode> rows = Run.json(arguments.replace("scenarios/", "src/test/resources/dev/skua/cli/scenarios/")
                        + (arguments.matches("(simulate|predict) .*") ? " --duration 1h" : ""))
                .valueStream()
                .filter(row -> row.path("engine").asString().equals(engine))
                .toList();
        assertThat(rows).hasSize(1);
        assertThat(rows.get(0).path("verdict").asString()).isEqualTo("ok");
        assertThat(rows.get(0).at("/" + field.replace('.', '/')).doubleValue())
                .as(source)
                .isCloseTo(expected, withinPercentage(100 * tolerance));
    }
}
