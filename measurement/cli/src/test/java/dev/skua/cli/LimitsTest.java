package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.skua.experiment.Deadline;
import dev.skua.experiment.makespan.Application;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.scenario.Scenario;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Without its limit, each of these commands would outlast the test's own. */
class LimitsTest {
    @Tag("long")
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            predict --capacity 1000000 --load 2                                 | a capacity above
            predict --batch 1000000                                             | comes from batch
            predict --service pareto:2.2 --policy steal-one --load 0.9 --until 1000000 | longer than 1s
            tune --vary pick --cluster [{load=0.95},{load=0.5},{load=0.8},{load=0.3},{load=0.9},{}] | time ran out after
            makespan --workers 8 --work 1e14 --limits --runs 2                  | before the limits were found
            makespan --workers 4 --work 1e15 --steal-threshold 1e15 --clusters 2 | not even one run
            plan --rate 1000000/s --mean-service 20ms --service lognormal:4 --p99 1s | longer than 1s
            simulate --workers 4 --window 0:1000000 --probe-rate 100000         | longer than 1s
            simulate --workers 4 --load 0 --initial-load 100000 --rebalance-rate 100000 | longer than 1s
            simulate --workers 64 --load 0 --initial-load 1000000               | jobs of the initial-load
            run --workers 4 --task sleep --load 0 --initial-load 100000         | the initial load alone takes 1000 s
            """)
    void theDurationCapsEveryCommand(String command, String reason, @TempDir Path folder) {
        assertThat(Run.json(command + " --duration 1s --out", folder)
                        .at("/0/reason")
                        .asString(""))
                .contains(reason);
    }

    @ParameterizedTest
    @CsvSource({"BINARY_TREE", "FORK_JOIN", "MERGE_SORT"})
    void buildingAGraphHeedsTheDeadline(MakespanKeys.Shape kind) {
        Scenario large =
                MakespanKeys.DEFAULTS.with(MakespanKeys.APPLICATION, kind).with(MakespanKeys.DEPTH, 22);
        assertThatThrownBy(() -> new Deadline(Duration.ofMillis(1)).get(() -> Application.of(large)))
                .hasMessageContaining("longer than 1ms");
    }

    @Test
    void aFullHeapIsOneLine() throws Exception {
        for (String command : List.of("simulate --workers 10000000", "makespan --application fork-join --depth 22")) {
            Run run = Run.inOwnJvm(List.of("-Xmx24m"), "", command.split(" "));
            assertThat(run.status()).isEqualTo(1);
            assertThat(run.err().lines().filter(line -> !line.startsWith("Finished ")))
                    .singleElement()
                    .asString()
                    .contains("out of memory");
        }
    }

    @Test
    void anEmptyFolderNameIsRefused() {
        assertThat(Run.of("predict --out", "").complaint()).contains("empty");
    }

    @Test
    void progressStopsGuessingOnceItsGuessHasPassed() {
        assertThat(Progress.time(100, 30)).isEqualTo("about 1:10 left");
        assertThat(Progress.time(1, 75)).isEqualTo("1:15 so far");
    }

    @Tag("long")
    @Test
    void onlyOptionsThatBearOnPerformanceAreSaved(@TempDir Path folder) throws Exception {
        Run.inOwnJvm(
                List.of("-Xmx200m", "-Dhttp.proxyPassword=hunter2", "-XX:OnError=echo hunter2"),
                "",
                "predict",
                "--out",
                folder.toString());
        assertThat(List.of("cells/000000.json", "report.html"))
                .allSatisfy(file -> assertThat(folder.resolve(file))
                        .content()
                        .contains("-Xmx200m")
                        .doesNotContain("hunter2"));
    }
}
