package dev.skua.cli.output;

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
     * @param cells the results of each cell
     * @param given the keys that the user set, which are those that a table mentions
     */
    public void write(List<List<ObjectNode>> cells, Set<String> given, PrintWriter out) {
        List<ObjectNode> rows = cells.stream().flatMap(List::stream).toList();
        switch (this) {
            case TABLE -> new ResultTable(cells, given).write(out);
            case CSV -> Csv.write(rows, out);
            case JSON -> Json.write(rows, out);
        }
        out.flush();
    }
}
