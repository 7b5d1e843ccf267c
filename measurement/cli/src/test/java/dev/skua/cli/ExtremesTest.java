package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import tools.jackson.databind.JsonNode;

/** Prediction against simulation where either is likeliest to be wrong: tails, heavy laws, infinite rates, extreme loads, few workers. */
class ExtremesTest {
    private static String pick(SplittableRandom random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static String manyWorkers(SplittableRandom random) {
        return "--service "
                + pick(
                        random,
                        "exp",
                        "const",
                        "hyperexp:10",
                        "lognormal:0.5",
                        "lognormal:9",
                        "pareto:2.5",
                        "pareto:4.5",
                        "bimodal:0.05:20")
                + " "
                + pick(
                        random,
                        "--probe-rate inf",
                        "--probe-rate 3",
                        "--probe-rate inf --threshold 3 --nodes 2",
                        "--probe-rate 0.5")
                + " --load " + pick(random, "0.0001", "0.05", "0.5", "0.8", "0.93");
    }

    private static String fewWorkers(SplittableRandom random) {
        int workers = random.nextInt(1, 5);
        return "--workers " + workers
                + " "
                + pick(
                        random,
                        "--policy none",
                        "--policy steal-one",
                        "--probe-rate inf",
                        "--policy push",
                        "--probe-rate 2")
                + " --load "
                + (workers > 2 ? pick(random, "0.001", "0.3", "0.55") : pick(random, "0.001", "0.5", "0.8"))
                + (workers > 2
                        ? ""
                        : " "
                                + pick(
                                        random,
                                        "--service exp",
                                        "--service erlang:3",
                                        "--gaps erlang:2",
                                        "--gaps mmpp:0.3:2:2",
                                        "--service hyperexp:2"));
    }

    private static JsonNode last(String command) {
        JsonNode rows = Run.json(command);
        JsonNode row = rows.get(rows.size() - 1);
        assertThat(row.path("verdict").asString())
                .as("%s: %s", command, row.path("reason"))
                .isEqualTo("ok");
        return row.path("response");
    }

    /** The model may be off by the given shares, beyond twice the simulation's own 95% intervals. */
    private static void assertAgreement(
            String options, String workers, double precision, double ofMean, double ofQuantiles) {
        JsonNode predicted = last("predict --duration 1h " + options);
        JsonNode simulated = last("simulate --duration 1h --precision " + precision + " " + options + workers);
        double mean = simulated.path("mean").doubleValue();
        assertThat(predicted.path("mean").doubleValue())
                .as(options)
                .isCloseTo(
                        mean,
                        within(ofMean * mean + 2 * simulated.path("halfWidth").doubleValue()));
        assertThat(predicted.has("p50") && predicted.has("p99")).as(options).isTrue();
        simulated.path("intervals").forEachEntry((name, interval) -> {
            double value = simulated.path(name).doubleValue();
            if (predicted.has(name)) {
                assertThat(predicted.path(name).doubleValue())
                        .as("%s of %s", name, options)
                        .isBetween(
                                2 * interval.get(0).doubleValue() - value * (1 + ofQuantiles),
                                2 * interval.get(1).doubleValue() - value * (1 - ofQuantiles));
            }
        });
    }

    @Tag("long")
    @Property(seed = "31", tries = 10, shrinking = ShrinkingMode.OFF)
    void fewWorkersAgreeWithTheExactChain(@ForAll long seed) {
        assertAgreement(fewWorkers(new SplittableRandom(seed)), "", 0.01, 0.001, 0.01);
    }

    @Tag("long")
    @Property(seed = "32", tries = 40, shrinking = ShrinkingMode.OFF)
    void soDoMoreOfThem(@ForAll long seed) {
        fewWorkersAgreeWithTheExactChain(seed);
    }

    @Tag("long")
    @Property(seed = "33", tries = 50, shrinking = ShrinkingMode.OFF)
    void manyWorkersAgreeWithTheMeanField(@ForAll long seed) {
        String options = manyWorkers(new SplittableRandom(seed));
        // At a tiny load, a finite rate of probes leaves the simulation no time for jobs.
        assertAgreement(
                options.contains("0.0001") ? options.replaceAll("rate [\\d.]+", "rate 0") : options,
                " --workers 1000",
                0.02,
                0.03,
                0.1);
    }
}
