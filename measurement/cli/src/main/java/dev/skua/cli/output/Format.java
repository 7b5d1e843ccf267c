package dev.skua.cli.output;

import dev.skua.experiment.result.Cell;
import java.io.PrintWriter;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.node.ObjectNode;

/** The values of {@code --format}. */
public enum Format {
    TABLE,
    CSV,
    JSON;

    /**
     * Writes results.
     *
     * @param given the keys that the user set, which are those that a table mentions
     * @param details whether a table is to have every figure of live results
     */
    public void write(List<Cell> cells, Set<String> given, boolean details, PrintWriter out) {
        if (this == TABLE) {
            Tables.write(cells, given, details, out);
        } else {
            writeTrees(Cell.resultsOf(cells).stream().map(Json::of).toList(), out);
        }
        out.flush();
    }

    /** Writes arbitrary JSON objects, which need not be results. Meant for {@link #CSV} and {@link #JSON} only. */
    public void writeTrees(List<ObjectNode> rows, PrintWriter out) {
        if (this == CSV) {
            Csv.write(rows, out);
        } else {
            Json.write(rows, out);
        }
    }
}
