package dev.skua.cli.output;

import dev.skua.experiment.Words;
import dev.skua.experiment.analysis.Variation;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.LiveDoubt;
import dev.skua.experiment.result.Cell;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Interval;
import dev.skua.experiment.result.LiveFigures;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The main table of a live sweep, with a row for each cell. If it would be wider than the page, the rows are numbered
 * and their settings are listed above it.
 */
final class LiveTable {
    private final List<Cell> cells;
    private final Variation variation;
    private final Page page;
    private final List<Result> noisy;
    private final boolean hasTheory;

    LiveTable(List<Cell> cells, Variation variation, Page page) {
        this.cells = cells;
        this.variation = variation;
        this.page = page;
        noisy = cells.stream()
                .map(LiveTable::live)
                .filter(live -> live.verdict() == Verdict.NOISY)
                .toList();
        hasTheory = cells.stream().anyMatch(cell -> cell.results().size() > 1);
    }

    static Result live(Cell cell) {
        return cell.find(EngineKind.LIVE).orElseThrow();
    }

    void write() {
        String title = "Mean response time, in mean service times and in real time; +/- is the 95% interval."
                + (hasTheory
                        ? "\nThe mean field is the theory for infinitely many workers; the gap is how far live is above it."
                        : "");
        List<String> heading = new ArrayList<>(Tables.heading(title, variation));
        Grid grid = new Grid();
        cells.forEach(cell -> fill(Tables.start(grid, live(cell), variation), cell));
        if (grid.width() <= Page.WIDTH) {
            page.section(heading, grid);
            return;
        }
        Grid narrow = new Grid();
        for (int index = 0; index < cells.size(); index++) {
            Result live = live(cells.get(index));
            heading.add("cell " + (index + 1) + ": " + Variation.describe(live.scenario(), variation.varying())
                    + live.hostName()
                            .filter(name -> variation.hasSeveralHosts())
                            .map(name -> " on " + name)
                            .orElse(""));
            fill(narrow.row().put("cell", String.valueOf(index + 1)), cells.get(index));
        }
        page.section(heading, narrow);
    }

    private void fill(Grid grid, Cell cell) {
        Result live = live(cell);
        Optional<Estimate> response = Optional.ofNullable(live.response());
        Optional<Double> mean = live.mean().map(Interval::mean).or(() -> response.map(Estimate::mean));
        grid.put("live", mean).put("+/-", live.mean().map(Interval::halfWidth)).put("real", real(live, mean));

        if (hasTheory) {
            Optional<Double> field = cell.mean(EngineKind.MEAN_FIELD).map(Interval::mean);
            grid.put("simulated", cell.mean(EngineKind.SIMULATION).map(Interval::mean))
                    .put("mean field", field)
                    .put("gap", live.verdict() == Verdict.NOISY ? "" : Grid.gap(mean, field));
        } else {
            grid.put("p99", response.map(Estimate::p99))
                    .put("real p99", real(live, response.map(Estimate::p99)))
                    .put(
                            "ideal queue",
                            live.find(LiveFigures.Ideal.class)
                                    .map(ideal -> ideal.centralQueue().mean()));
        }
        grid.put("verdict", verdict(cell, live));
    }

    private static String real(Result live, Optional<Double> time) {
        return live.scenario()
                .duration(Keys.MEAN_SERVICE)
                .flatMap(unit -> time.map(units -> Words.seconds(units * unit.toNanos() / 1e9)))
                .orElse("");
    }

    /** Whether the live result's reason already covers the other result's, so that one note is enough. */
    private static boolean isSaidBy(Result live, Result other) {
        Doubt own = live.doubt();
        Doubt theirs = other.doubt();
        return own != null
                && theirs != null
                && (own.is(LiveDoubt.NoLongRun.class)
                        ? other.engine() == EngineKind.SIMULATION
                        : own.code().equals(theirs.code()));
    }

    /**
     * The text of the verdict column: the live result's verdict, with marks that refer to notes. All noisy cells share
     * one note. The doubts about this cell's simulation and mean field go together in a further note.
     */
    private String verdict(Cell cell, Result live) {
        String own = live.verdict() == Verdict.NOISY && noisy.size() > 1
                ? "noisy "
                        + page.note("The host disturbed " + noisy.size()
                                + " cells; --details has the cause of each. In the first, "
                                + noisy.get(0).reason())
                : page.verdict(List.of(live));
        List<String> others = Stream.of(EngineKind.SIMULATION, EngineKind.MEAN_FIELD)
                .flatMap(engine -> cell.find(engine).stream())
                .filter(result -> result.doubt() != null && !isSaidBy(live, result))
                .map(result ->
                        "the " + result.engine() + " result is " + Words.of(result.verdict()) + ": " + result.reason())
                .toList();
        return others.isEmpty() ? own : own + (own.endsWith("]") ? "" : " ") + page.note(String.join("; ", others));
    }
}
