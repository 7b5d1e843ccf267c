package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.BadRowException;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * What OTLP, Zipkin and Jaeger have in common. A file is one JSON document or several. It is streamed down to the objects
 * that hold spans, so only one of those is in memory at a time. The jobs are the spans of kind server; if there are none, they
 * are the spans with no parent.
 */
final class Spans {
    private static final JsonMapper MAPPER = JsonMapper.builder()
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
            .build();

    /** The fields under which exporters and query APIs put their lists. */
    private static final Set<String> WRAPPERS =
            Set.of("data", "result", "trace", "resourceSpans", "resource_spans", "batches", "hits", "_source");

    private static final List<String> NAMES = List.of("start", "duration", "kind", "service", "name");
    private static final int KIND = 2;
    private static final String ROOT = "root";

    /**
     * @param kind in lower case; empty if it is not stated
     * @param tags gives the value of an attribute, or an empty text
     */
    record Span(
            String start,
            String duration,
            String kind,
            boolean isRoot,
            String service,
            String name,
            UnaryOperator<String> tags) {
        /** A root span is of the kind "root" unless it states one that faces another service. */
        String kindOrRoot() {
            return isRoot && (kind.isEmpty() || kind.equals("internal")) ? ROOT : kind;
        }
    }

    private Spans() {}

    /** Whether the file is JSON, and its head has all these keys. */
    static boolean hasKeys(Head head, String... keys) {
        return head.lines.get(0).matches("(?s)[{\\[].*")
                && !head.hasTableOptions()
                && (head.isFormatGiven()
                        || Stream.of(keys)
                                .allMatch(key -> Pattern.compile("(?<!\\\\)\"(" + key + ")\"\\s*:")
                                        .matcher(head.text)
                                        .find()));
    }

    /** The function gives the spans of one object. Empty if the head shows that the keys belong to something else. */
    static Optional<Description> describe(Head head, String name, Unit unit, Function<JsonNode, Stream<Span>> spans) {
        String where = Objects.requireNonNullElse(head.options.where(), "").split("=", 2)[0];
        List<String> names = Stream.concat(NAMES.stream(), Stream.of(where).filter(tag -> !tag.isEmpty()))
                .distinct()
                .toList();
        Table table = new Table(
                new Sheet(names, List.of()),
                null,
                (text, sink) -> parse(
                        text,
                        sink,
                        (line, object) -> spans.apply(object)
                                .forEach(span -> sink.row(
                                        line,
                                        List.of(
                                                span.start,
                                                span.duration,
                                                span.kindOrRoot(),
                                                span.service,
                                                span.name,
                                                span.tags.apply(where))))));
        if (!head.isFormatGiven() && !mayHaveSpans(head, table, unit)) {
            return Optional.empty();
        }
        Description file = new Description(name + " spans", table)
                .time(0, Description.Stamp.START)
                .unit(0, unit)
                .size(1, unit)
                .service(NAMES.indexOf("service"))
                .skip(Skip.OTHER_SPAN, KIND, "(?!(server|" + ROOT + ")$).*", Description.Unless.CHOSEN)
                .skip(Skip.ROOT_SPAN, KIND, ROOT, Description.Unless.CHOSEN_OR_ALONE)
                .note(TraceNote.Plain.MAY_BE_SAMPLED);
        file.spansServices = true;
        return Optional.of(file);
    }

    /** The head may end within the first object, and then shows nothing. */
    private static boolean mayHaveSpans(Head head, Table table, Unit unit) {
        List<String> starts = new ArrayList<>();
        boolean isWhole = true;
        try {
            Table.forEachRow(
                    table.parser(), new BufferedReader(new StringReader(head.text)), row -> starts.add(row.get(0)));
        } catch (BadRowException cut) {
            isWhole = false;
        }
        return starts.isEmpty()
                ? !isWhole
                : starts.stream()
                        .anyMatch(start -> start.matches("\\d{1,20}")
                                && Unit.ofEpochTime(Double.parseDouble(start)).orElse(unit) == unit);
    }

    private static void parse(BufferedReader text, Table.Sink sink, BiConsumer<Long, JsonNode> action)
            throws IOException {
        JsonParser json = MAPPER.createParser(text);
        long documents = 0;
        try {
            for (; json.nextToken() != null; documents++) {
                walk(json, action);
            }
        } catch (JacksonException e) {
            if (e.getCause() instanceof IOException unreadable) {
                throw unreadable;
            }
            TokenStreamLocation place = e.getLocation();
            long line = place == null ? 1 : Math.max(1, place.getLineNr());
            // An exporter may be writing its last line.
            StringWriter rest = new StringWriter();
            json.releaseBuffered(rest);
            if (documents == 0 || !rest.toString().isBlank() || text.read() >= 0) {
                throw new BadRowException(
                        line,
                        "not valid JSON ("
                                + e.getOriginalMessage().lines().findFirst().orElse("") + ")");
            }
            sink.skip(line, Skip.OTHER_LAYOUT);
        }
    }

    private static void walk(JsonParser json, BiConsumer<Long, JsonNode> action) {
        if (json.currentToken() == JsonToken.START_ARRAY) {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                walk(json, action);
            }
        } else if (json.currentToken() == JsonToken.START_OBJECT) {
            long line = json.currentTokenLocation().getLineNr();
            ObjectNode object = MAPPER.createObjectNode();
            for (String name = json.nextName(); name != null; name = json.nextName()) {
                json.nextToken();
                if (WRAPPERS.contains(name)) {
                    walk(json, action);
                } else {
                    object.set(name, MAPPER.readTree(json));
                }
            }
            action.accept(line, object);
        }
    }

    /** The first of these fields that has a plain value, or an empty text. */
    static String text(JsonNode object, String... names) {
        return Stream.of(names)
                .map(object::path)
                .filter(value -> value.isValueNode() && !value.isNull())
                .map(JsonNode::asString)
                .findFirst()
                .orElse("");
    }

    /** The items of those of these fields that are lists. */
    static Stream<JsonNode> items(JsonNode object, String... names) {
        return Stream.of(names).map(object::path).filter(JsonNode::isArray).flatMap(JsonNode::valueStream);
    }

    /** The item with this key in a list of keys and values. */
    static Optional<JsonNode> entry(JsonNode object, String list, String key) {
        return items(object, list).filter(item -> text(item, "key").equals(key)).findFirst();
    }
}
