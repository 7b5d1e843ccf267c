package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.experiment.Words;
import dev.skua.experiment.stats.ErlangC;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class PlanTest {
    private static final String SHARED = " --executor threadpool";

    @TempDir
    Path folder;

    /** Ten bursts, a second apart, of 40 jobs of 10 ms. */
    private Path bursts(String header) throws IOException {
        return Files.writeString(
                folder.resolve("bursts.csv"),
                IntStream.range(0, 400)
                        .mapToObj(job -> job / 40 + ",10\n")
                        .collect(Collectors.joining("", header + "\n", "")));
    }

    @ParameterizedTest
    @CsvSource({
        "--rate 2000/s --mean-service 4ms --p99 22ms, 10",
        "--rate 300/s --mean-service 50ms --p99 280ms, 17",
        "--rate 9000/min --growth 2 --mean-service 50ms --p99 280ms, 17",
        // On one worker the mean is 2 s, and by Pollaczek and Khinchine 1.5 s if sizes are constant.
        "--rate 0.5 --mean-service 1s --mean 2.01s, 1",
        "--rate 0.5 --mean-service 1s --mean 1.99s, 2",
        "--rate 0.5 --mean-service 1s --service const --mean 1.55s, 1",
        "--rate 0.5 --mean-service 1s --service const --mean 1.45s, 2",
        "--rate 0.5 --mean-service 1s --mean 2.01s --p999 8s, 2"
    })
    void aRateGetsTheKnownAnswer(String question, int workers) {
        JsonNode rows = Run.json("plan " + question + SHARED);
        assertThat(rows).hasSize(1);
        assertThat(rows.at("/0/engine").asString()).isEqualTo("plan");
        assertThat(rows.at("/0/verdict").asString()).isEqualTo("ok");
        assertThat(rows.at("/0/workers").asInt()).isEqualTo(workers);
        rows.at("/0/plan/sizes")
                .forEach(size -> assertThat(size.path("meetsGoal").asBoolean())
                        .isEqualTo(size.path("workers").asInt() >= workers)
                        .isEqualTo(size.path("bears").asDouble() >= 1));
    }

    @Test
    void aSizeBearsTheTrafficThatItSaysAndNoMore() {
        String plan = "plan --rate 2000/s --mean-service 4ms --p99 22ms" + SHARED;
        double bears = Run.json(plan).at("/0/plan/answer/bears").asDouble();
        assertThat(Run.json(plan + " --growth", bears).at("/0/workers").asInt()).isEqualTo(10);
        assertThat(Run.json(plan + " --growth", 1.011 * bears).at("/0/workers").asInt())
                .isEqualTo(11);
    }

    @Tag("long")
    @ParameterizedTest
    @CsvSource({
        "--p99 45ms, 10",
        "--p99 40ms, 10",
        "--p99 39.99ms, 14",
        "--p99 10ms, 40",
        "--mean 25ms, 10",
        "--p99 40ms --wake-cost 1us, 14"
    })
    void aTraceIsReplayedInItsOwnUnits(String goal, int workers) throws IOException {
        assertThat(Run.json("plan " + goal + SHARED, bursts("time_s,duration_ms"))
                        .at("/0/workers")
                        .asInt())
                .isEqualTo(workers);
    }

    @Test
    void aGoalBelowTheRunTimesGetsThatAnswer() throws IOException {
        for (JsonNode rows : List.of(
                Run.json("plan --rate 10/s --mean-service 4ms --p99 18ms" + SHARED),
                Run.json("plan --p99 9ms" + SHARED, bursts("time_s,duration_ms")))) {
            assertThat(rows.at("/0/verdict").asString()).isEqualTo("unreachable");
            assertThat(rows.at("/0/reason").asString()).containsPattern("own run times have a p99 of (18.4|10.0) ms");
            assertThat(rows.get(0).has("workers")).isFalse();
        }
    }

    @Test
    void anAccessLogsWholeSecondsAreNoBursts() throws IOException {
        Path log = Files.writeString(
                folder.resolve("access.log"),
                IntStream.range(0, 2000)
                        .mapToObj(job -> Words.format(
                                "::1 - - [14/Mar/2024:09:00:%02d +0000] \"GET / HTTP/1.1\" 200 5 0.01%d\n",
                                job / 40, job % 2))
                        .collect(Collectors.joining()));
        assertThat(Run.json("plan --p99 45ms --spread 0s" + SHARED, log)
                        .at("/0/workers")
                        .asInt())
                .isEqualTo(10);
        assertThat(Run.json("plan --p99 45ms" + SHARED, log).at("/0/workers").asInt())
                .isEqualTo(1);
        assertThat(Run.json("plan --p99 45ms --trace-stamps end" + SHARED, log)
                        .at("/0/workers")
                        .asInt())
                .isEqualTo(1);
    }

    @Test
    void neitherAreThoseOfK6() throws IOException {
        Path log = Files.writeString(
                folder.resolve("k6.csv"),
                IntStream.range(0, 2000)
                        .mapToObj(job -> "http_req_duration," + (1_710_406_800 + job / 40) + ",1" + job % 2 + "\n")
                        .collect(Collectors.joining("", "metric_name,timestamp,metric_value\n", "")));
        JsonNode row = Run.json("plan --p99 60ms" + SHARED, log).get(0);
        assertThat(row.path("workers").asInt()).isEqualTo(1);
        assertThat(row.at("/plan/warnings").toString()).contains("cannot be seen");
    }

    @Test
    void theFirstScreenHasTheSizeTheRangeAndOneWorry() throws IOException {
        String table =
                Run.of("plan --p99 45ms" + SHARED, bursts("time_s,duration_ms")).out();
        assertThat(table.replaceAll("\\s+", " "))
                .contains(
                        "10 workers. Similar traffic needs 10 too.",
                        "Imprecise: jobs that share a stamp",
                        "The worst stretch")
                .doesNotContain("Assumed");
        assertThat(table.lines()).hasSizeLessThan(30);
    }

    @Test
    void oneHugeJobDoesNotRoundTheOthersAway() throws IOException {
        Path trace = Files.writeString(
                folder.resolve("huge.csv"),
                IntStream.range(0, 1000)
                        .mapToObj(job -> 100 * job + (job == 0 ? ",36000000\n" : ",1\n"))
                        .collect(Collectors.joining("", "time_s,duration_ms\n", "")));
        assertThat(Run.json("plan --p99 2ms" + SHARED, trace)
                        .at("/0/plan/answer/response/p99Millis")
                        .asDouble())
                .isCloseTo(1, withinPercentage(0.2));
    }

    @Test
    void whatAPlanLacksIsNamed() throws IOException {
        assertThat(Run.of("plan --rate 1/s --mean-service 1ms").complaint()).contains("needs a goal");
        assertThat(Run.of("plan --p99 1s").complaint()).contains("--rate and --mean-service");
        assertThat(Run.of("plan --p99 1s --mean-service 1ms --rate 2,500/s").complaint())
                .contains("2500/s");
        assertThat(Run.of("plan --p99 1s --mean-service 1ms --rate 1/s --policy none" + SHARED)
                        .complaint())
                .contains("only the executor skua");
        assertThat(Run.of("plan --p99 1s", bursts("time,duration_ms")).complaint())
                .contains("--trace-time-unit");
        assertThat(Run.of("plan --p99 1s", bursts("time_s,duration")).complaint())
                .contains("--trace-size-unit");
        assertThat(Run.of("plan --p99 1s --rate 5/s", bursts("time_s,duration_ms"))
                        .complaint())
                .contains("--growth");
        assertThat(Run.of("plan --p99 1s --mean-service 1ms --rate 1/s --goal-window 1m")
                        .complaint())
                .contains("goal-window needs a trace");
    }

    @Tag("long")
    @Test
    void everyPoolHasARowThatIsSavedAndReadBack() throws IOException {
        String plan = "plan --p99 45ms " + bursts("time_s,duration_ms") + " --out " + folder.resolve("out");
        JsonNode rows = Run.json(plan);
        assertThat(rows)
                .extracting(row -> row.at("/scenario/executor").asString() + " "
                        + row.at("/scenario/policy").asString(""))
                .containsExactly(
                        "threadpool ", "skua steal-one", "skua steal-half", "skua hierarchical", "skua threshold");
        assertThat(rows.at("/4/workers").asInt()).isGreaterThan(10);
        assertThat(Run.json(plan)).isEqualTo(rows);
        String table = Run.of(plan + " --details").out();
        assertThat(table)
                .contains(
                        "threadpool or skua (steal-one, steal-half, hierarchical): 10 workers",
                        "Run times stay the same");
        assertThat(table.lines()).allMatch(line -> line.length() <= 100);
    }

    @Tag("long")
    @Test
    void realThreadsCheckTheAnswerOnTheBusiestStretch() throws IOException {
        JsonNode check = Run.json(
                        "plan --p99 45ms --live --duration 1500ms" + SHARED,
                        bursts("time_s,duration_ms"),
                        "--out",
                        folder.resolve("out"))
                .at("/0/liveCheck");
        assertThat(check.path("jobs").asInt()).isEqualTo(80);
        assertThat(check.at("/predicted/p99Millis").asDouble()).isCloseTo(40, withinPercentage(0.2));
        assertThat(check.at("/measured/p99Millis").asDouble())
                .as("four rounds cannot be quicker")
                .isGreaterThan(38);
    }

    @Test
    void theSimulationHasTheSharedQueueAndItsCosts() {
        String pool = " --workers 1 --load 0.5 --mean-service 100us --precision 0.02" + SHARED;
        // By Welch, a first service that is longer by d adds d (1 + d load / 2) / (1 + d load) to the mean.
        assertThat(Run.json("simulate --wake-cost 50us" + pool)
                        .at("/0/response/mean")
                        .asDouble())
                .isCloseTo(2.45, withinPercentage(3));
        for (String other : List.of("simulate --capacity 9", "predict --policy none")) {
            assertThat(Run.json(other + pool).at("/0/verdict").asString()).isEqualTo("unsupported");
        }
        assertThat(Run.json("simulate --steal-cost 101us" + pool)
                        .at("/0/verdict")
                        .asString())
                .isEqualTo("overloaded");
        assertThat(Run.json("predict --wake-cost 50us" + pool))
                .allSatisfy(row -> assertThat(row.path("verdict").asString()).isEqualTo("unsupported"));
        assertThat(Run.json("predict --workers 2 --load 0.5" + SHARED)
                        .at("/2/response/p99")
                        .asDouble())
                .isCloseTo(new ErlangC(2, 1).response().p99(), within(1e-9));
    }
}
