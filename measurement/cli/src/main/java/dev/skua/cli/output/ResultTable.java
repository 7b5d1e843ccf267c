package dev.skua.cli.output;

import dev.skua.experiment.Words;
import dev.skua.live.LiveEngine;
import dev.skua.models.Predictor;
import dev.skua.simulator.Simulator;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.MissingNode;
import tools.jackson.databind.node.ObjectNode;

/** Results for a person to read: one line per result, or per cell when live runs stand beside the other engines. */
final class ResultTable {
    private final List<List<ObjectNode>> cells;
    private final List<String> varying = new ArrayList<>();
    private final List<String> constant = new ArrayList<>();
    private final Grid grid = new Grid();

    /** The reasons for verdicts, numbered in the order of their first use. */
    private final Map<String, Integer> notes = new LinkedHashMap<>();

    ResultTable(List<List<ObjectNode>> cells, Set<String> given) {
        this.cells = cells;
        Set<String> shown = new HashSet<>(given);
        shown.addAll(List.of("policy", "load"));
        if (uses(Simulator.NAME) || uses(LiveEngine.NAME)) {
            shown.add("workers");
        }
        if (uses(LiveEngine.NAME)) {
            shown.addAll(List.of("task", "mean-service"));
        }
        for (String key : cells.get(0).get(0).path("scenario").propertyNames()) {
            List<String> values =
                    cells.stream().map(cell -> setting(cell, key)).distinct().toList();
            if (shown.contains(key) && values.size() > 1) {
                varying.add(key);
            } else if (shown.contains(key) && !values.get(0).isEmpty()) {
                constant.add(key + " " + values.get(0));
            }
        }
    }

    private boolean uses(String engine) {
        return !find(cells.get(0), engine).isMissingNode();
    }

    private static String setting(List<ObjectNode> cell, String key) {
        JsonNode value = cell.get(0).path("scenario").path(key);
        if (value.isNumber()) {
            return value.decimalValue().stripTrailingZeros().toPlainString();
        }
        return value.isValueNode() && !value.isNull() ? value.asString() : "";
    }

    private static JsonNode find(List<ObjectNode> cell, String engine) {
        return cell.stream()
                .filter(row -> row.path("engine").asString().equals(engine))
                .map(JsonNode.class::cast)
                .findFirst()
                .orElse(MissingNode.getInstance());
    }

    void write(PrintWriter out) {
        out.println("Response time, in mean service times; +/- is the 95% interval of the mean.");
        out.println(String.join(", ", constant));
        out.println();
        boolean compared = uses(LiveEngine.NAME) && uses(Simulator.NAME);
        for (List<ObjectNode> cell : cells) {
            if (compared) {
                compare(cell);
            } else {
                cell.forEach(row -> list(cell, row));
            }
        }
        grid.write(out);
        if (!notes.isEmpty()) {
            out.println();
            notes.forEach((note, number) -> out.println("[" + number + "] " + note));
        }
    }

    private void startRow(List<ObjectNode> cell) {
        grid.row();
        varying.forEach(key -> grid.put(key, setting(cell, key)));
    }

    private void list(List<ObjectNode> cell, ObjectNode row) {
        startRow(cell);
        grid.put("engine", row.path("engine").asString());
        grid.put("mean", figure(row.at("/response/mean"))).put("+/-", figure(row.at("/response/halfWidth")));
        for (String quantile : List.of("p50", "p99", "p999")) {
            grid.put(quantile, figure(row.path("response").path(quantile)));
        }
        grid.put("verdict", verdict(List.of(row)));
    }

    private void compare(List<ObjectNode> cell) {
        JsonNode live = find(cell, LiveEngine.NAME).path("response");
        JsonNode simulated = find(cell, Simulator.NAME).at("/response/mean");
        JsonNode predicted = find(cell, Predictor.MEAN_FIELD).at("/response/mean");
        startRow(cell);
        grid.put("live", figure(live.path("mean")))
                .put("+/-", figure(live.path("halfWidth")))
                .put("p99", figure(live.path("p99")))
                .put("simulated", figure(simulated))
                .put("mean-field", figure(predicted))
                .put("vs sim", gap(live.path("mean"), simulated))
                .put("vs field", gap(live.path("mean"), predicted))
                .put("verdict", verdict(cell));
    }

    /** Each verdict other than ok, with a mark for its reason. */
    private String verdict(List<ObjectNode> rows) {
        Map<String, String> marks = new LinkedHashMap<>();
        for (ObjectNode row : rows) {
            if (row.has("reason")) {
                String note = row.path("engine").asString() + ": "
                        + row.path("reason").asString();
                notes.putIfAbsent(note, notes.size() + 1);
                marks.merge(row.path("verdict").asString(), "[" + notes.get(note) + "]", String::concat);
            }
        }
        return marks.isEmpty()
                ? "ok"
                : marks.entrySet().stream()
                        .map(mark -> mark.getKey() + " " + mark.getValue())
                        .collect(Collectors.joining(", "));
    }

    static String figure(JsonNode value) {
        return value.isNumber() ? Words.format("%.3f", value.doubleValue()) : "";
    }

    private static String gap(JsonNode value, JsonNode reference) {
        return value.isNumber() && reference.isNumber()
                ? Words.format("%+.1f%%", 100 * (value.doubleValue() / reference.doubleValue() - 1))
                : "";
    }
}
