package dev.skua.workloads.tables;

import dev.skua.workloads.files.Decoding;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.json.JsonMapper;

/** One JSON object on each line. A nested field is named by its path, and arrays are left out. */
public final class JsonLines {
    /** The name of the column with the text before the object, such as a console's stamp. */
    public static final String PREFIX = "(prefix)";

    private static final JsonMapper MAPPER = new JsonMapper();

    private JsonLines() {}

    /** Empty unless half the first lines are objects and nothing else. */
    public static Optional<Table> of(Head head) {
        Function<String, @Nullable Map<String, String>> fields = line -> line.startsWith("{") ? fields(line) : null;
        List<String> first = head.firstLines();
        long objects = first.stream().map(fields).filter(Objects::nonNull).count();
        return objects >= (head.isFormatGiven() ? 1 : Math.max(2, first.size() / 2))
                ? Optional.of(table(head, fields))
                : Optional.empty();
    }

    static Table afterPrefixes(Head head) {
        return table(head, JsonLines::fields);
    }

    private static Table table(Head head, Function<String, @Nullable Map<String, String>> parse) {
        List<String> names = head.lines.stream()
                .map(parse)
                .filter(Objects::nonNull)
                .flatMap(fields -> fields.keySet().stream())
                .distinct()
                .toList();
        return Table.ofLines(head, names, line -> {
            Map<String, String> fields = parse.apply(line);
            return fields == null
                    ? null
                    : Table.view(names.size(), column -> fields.getOrDefault(names.get(column), ""));
        });
    }

    /** Numbers keep their digits as written. */
    static @Nullable Map<String, String> fields(String line) {
        int start = line.endsWith("}") ? line.indexOf('{') : -1;
        if (start < 0) {
            return null;
        }
        Map<String, String> fields = new LinkedHashMap<>();
        if (start > 0) {
            fields.put(PREFIX, line.substring(0, start));
        }
        try (JsonParser json = MAPPER.createParser(line.substring(start))) {
            json.nextToken();
            flatten("", json, fields);
            return json.nextToken() == null ? fields : null;
        } catch (JacksonException notJson) {
            return null;
        }
    }

    private static void flatten(String prefix, JsonParser json, Map<String, String> fields) {
        for (String name = json.nextName(); name != null; name = json.nextName()) {
            JsonToken value = json.nextToken();
            if (value == JsonToken.START_OBJECT) {
                flatten(prefix + name + ".", json, fields);
            } else if (value == JsonToken.START_ARRAY) {
                json.skipChildren();
            } else if (value != JsonToken.VALUE_NULL) {
                fields.put(prefix + name, Decoding.trim(json.getString()));
            }
        }
    }
}
