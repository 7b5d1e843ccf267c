package dev.skua.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** One line per result and one column per field, named by its path in the JSON. Lists other than the clusters and the limits, such as distributions, are left out. */
final class Csv {
    private static final Set<String> LISTS = Set.of("clusters", "limits");

    private Csv() {}

    static void write(List<ObjectNode> rows, PrintWriter out) {
        List<Map<String, String>> flat = rows.stream()
                .map(row -> flatten("", row, new LinkedHashMap<>()))
                .toList();
        Set<String> columns = new LinkedHashSet<>();
        flat.forEach(row -> columns.addAll(row.keySet()));
        StringWriter text = new StringWriter();
        try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(text)) {
            if (!columns.isEmpty()) {
                csv.writeRecord(columns);
            }
            flat.forEach(row -> csv.writeRecord(
                    columns.stream().map(column -> row.getOrDefault(column, "")).toList()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out.print(text);
    }

    /** A spreadsheet would run a name that begins like a formula, unless an apostrophe comes first. */
    private static String asText(String text) {
        return text.matches("(?s)[-=+@\\t\\r].*") ? "'" + text : text;
    }

    private static Map<String, String> flatten(String prefix, JsonNode node, Map<String, String> cells) {
        for (Map.Entry<String, JsonNode> field : node.properties()) {
            JsonNode value = field.getValue();
            if (LISTS.contains(field.getKey()) && value.isArray()) {
                IntStream.range(0, value.size())
                        .forEach(i -> flatten(prefix + field.getKey() + "." + i + ".", value.get(i), cells));
            } else if (value.isObject()) {
                flatten(prefix + field.getKey() + ".", value, cells);
            } else if (value.isValueNode()) {
                cells.put(
                        prefix + field.getKey(),
                        value.isNull() ? "" : value.isString() ? asText(value.asString()) : value.asString());
            }
        }
        return cells;
    }
}
