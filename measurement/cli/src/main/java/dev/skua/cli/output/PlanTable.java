package dev.skua.cli.output;

import dev.skua.experiment.Words;
import dev.skua.experiment.analysis.Advice;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Plans for a terminal: each answer in a sentence, above the sizes around it. */
final class PlanTable {
    private PlanTable() {}

    static void write(List<Advice> all, Page page) {
        for (Advice advice : all) {
            page.paragraphs(List.of(advice.question()));
            for (Advice.Option option : advice.options()) {
                List<String> heading = List.of(option.pools() + ": " + option.answer());
                Grid grid = new Grid();
                option.plan().ifPresent(plan -> plan.sizes().forEach(size -> row(grid, size)));
                if (grid.isEmpty()) {
                    page.paragraphs(heading);
                }
                page.section(heading, grid);
            }
            page.paragraphs(advice.notes());
        }
    }

    private static void row(Grid grid, PlanFigures.Size size) {
        Function<ToDoubleFunction<Latency>, String> time = figure -> Optional.ofNullable(size.response())
                .map(times -> Words.seconds(figure.applyAsDouble(times) / 1e3))
                .orElse("");
        grid.row()
                .put("workers", String.valueOf(size.workers()))
                .put("load", Words.format("%.2f", size.load()))
                .put("mean", time.apply(Latency::meanMillis))
                .put("p50", time.apply(Latency::p50Millis))
                .put("p99", time.apply(Latency::p99Millis))
                .put("p999", time.apply(Latency::p999Millis))
                .put("goal", size.meetsGoal() ? "met" : size.response() == null ? "overloaded" : "missed")
                .put(
                        "traffic that it bears",
                        size.bears() == 0 ? "" : Words.format("%+.0f%%", Math.floor(100 * (size.bears() - 1))));
    }
}
