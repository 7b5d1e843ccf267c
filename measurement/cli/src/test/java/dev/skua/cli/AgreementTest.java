package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The simulator and the models share the policy and nothing else, so each checks the other. */
class AgreementTest {
    private static final List<String> OPTIONS = List.of(
            "--choices 3",
            "--low-water 1",
            "--push-rate 2",
            "--rebalance-rate 0.5",
            "--transfer-delay 0.5",
            "--batch 2",
            "--gaps erlang:2",
            "--spawn-rate 0.1",
            "--service erlang:2",
            "--children 2:1 --child-mean 0.5",
            "--nodes 2 --escalate 2",
            "--include-self",
            "--threshold 3",
            "--cluster [{load=0.2,speed=2},{pick=[0.2,0.8]}]");

    private static String randomOptions(long seed, int count) {
        Random random = new Random(seed);
        List<String> options = new ArrayList<>(OPTIONS);
        Collections.shuffle(options, random);
        String chosen = String.join(" ", options.subList(0, count));
        return (chosen.contains("--cluster") ? chosen.replace("--nodes 2 ", "") : chosen)
                + " --load 0." + (4 + random.nextInt(4))
                + " --take " + List.of("1", "2", "half", "0.3").get(random.nextInt(4))
                + " --on-empty " + random.nextBoolean()
                + " --probe-rate " + List.of(0, 1, 4).get(random.nextInt(3));
    }

    private static JsonNode of(String engine, String line) {
        JsonNode row = Run.json(line)
                .valueStream()
                .filter(each -> each.path("engine").asString().equals(engine))
                .findFirst()
                .orElseThrow();
        assertThat(row.path("verdict").asString())
                .as("%s: %s", line, row.path("reason"))
                .isEqualTo("ok");
        return row;
    }

    private static void assertClose(JsonNode simulated, JsonNode predicted, String field, double percent) {
        assertThat(simulated.at(field).doubleValue())
                .as("%s of %s", field, predicted.path("scenario"))
                .isCloseTo(predicted.at(field).doubleValue(), withinPercentage(percent));
    }

    /** The tolerances are about four standard errors, plus the effect of finitely many workers. */
    @Tag("long")
    @Property(seed = "12", tries = 12, shrinking = ShrinkingMode.OFF)
    void manyWorkersBehaveAsTheMeanField(@ForAll long seed) {
        String options = randomOptions(seed, 3) + " --capacity 12";
        JsonNode simulated = of("simulation", "simulate --workers 1000 --precision 0.005 --duration 1h " + options);
        JsonNode predicted = of("mean-field", "predict --duration 1h " + options);
        assertClose(simulated, predicted, "/response/mean", 1.3);
        assertClose(simulated, predicted, "/response/p99", 3);
        assertClose(simulated, predicted, "/utilisation", 1.3);
        assertClose(simulated, predicted, "/probes", 2.5);
        assertClose(simulated, predicted, "/stealsPerJob", 4);
    }

    @Tag("long")
    @Property(seed = "13", tries = 25, shrinking = ShrinkingMode.OFF)
    void fewWorkersBehaveAsTheExactChain(@ForAll long seed) {
        String options = randomOptions(seed, 3) + " --capacity 4 --workers 3";
        JsonNode simulated = of("simulation", "simulate --precision 0.004 --duration 1h " + options);
        JsonNode exact = of("exact", "predict --duration 1h " + options);
        assertClose(simulated, exact, "/response/mean", 0.8);
        assertClose(simulated, exact, "/response/p50", 1.5);
        assertClose(simulated, exact, "/response/p99", 2);
    }

    @org.junit.jupiter.api.Tag("long")
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--children 1:1:1:1 --steal-unit child --take half --choices 2 --push-rate 1 --load 0.6",
                "--load 0 --initial-load 6 --spawn-rate 0.3 --probe-rate 1",
                "--policy push --probe-budget 10 --load 0.6",
                "--cluster [{speed=0.3},{speed=1},{speed=3}] --load 1 --probe-rate inf",
                "--policy steal-one --transfer-delay 2 --transfer-law const --load 0.6 --probe-rate 2",
                "--policy rebalance --rebalance-by-load 2:0:0:1:3 --load 0.6"
            })
    void soDoTheOtherVariants(String options) {
        assertClose(
                of("simulation", "simulate --workers 1000 --precision 0.004 --duration 1h " + options),
                of("mean-field", "predict --duration 1h " + options),
                "/response/mean",
                1.3);
    }

    @org.junit.jupiter.api.Tag("long")
    @Test
    void aPoissonTraceIsPredictedAndABurstyOneIsNot(@TempDir Path folder) throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        StringBuilder poisson = new StringBuilder("time,size\n");
        StringBuilder bursty = new StringBuilder("time,size\n");
        for (double job = 0, time = 0; job < 100_000; job++, time += random.nextExponential()) {
            poisson.append(time)
                    .append(',')
                    .append(7 * random.nextExponential())
                    .append('\n');
            bursty.append((int) job / 50).append(",1\n");
        }
        String options = " --load 0.5 --policy none --workers 4 --trace "
                + Files.writeString(folder.resolve("poisson.csv"), poisson);
        assertThat(of("simulation", "simulate" + options).at("/response/mean").doubleValue())
                .isCloseTo(2, withinPercentage(3));
        assertThat(Run.json("predict" + options).at("/0/response/mean").doubleValue())
                .isCloseTo(2, withinPercentage(1));
        assertThat(Run.json("predict --trace", Files.writeString(folder.resolve("bursty.csv"), bursty))
                        .at("/0/reason")
                        .asString())
                .contains("does not apply");
    }
}
