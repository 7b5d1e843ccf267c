package dev.skua.cli.output;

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
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Results for a person to read: one line per result, or per cell when live streams stand beside the other engines. */
final class ResultTable {
    private final List<List<ObjectNode>> cells;
    private final List<ObjectNode> rows;
    private final List<String> varying = new ArrayList<>();
    private final List<String> constant = new ArrayList<>();

    /** The reasons for verdicts, numbered in the order of their first use. */
    private final Map<String, Integer> notes = new LinkedHashMap<>();

    ResultTable(List<List<ObjectNode>> cells, Set<String> given) {
        this.cells = cells;
        rows = cells.stream().flatMap(List::stream).toList();
        Set<String> shown = new HashSet<>(given);
        shown.addAll(List.of("policy", "application", "work", "latency", given.contains("cluster") ? "" : "load"));
        shown.addAll(given.contains("probe-budget") ? List.of("probe-rate", "push-rate") : List.of());
        shown.addAll(uses(Simulator.NAME) ? List.of("workers") : List.of());
        shown.addAll(uses(LiveEngine.NAME) ? List.of("workers", "task", "mean-service") : List.of());
        for (String key : rows.stream()
                .flatMap(row -> row.path("scenario").propertyNames().stream())
                .distinct()
                .filter(shown::contains)
                .toList()) {
            List<String> values = rows.stream()
                    .map(row -> Figures.setting(row, key))
                    .distinct()
                    .toList();
            if (values.size() > 1) {
                varying.add(key);
            } else if (!values.get(0).isEmpty()) {
                constant.add(key + " " + values.get(0));
            }
        }
        if (rows.stream()
                        .map(row -> Figures.setting(row, "host"))
                        .filter(name -> !name.isEmpty())
                        .distinct()
                        .count()
                > 1) {
            varying.add("host");
        }
    }

    private boolean uses(String engine) {
        return !Json.find(rows, engine).isMissingNode();
    }

    void write(PrintWriter out) {
        Grid streams = new Grid();
        Grid makespans = new Grid();
        Grid gaps = new Grid();
        for (List<ObjectNode> cell : cells) {
            JsonNode live = Json.find(cell, LiveEngine.NAME);
            if (cell.stream().anyMatch(row -> row.path("scenario").has("latency"))) {
                cell.forEach(row -> makespan(start(makespans, row), row));
            } else if (!live.isMissingNode() && cell.size() > 1) {
                compare(start(streams, live), cell);
            } else {
                cell.forEach(row -> list(start(streams, row), row));
            }
            if (live.has("gap")) {
                gap(start(gaps, live), live.path("gap"));
            }
        }
        section(
                out,
                "Response time, in mean service times; +/- is the 95% interval of the mean.\n"
                        + String.join(", ", constant),
                streams);
        section(
                out,
                "Makespan, in units of work; +/- is the 95% interval of the mean.\n" + String.join(", ", constant),
                makespans);
        section(out, "The live mean less the mean field, split up:", gaps);
        rows.stream().filter(row -> row.has("trajectory")).forEach(row -> trajectory(out, row));
        rows.stream().flatMap(ResultTable::remarks).distinct().forEach(out::println);
        notes.forEach((note, number) -> out.println("[" + number + "] " + note));
    }

    private static void section(PrintWriter out, String heading, Grid grid) {
        if (!grid.isEmpty()) {
            heading.lines().forEach(out::println);
            out.println();
            grid.write(out);
            out.println();
        }
    }

    private static Stream<String> remarks(JsonNode row) {
        List<String> remarks = new ArrayList<>();
        new TreeMap<>(Map.of(
                        "approximation",
                        "Predicted with ",
                        "quantilesOmitted",
                        "No quantiles: ",
                        "unpinned",
                        "The workers ran unpinned: "))
                .forEach((field, opening) ->
                        row.optional(field).ifPresent(text -> remarks.add(opening + text.asString() + ".")));
        if (row.at("/trace/sizes").asString("").equals("service")) {
            remarks.add(
                    "Only the trace's times were used; sizes come from the service law. To use a column, name it with --trace-size.");
        } else if (row.has("unitNanos")) {
            remarks.add(
                    "Live steals take what they take on this host; latency, clusters and victims apply to the simulation alone.");
        }
        return remarks.stream();
    }

    private Grid start(Grid grid, JsonNode row) {
        grid.row().put("rank", row.path("rank").asString(""));
        varying.forEach(key -> grid.put(key, Figures.setting(row, key)));
        return grid;
    }

