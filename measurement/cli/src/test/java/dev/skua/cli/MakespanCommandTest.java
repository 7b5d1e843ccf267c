package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.skua.cli.output.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class MakespanCommandTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"divisible", "adaptive", "merge-sort"})
    void theExecutedGraphReadsBackWithItsWork(String application) throws IOException {
        JsonNode rows = Run.json(
                "makespan --workers 3 --depth 4 --latency 100 --merge-cost 0 --runs 2 --timeline --live --task sleep --ideal-time 20ms --application",
                application,
                "--out",
                folder);
        assertThat(Run.json("makespan --workers 1 --graph", folder.resolve("cells/000000.simulation.tasks.json"))
                        .at("/0/makespan/mean")
                        .doubleValue())
                .isCloseTo(1e6, within(1e-3));
        assertThat(Run.json("makespan --workers 1 --graph", folder.resolve("cells/000000.live.tasks.json"))
                        .at("/0/tasks")
                        .intValue())
                .isPositive();
        assertThat(rows.at("/1/makespan/count").intValue()).isEqualTo(2);
        assertThat(Json.MAPPER
                        .readTree(Files.readString(folder.resolve("cells/000000.simulation.chrome.json")))
                        .path("traceEvents")
                        .findValuesAsString("ph"))
                .contains("X", "s", "f");
    }

    /** Perfetto rounds each start and length to nanoseconds, and has thread ids below 2 stand for the process. */
    @Test
    void inPerfettoEachWorkerHasATrackWithoutOverlaps() {
        Run.json("simulate --workers 3 --precision 0.2 --window 0:200 --out", folder);
        Map<Integer, Long> ends = new HashMap<>();
        for (JsonNode event : Json.MAPPER
                .readTree(folder.resolve("cells/000000.simulation.chrome.json"))
                .path("traceEvents")) {
            long start = Math.round(1000 * event.path("ts").doubleValue());
            if (event.has("dur")) {
                assertThat(start)
                        .isGreaterThanOrEqualTo(
                                ends.getOrDefault(event.path("tid").intValue(), 0L));
                ends.put(
                        event.path("tid").intValue(),
                        start + Math.round(1000 * event.path("dur").doubleValue()));
            }
        }
        assertThat(ends).containsOnlyKeys(2, 3, 4);
    }

    @Test
    void theSimulatedLimitsAreAcceptableAndNearTheFit() {
        JsonNode row = Run.json("makespan --workers 64 --work 1e7 --latency 262 --limits")
                .get(0);
        assertThat(row.at("/limits/latency").doubleValue())
                .isCloseTo(row.at("/fitLimits/latency").doubleValue(), withinPercentage(25));
        JsonNode atLimit = Run.json("makespan --work 1e7 --latency 262 --workers", row.at("/limits/workers"))
                .get(0);
        assertThat(atLimit.at("/makespan/mean").doubleValue()
                        / atLimit.path("workOverWorkers").doubleValue())
                .isCloseTo(1.1, within(0.005));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--latency 0|latency must be",
                "--victims rising|two or more clusters",
                "--latency-matrix 1,2;3|must be a square",
                "--graph none.json|no such file"
            })
    void nonsenseIsRefused(String options, String message) {
        assertThat(Run.of("makespan " + options).complaint()).contains(message);
    }
}
