package dev.skua.cli.output;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.planner.Advice;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * Prints plans for a terminal: first the answer for each kind of pool, then a table of the pool sizes near the first
 * answer. With {@code --details}, every answer has such a table.
 */
final class PlanTable {
    private PlanTable() {}

    static void write(List<Advice> all, boolean details, Page page) {
        for (Advice advice : all) {
            page.paragraphs(List.of(advice.question()));
            advice.options().forEach(option -> page.paragraphs(List.of(option.pools() + ": " + option.answer())));
            page.paragraphs(advice.worstStretch().stream().toList());
            for (Advice.Option option :
                    details ? advice.options() : advice.options().subList(0, 1)) {
                Grid grid = new Grid();
                option.plan().ifPresent(plan -> plan.sizes().forEach(size -> row(grid, option.sizeName(), size)));
                page.section(List.of(option.tableTitle()), grid);
            }
            page.paragraphs(advice.warnings());
            page.paragraphs(details ? advice.background() : List.of());
        }
        page.paragraphs(
                details || all.isEmpty()
                        ? List.of()
                        : List.of(
                                "Add --details to see the assumptions, how well a recording was replayed, and each executor's table."));
    }

    private static void row(Grid grid, String sizeName, PlanFigures.Size size) {
        Function<ToDoubleFunction<Latency>, String> time = figure -> Optional.ofNullable(size.response())
                .map(times -> Words.seconds(figure.applyAsDouble(times) / 1e3))
                .orElse("");
        grid.row()
                .put(sizeName, String.valueOf(size.workers()))
                .put("load", Words.format("%.2f", size.load()))
                .put("mean", time.apply(Latency::meanMillis))
                .put("p50", time.apply(Latency::p50Millis))
                .put("p99", time.apply(Latency::p99Millis))
                .put("p999", time.apply(Latency::p999Millis))
                .put("goal", size.meetsGoal() ? "met" : size.response() == null ? "overloaded" : "missed")
                .put(
                        "traffic headroom",
                        size.bears() == 0 ? "" : Words.format("%+.0f%%", Math.floor(100 * (size.bears() - 1))));
    }
}
