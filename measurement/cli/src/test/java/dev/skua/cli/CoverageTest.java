package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** How often the simulator's 95% intervals cover the truth, which the models give exactly here. It prints the manual's table. */
@Tag("long")
class CoverageTest {
    private static final int SEEDS = Integer.getInteger("coverage.seeds", 200);

    @ParameterizedTest
    @CsvSource({
        "--workers 2 --policy none --load 0.5, 0.05",
        "--workers 2 --policy steal-one --load 0.8, 0.05",
        "--workers 2 --policy none --load 0.7 --service hyperexp:10, 0.1",
        "--workers 2 --policy none --load 0.3 --service lognormal:4, 0.1",
        "--workers 2 --policy none --load 0.3 --service pareto:4.5, 0.02",
        "--workers 32 --probe-rate inf --load 0.2 --service pareto:2.2, 0.02",
        "--workers 2 --policy none --load 0.4 --gaps mmpp:0.2:4:5, 0.05",
        "--workers 200 --policy none --load 0.5, 0.01"
    })
    void intervalsCoverAsOftenAsTheySay(String options, double precision) {
        // So many eager workers at so low a load are as good as infinitely many.
        JsonNode predictions = Run.json("predict --duration 1h " + options.replace("--workers 32 ", ""));
        JsonNode truth = predictions.get(predictions.size() - 1).path("response");
        List<JsonNode> runs = Run.json(
                        "simulate --duration 1h --seed 1.." + SEEDS + " --precision " + precision + " " + options)
                .valueStream()
                .toList();
        assertThat(runs).allMatch(run -> run.path("verdict").asString().equals("ok"));
        double p99 = truth.path("p99").doubleValue();
        long means = runs.stream()
                .map(run -> run.path("response"))
                .filter(run -> Math.abs(run.path("mean").doubleValue()
                                - truth.path("mean").doubleValue())
                        <= run.path("halfWidth").doubleValue())
                .count();
        long tails = runs.stream()
                .map(run -> run.at("/response/intervals/p99"))
                .filter(interval -> interval.get(0).doubleValue() <= p99
                        && p99 <= interval.get(1).doubleValue())
                .count();
        System.out.printf(
                Locale.ROOT,
                "| `%s` | %s | %.1f%% | %.1f%% |%n",
                options,
                precision,
                100.0 * means / SEEDS,
                100.0 * tails / SEEDS);
        // Three standard deviations of a binomial count.
        assertThat(List.of(means, tails))
                .allMatch(covered -> covered >= 0.95 * SEEDS - 3 * Math.sqrt(0.95 * 0.05 * SEEDS));
    }
}