    /** Each column is a heading and a path. */
    private static void figures(Grid grid, JsonNode row, String... columns) {
        for (int i = 0; i < columns.length; i += 2) {
            grid.put(columns[i], Figures.plain(row.at(columns[i + 1])));
        }
    }

    private void list(Grid grid, ObjectNode row) {
        grid.put("engine", row.path("engine").asString());
        figures(
                grid,
                row,
                "mean",
                "/response/mean",
                "+/-",
                "/response/halfWidth",
                "p50",
                "/response/p50",
                "p99",
                "/response/p99",
                "p999",
                "/response/p999");
        quiet(grid, row);
        figures(
                grid,
                row,
                "ideal queue",
                "/centralQueue/mean",
                "probes",
                "/probes",
                "dropped",
                "/dropShare",
                "99% idle at",
                "/nearlyIdleTime",
                "drained at",
                "/drainTime/mean",
                "pull wins from",
                "/pullOvertakesPushAt");
        grid.put("verdict", verdict(List.of(row)));
    }

    /** The quiet figure wherever it differs from the raw one, and the simulation of the same jobs. */
    private static void quiet(Grid grid, JsonNode live) {
        String quiet = Figures.plain(live.at("/quietResponse/mean"));
        boolean differs = !quiet.equals(Figures.plain(live.at("/response/mean")));
        grid.put("quiet", differs ? quiet : "")
                .put("kept", differs ? Figures.percent(live.at("/quietResponse/kept")) : "");
        grid.put("twin", Figures.plain(live.at("/twin/mean")))
                .put("quiet vs twin", Figures.gap(live.at("/quietResponse/mean"), live.at("/twin/quietMean")));
    }

    private void compare(Grid grid, List<ObjectNode> cell) {
        JsonNode live = Json.find(cell, LiveEngine.NAME);
        JsonNode simulated = Json.find(cell, Simulator.NAME);
        JsonNode predicted = Json.find(cell, Predictor.MEAN_FIELD);
        figures(grid, live, "live", "/response/mean", "+/-", "/response/halfWidth", "p99", "/response/p99");
        figures(grid, simulated, "simulated", "/response/mean");
        figures(grid, predicted, "mean-field", "/response/mean");
        grid.put("vs sim", Figures.gap(live.at("/response/mean"), simulated.at("/response/mean")));
        grid.put("vs field", Figures.gap(live.at("/response/mean"), predicted.at("/response/mean")));
        quiet(grid, live);
        figures(grid, live, "ideal queue", "/centralQueue/mean");
        grid.put("verdict", verdict(List.of(predicted, simulated, live)));
    }

    private static void gap(Grid grid, JsonNode gap) {
        grid.put("gap", Figures.signed(gap.path("total")))
                .put("= finite size", Figures.signed(gap.path("finiteSize")))
                .put("+ sampling", Figures.signed(gap.path("sampling")))
                .put("+ runtime", Figures.signed(gap.path("runtimeOverhead")))
                .put("+ host stalls", Figures.signed(gap.path("hostStalls")));
    }

    private void makespan(Grid grid, ObjectNode row) {
        grid.put("engine", row.path("engine").asString());
        figures(
                grid,
                row,
                "mean",
                "/makespan/mean",
                "+/-",
                "/makespan/halfWidth",
                "q1",
                "/makespan/q1",
                "q3",
                "/makespan/q3",
                "work/workers",
                "/workOverWorkers",
                "critical path",
                "/criticalPath",
                "fit",
                "/fit",
                "bound",
                "/bound",
                "overhead ratio",
                "/overheadRatio/median",
                "requests",
                "/requests/mean",
                "start-up",
                "/startUp/mean",
                "latency limit",
                "/limits/latency");
        grid.put("worker limit", row.at("/limits/workers").asString(""));
        grid.put("latency limit by fit", row.has("limits") ? Figures.plain(row.at("/fitLimits/latency")) : "");
        grid.put("verdict", verdict(List.of(row)));
    }

    /** Every tenth point; JSON has them all. */
    private void trajectory(PrintWriter out, ObjectNode row) {
        Grid course = new Grid();
        JsonNode points = row.path("trajectory");
        for (int point = 0; point < points.size(); point += 10) {
            figures(course.row(), points.get(point), "time", "/time", "jobs", "/jobs", "utilisation", "/utilisation");
        }
        section(
                out,
                "Course of the average worker"
                        + varying.stream()
                                .map(key -> ", " + key + " " + Figures.setting(row, key))
                                .collect(Collectors.joining()),
                course);
    }

    /** Each verdict other than ok, with a mark for its reason. */
    private String verdict(List<JsonNode> results) {
        Map<String, String> marks = new LinkedHashMap<>();
        for (JsonNode row : results) {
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
}
