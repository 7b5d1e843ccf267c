package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
                .doesNotContain("<img src=x")
                .contains("\\u003c/script>\\u003cimg");
    }

    @Test
    void theSummaryNamesTheBestPolicyAndJudgesItsLead() {
        Run.json("simulate --workers 16 --policy none,steal-half --precision 0.05 --out", folder.resolve("clear"));
        assertThat(folder.resolve("clear/report.html"))
                .content()
                .contains("steal-half is best", "The lead is significant");
        Run.json(
                "simulate --workers 16 --load 0.2 --policy steal-one,steal-half --precision 0.05 --out",
                folder.resolve("close"));
        assertThat(folder.resolve("close/report.html")).content().contains("The lead is not significant");
    }

    /** The folder was written by the first release, and must never be regenerated. */
    @Test
    void aFolderOfFormatOneOpensWhole() {
        JsonNode rows = Run.json("report src/test/resources/dev/skua/cli/format-1 --out", folder);
        assertThat(rows.valueStream().map(row -> row.path("engine").asString()))
                .containsExactly("mean-field", "refined", "exact", "simulation", "live");
    }
}
