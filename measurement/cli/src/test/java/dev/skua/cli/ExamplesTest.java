package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExamplesTest {
    @Test
    void everyExampleNamesItsCommandAndIsAValidScenario(@TempDir Path runs) throws IOException {
        try (Stream<Path> files = Files.walk(Path.of("../../examples"))) {
            List<Path> scenarios =
                    files.filter(file -> file.toString().endsWith(".toml")).toList();
            assertThat(scenarios).hasSizeGreaterThan(20);
            for (Path file : scenarios) {
                String text = Files.readString(file);
                assertThat(text).as("%s", file).contains("skua ");
                // A shard with no cells checks them all and runs none.
                String command = text.contains("skua makespan") ? "makespan" : "predict";
                Path out = Files.createTempDirectory(runs, "out");
                assertThat(Run.json(command, file, "--shard", "999999/999999", "--out", out))
                        .isEmpty();
            }
        }
    }
}
