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

/**
 * Writes CSV with one line per result and one column per field. A column is named by the field's path in the JSON, such
 * as {@code response.mean}. Lists, such as distributions, are left out, except for the clusters and the limits.
 */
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

    /** Puts an apostrophe before text that begins like a formula, so that a spreadsheet does not evaluate it. */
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
