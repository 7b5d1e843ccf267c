package dev.skua.experiment.result;

import java.util.List;
import java.util.Optional;

/** The results of one cell of a sweep. */
public record Cell(List<Result> results) {
    public static List<Result> resultsOf(List<Cell> cells) {
        return cells.stream().flatMap(cell -> cell.results.stream()).toList();
    }

    public Optional<Result> find(EngineKind engine) {
        return results.stream().filter(result -> result.engine() == engine).findFirst();
    }

    public Optional<Interval> mean(EngineKind engine) {
        return find(engine).flatMap(Result::mean);
    }
}
