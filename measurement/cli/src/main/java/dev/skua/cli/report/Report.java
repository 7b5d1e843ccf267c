package dev.skua.cli.report;

import dev.skua.cli.output.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One HTML file that needs no network. What users wrote reaches it only as JSON, which the page shows as text. */
public final class Report {
    private static final String ECHARTS = "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

    /** A page with more is too slow to be of use. The folder's tables have them all. */
    private static final int MOST_CELLS = 5000;

    private Report() {}

    public static String html(
            List<List<ObjectNode>> allCells,
            Set<String> shown,
            List<String> commands,
            Set<JsonNode> hosts,
            Map<String, String> gantts,
            List<String> warnings)
            throws IOException {
        List<List<ObjectNode>> cells = allCells.subList(0, Math.min(MOST_CELLS, allCells.size()));
        List<ObjectNode> rows = cells.stream().flatMap(List::stream).toList();
        Labels labels = new Labels(rows, shown);
        List<String> summary = new ArrayList<>(Conclusions.of(cells, labels));
        warnings.forEach(warning -> summary.add("Incomplete: " + warning + "."));
        if (cells.size() < allCells.size()) {
            summary.add("This page shows the first " + MOST_CELLS + " of " + allCells.size()
                    + " cells; results.csv has them all.");
        }
        List<ObjectNode> labelled = rows.stream()
                .map(row -> row.deepCopy()
                        .put("policy", labels.policy(row))
                        .put("source", Labels.source(row))
                        .put("conditions", labels.conditions(row))
                        .put("besidesLoad", labels.conditions(row, "load", "repeat", "seed"))
                        .put(
                                "besidesWorkers",
                                labels.conditions(row, "workers", "task", "mean-service", "repeat", "seed")))
                .toList();
        String data = Json.MAPPER.writeValueAsString(new TreeMap<>(Map.of(
                "summary",
                summary,
                "rows",
                labelled,
                "commands",
                commands,
                "hosts",
                hosts,
                "gantts",
                gantts,
                "version",
                Json.VERSION)));
        // The data goes in last, so that nothing in it can be taken for a placeholder.
        return resource("report.html")
                .replace("/*SCRIPTS*/", resource(ECHARTS) + "\n" + resource("report.js"))
                .replace("/*DATA*/", data.replace("<", "\\u003c"));
    }

    private static String resource(String name) throws IOException {
        try (InputStream stream = Objects.requireNonNull(Report.class.getResourceAsStream(name), name)) {
            return new String(stream.readAllBytes(), StandardCharsets.UTF_8);
        }
    }
}
