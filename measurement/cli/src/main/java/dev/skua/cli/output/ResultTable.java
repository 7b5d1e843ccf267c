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
        shown.add("policy");
        if (!given.contains("cluster")) {
            shown.add("load");
        }
        if (given.contains("probe-budget")) {
            shown.addAll(List.of("probe-rate", "push-rate"));
        }
        if (uses(Simulator.NAME) || uses(LiveEngine.NAME)) {
            shown.add("workers");
        }
        if (uses(LiveEngine.NAME)) {
            shown.addAll(List.of("task", "mean-service"));
        }
        for (String key : cells.get(0).get(0).path("scenario").propertyNames()) {
            List<String> values = cells.stream()
                    .flatMap(List::stream)
                    .map(row -> setting(row, key))
                    .distinct()
                    .toList();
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

    private static String setting(ObjectNode row, String key) {
        JsonNode value = row.path("scenario").path(key);
        if (value.isArray()) {
            return value.valueStream()
                    .map(cluster -> cluster.path("name").asString()
                            + (cluster.has("pick") ? " picks " + cluster.path("pick") : ""))
                    .collect(Collectors.joining(", "));
        }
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
                cell.forEach(this::list);
            }
        }
        grid.write(out);
        List<ObjectNode> rows = cells.stream().flatMap(List::stream).toList();
        for (String remark : List.of("approximation", "quantilesOmitted")) {
            rows.stream()
                    .filter(row -> row.has(remark))
                    .map(row -> row.path(remark).asString())
                    .distinct()
                    .forEach(text -> out.println(
                            (remark.equals("approximation") ? "Predicted with " : "No quantiles: ") + text + "."));
        }
        rows.stream().filter(row -> row.has("trajectory")).forEach(row -> writeTrajectory(row, out));
        if (!notes.isEmpty()) {
            out.println();
            notes.forEach((note, number) -> out.println("[" + number + "] " + note));
        }
    }

    /** Every tenth point; JSON has them all. */
    private void writeTrajectory(ObjectNode row, PrintWriter out) {
        out.println();
        out.println("Course of the average worker"
                + varying.stream()
                        .map(key -> ", " + key + " " + setting(row, key))
                        .collect(Collectors.joining()));
        Grid course = new Grid();
        JsonNode points = row.path("trajectory");
        for (int point = 0; point < points.size(); point += 10) {
            course.row();
            points.get(point).forEachEntry((name, value) -> course.put(name, figure(value)));
        }
        course.write(out);
    }

    private void startRow(ObjectNode row) {
        grid.row().put("rank", row.path("rank").asString(""));
        varying.forEach(key -> grid.put(key, setting(row, key)));
    }

    private void list(ObjectNode row) {
        startRow(row);
        grid.put("engine", row.path("engine").asString());
        grid.put("mean", figure(row.at("/response/mean"))).put("+/-", figure(row.at("/response/halfWidth")));
        for (String quantile : List.of("p50", "p99", "p999")) {
            grid.put(quantile, figure(row.path("response").path(quantile)));
        }
        grid.put("probes", figure(row.path("probes")))
                .put("dropped", figure(row.path("dropShare")))
                .put("99% idle at", figure(row.path("nearlyIdleTime")))
                .put("drained at", figure(row.at("/drainTime/mean")))
                .put("pull wins from", figure(row.path("pullOvertakesPushAt")))
                .put("verdict", verdict(List.of(row)));
    }

    private void compare(List<ObjectNode> cell) {
        JsonNode live = find(cell, LiveEngine.NAME).path("response");
        JsonNode simulated = find(cell, Simulator.NAME).at("/response/mean");
        JsonNode predicted = find(cell, Predictor.MEAN_FIELD).at("/response/mean");
        startRow(cell.get(0));
        grid.put("live", figure(live.path("mean")))
                .put("+/-", figure(live.path("halfWidth")))
                .put("p99", figure(live.path("p99")))
                .put("simulated", figure(simulated))
                .put("mean-field", figure(predicted))
                .put("vs sim", gap(live.path("mean"), simulated))
                .put("vs field", gap(live.path("mean"), predicted))
                .put(
                        "verdict",
                        verdict(cell.stream()
                                .filter(row -> !Set.of(Predictor.REFINED, Predictor.EXACT)
                                        .contains(row.path("engine").asString()))
                                .toList()));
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
