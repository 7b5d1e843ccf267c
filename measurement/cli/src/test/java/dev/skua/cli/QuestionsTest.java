package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.skua.cli.output.Json;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** A command answers the question that was asked, or says which part of it does not count. */
class QuestionsTest {
    private static final String STREAM =
            "service erlang:2; gaps erlang:2; batch 2; children 1:1; child-mean 2; steal-unit child; capacity 3; spawn-rate 0.1; spawn-by-load 1:0; trace-size none; take 2; threshold 3; choices 2; include-self true; on-empty false; low-water 1; probe-rate 2; push-rate 2; rebalance-rate 2; rebalance-by-load 1:2; probe-budget 2; transfer-delay 1; transfer-law erlang:2; nodes 3; locality 0.5; escalate 2; remote-cost 3; until 2; seed 2; task sleep; mean-service 3ms; wake-cost 100us; steal-cost 100us; repeat 2";

    private static final String MAKESPAN =
            "workers 9; application adaptive; work 5000; depth 3; merge-cost 0.1; latency 7; clusters 2; topology ring; victims rising; remote-chance 0.5; escalate 1; transfers multiple; steal-threshold 300; remote-share 0.9; runs 4; seed 2; task sleep; ideal-time 1s";

    private static final String PLAN =
            "p999 30ms; mean 4100us; growth 2; seed 2; cores 1; spread 1s; wake-cost 1ms; steal-cost 1ms; threshold 3; gaps erlang:2; workers 9; replicas 2; balancer round-robin; growth-by size; goal-window 1m; from 1s; served-by 2";

    static Stream<Arguments> commands() {
        return Stream.of(
                Arguments.of("predict --load 0.4", STREAM),
                Arguments.of("predict --load 0.4 --policy none", STREAM),
                Arguments.of("predict --load 0.4 --policy push", STREAM),
                Arguments.of("predict --load 0.4 --policy hierarchical", STREAM),
                Arguments.of("simulate --load 0.4 --workers 6 --precision 0.1", STREAM),
                Arguments.of("simulate --load 0.4 --workers 6 --precision 0.1 --executor threadpool", STREAM),
                Arguments.of(
                        "simulate --load 0.4 --workers 6 --precision 0.1 --policy steal-one --push-rate inf", STREAM),
                Arguments.of("simulate --load 0.4 --workers 6 --precision 0.1 --policy push --push-rate inf", STREAM),
                Arguments.of("makespan --workers 8 --runs 3", MAKESPAN),
                Arguments.of(
                        "makespan --workers 8 --runs 3 --clusters 4 --latency 50 --application merge-sort", MAKESPAN),
                Arguments.of("plan --rate 2000/s --mean-service 4ms --p99 22ms --executor threadpool", PLAN));
    }

    private static JsonNode answers(Run run) {
        JsonNode rows = new JsonMapper().readTree(run.out());
        rows.forEach(row -> ((ObjectNode) row).remove("scenario"));
        return rows;
    }

    @Tag("long")
    @ParameterizedTest
    @MethodSource("commands")
    void eachKeyChangesTheAnswerOrIsRefusedOrNamed(String command, String settings) {
        Run plain = Run.of(command + " --format json");
        assertThat(plain.err()).doesNotContain("no effect");
        assertThat(Arrays.stream(settings.split("; "))
                        .filter(setting -> !command.contains("--" + setting.split(" ", 2)[0] + " "))
                        .filter(setting -> {
                            Run changed = Run.of(command + " --format json --" + setting);
                            return changed.status() == 0
                                    && !changed.out().equals(plain.out()) // Otherwise the value was the default.
                                    && answers(changed).equals(answers(plain))
                                    && !changed.err().contains(setting.split(" ", 2)[0] + " has no effect");
                        }))
                .as("ignored in silence")
                .isEmpty();
    }

    @Test
    void aKeyIsNamedOnlyIfNoCellUsesIt() {
        assertThat(Run.of("predict --policy none --threshold 3").err()).contains("threshold has no effect");
        assertThat(Run.of("predict --policy none,steal-one --threshold 3").err())
                .doesNotContain("no effect");
    }

    @Test
    void aSearchNamesTheSeedOnceIfItSimulatedNothing() {
        String search = "tune --vary threshold --threshold 2,3 --load 0.3 --seed 2 --precision 0.1";
        assertThat(Run.of(search + " --workers 2").err()).containsOnlyOnce("seed has no effect");
        assertThat(Run.of(search).err()).containsOnlyOnce("seed has no effect");
        assertThat(Run.of(search + " --workers 200 --duration 3s").err()).doesNotContain("no effect");
    }

    @Test
    void anotherExecutorHasErlangsFormulaAndNoPolicy() {
        String command = "predict --workers 16 --load 0.8 --executor threadpool";
        assertThat(Run.json(command).at("/2/response/mean").doubleValue()).isCloseTo(1.0953, within(1e-4));
        assertThat(Run.of(command).out()).contains("executor threadpool").doesNotContain("steal-half");
    }

    @Test
    void aReasonHasACodeThatSurvivesStorageAndAnOldOneKeepsItsMeaning() {
        ObjectNode row = (ObjectNode) Run.json("predict --load 1").get(0);
        assertThat(Json.toResult(row).doubt().code()).isEqualTo("load-too-high");
        ObjectNode old = ((ObjectNode) Run.json("predict --load 0.5").get(0)).put("verdict", "imprecise");
        assertThat(Json.toResult(old.put("reason", "time ran out before all the runs were made"))
                        .hasSoundMean())
                .isTrue();
        assertThat(Json.toResult(old.put("reason", "the mean was still rising when time ran out"))
                        .hasSoundMean())
                .isFalse();
    }
}
