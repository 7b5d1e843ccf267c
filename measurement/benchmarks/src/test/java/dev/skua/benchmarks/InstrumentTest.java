package dev.skua.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openjdk.jmh.runner.BenchmarkList;
import org.openjdk.jmh.runner.format.OutputFormatFactory;
import org.openjdk.jmh.runner.options.VerboseMode;

class InstrumentTest {
    @TempDir
    Path folder;

    @Test
    void theIntervalHasTheRanksOfTheSignTest() {
        assertThat(Medians.interval(
                        IntStream.rangeClosed(1, 30).asDoubleStream().toArray()))
                .containsExactly(10, 21);
        assertThat(Medians.interval(new double[] {6, 5, 4, 3, 2, 1})).containsExactly(1, 6);
        assertThat(Medians.interval(new double[] {1, 2, 3, 4, 5})).containsExactly(0, Double.POSITIVE_INFINITY);
    }

    @Test
    void theIntervalCoversTheMedianOfASkewedLaw() {
        SplittableRandom random = new SplittableRandom(1);
        long covered = IntStream.range(0, 10_000)
                .mapToObj(trial -> Medians.interval(
                        DoubleStream.generate(random::nextExponential).limit(30).toArray()))
                .filter(ends -> ends[0] <= Math.log(2) && Math.log(2) <= ends[1])
                .count();
        assertThat(covered).isBetween(9500L, 9650L); // The exact share is 95.7%, with a standard error of 0.2%.
    }

    @Test
    void aRatioIsTakenWithinEachTurn() {
        // The host slows down, and in the second turn only between the two rounds.
        for (double[] turn : new double[][] {{1, 2}, {1, 20}, {10, 20}}) {
            Scores.add(Map.of("skua", Map.of("time", turn[0]), "peer", Map.of("time", turn[1])));
        }
        assertThat(Scores.takeMedians()).isEqualTo(Map.of("time/skua", 1.0, "time/peer", 20.0, "time/peer/ratio", 2.0));
        assertThat(Scores.takeMedians()).isEmpty();
    }

    @Test
    void aSummaryNamesTheBestPeerAndTheWorstJvm() throws IOException {
        SavedRun run = read("""
                [{"benchmark": "dev.skua.benchmarks.Jobs.chain", "jdkVersion": "17.0.15", "params": {"workers": "2"},
                  "primaryMetric": {}, "secondaryMetrics": {
                    "time/skua": {"rawData": [[1500]]},
                    "time/control": {"rawData": [[150]]}, "time/control/ratio": {"rawData": [[0.1]]},
                    "time/Kotlin": {"rawData": [[3000]]}, "time/Kotlin/ratio": {"rawData": [[2]]},
                    "time/CatsEffect": {"rawData": [[1000]]},
                    "time/CatsEffect/ratio": {"rawData": [[0.8, 0.9, 0.7], [0.4, 0.5, 0.6]]}}}]""");
        assertThat(Tables.summary(List.of(run)))
                .contains("Java 17")
                .endsWith("| Jobs.chain | 2 | 1.50 ms | CatsEffect | **0.65 (0.40–0.90)** | 0.50 |\n");
        assertThat(Tables.whole(run)).contains("control", "Kotlin");
        assertThat(Chart.of(List.of(run))).containsOnlyOnce("<circle").contains("Jobs.chain, 2 workers");
    }

    @Test
    void aBenchmarkWithNoPeerShowsTheMedianOfAllItsIterations() throws IOException {
        SavedRun run = read("""
                [{"benchmark": "dev.skua.benchmarks.Recorded.empty", "mode": "avgt", "params": {"scenario": "scheduler"},
                  "primaryMetric": {"scoreUnit": "ns/op", "rawData": [[10, 90], [30]]}}]""");
        assertThat(Unpaired.table(run.unpaired())).contains("| Recorded.empty |  | scheduler | 30.0 ns |");
    }

    @Test
    void anotherFileIsRefusedByName() {
        assertThatThrownBy(() -> read("{}")).hasMessageEndingWith("run.json holds no results of JMH");
        assertThatThrownBy(() -> read("[{")).hasMessageContaining("run.json is not JSON");
    }

    /** JMH lets a user's {@code -jvmArgsAppend} replace that of a benchmark. */
    @Test
    void everyHeapSettingSurvivesAUsersJvmArguments() {
        var silent = OutputFormatFactory.createFormatInstance(System.out, VerboseMode.SILENT);
        assertThat(BenchmarkList.defaultList().getAll(silent, List.of()))
                .isNotEmpty()
                .allSatisfy(benchmark -> {
                    assertThat(benchmark.getJvmArgsAppend().hasValue()).isFalse();
                    assertThat(benchmark.getJvmArgsPrepend().get()).anyMatch(argument -> argument.startsWith("-Xmx"));
                });
    }

    private SavedRun read(String json) throws IOException {
        return SavedRun.read(Files.writeString(folder.resolve("run.json"), json));
    }
}
