package dev.skua.workloads.files;

import dev.skua.workloads.TraceNote;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Reads one JSON object from each line. A nested field is named by its path. Lines that lack the time or the size are of other events. */
final class JsonLinesReader {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    private JsonLinesReader() {}

    static boolean recognises(Reading reading) {
        List<String> lines = reading.lines();
        return lines.stream().filter(line -> fields(line).isPresent()).count() >= Math.max(2, lines.size() / 2);
    }

    private static Optional<Map<String, String>> fields(String line) {
        try {
            return line.startsWith("{")
                    ? Optional.of(flatten("", MAPPER.readTree(line), new LinkedHashMap<>()))
                    : Optional.empty();
        } catch (JacksonException notJson) {
            return Optional.empty();
        }
    }

    private static Map<String, String> flatten(String prefix, JsonNode object, Map<String, String> fields) {
        for (Map.Entry<String, JsonNode> field : object.properties()) {
            JsonNode value = field.getValue();
            if (value.isObject()) {
                flatten(prefix + field.getKey() + ".", value, fields);
            } else if (value.isValueNode() && !value.isNull()) {
                fields.put(prefix + field.getKey(), Decoding.trim(value.asString()));
            }
        }
        return fields;
    }

    static Jobs read(BufferedReader text, Reading reading) throws IOException {
        List<Map<String, String>> head = reading.head()
                .lines()
                .flatMap(line -> fields(Decoding.trim(line)).stream())
                .toList();
        List<String> names = head.stream()
                .flatMap(fields -> fields.keySet().stream())
                .distinct()
                .toList();
        Function<Map<String, String>, List<String>> row = fields ->
                names.stream().map(name -> fields.getOrDefault(name, "")).toList();
        Selection selection = new Selection(
                "JSON Lines", new Sheet(names, head.stream().map(row).toList()), reading, null);
        boolean isWhole = true;
        long number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            String trimmed = Decoding.trim(line);
            Optional<Map<String, String>> fields = fields(trimmed);
            if (fields.isEmpty() && !trimmed.isEmpty() && isWhole) {
                isWhole = false;
                selection.jobs.note(new TraceNote.NoJsonObject(number));
            }
            Optional<List<String>> cells = fields.map(row).filter(selection::isComplete);
            if (cells.isPresent()) {
                selection.accept(number, cells.get());
            } else if (!trimmed.isEmpty()) {
                selection.jobs.skip();
            }
        }
        return selection.jobs;
    }
}
