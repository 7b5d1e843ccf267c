package dev.skua.cli.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.skua.experiment.Words;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.Records;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.Settings;
import java.io.PrintWriter;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The stored form of a result: its own fields, and then those of each of its figures. */
public final class Json {
    /** Raised only when a reader of the old form would misread the new. */
    public static final int FORMAT = 1;

    public static final String VERSION =
            Objects.requireNonNullElse(Json.class.getPackage().getImplementationVersion(), "unpackaged");
    public static final JsonMapper MAPPER = JsonMapper.builder()
            .changeDefaultPropertyInclusion(include -> include.withValueInclusion(JsonInclude.Include.NON_NULL))
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();

    private record Head(
            int format,
            String version,
            String engine,
            Map<String, @Nullable Object> scenario,
            String verdict,
            @Nullable String reason,
            @Nullable Estimate response) {}

    private Json() {}

    public static ObjectNode of(Result result) {
        ObjectNode row = MAPPER.valueToTree(new Head(
                FORMAT,
                VERSION,
                Words.of(result.engine()),
                result.scenario().values(),
                Words.of(result.verdict()),
                result.reason(),
                result.response()));
        result.figures().forEach(part -> row.setAll(MAPPER.<ObjectNode>valueToTree(part)));
        return row;
    }

    /** Reads a result back; throws what {@link #read} does. */
    public static Result toResult(JsonNode row) {
        Head head = read(row, Head.class);
        return new Result(
                constant(EngineKind.class, head.engine),
                new Settings(head.scenario),
                constant(Verdict.class, head.verdict),
                head.reason,
                head.response,
                Figures.KINDS.stream()
                        .filter(kind -> Arrays.stream(kind.getRecordComponents())
                                .map(Json::field)
                                .anyMatch(row::has))
                        .<Figures>map(kind -> read(row, kind))
                        .toList());
    }

    private static <T extends Enum<T>> T constant(Class<T> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private static String field(RecordComponent part) {
        JsonProperty renamed = part.getAccessor().getAnnotation(JsonProperty.class);
        return renamed == null ? part.getName() : renamed.value();
    }

    /** Throws a {@link JacksonException} or an {@link IllegalArgumentException} if a field is missing or of another type. */
    public static <T> T read(JsonNode json, Class<T> type) {
        T value = MAPPER.treeToValue(json, type);
        requireWhole(value);
        return value;
    }

    private static void requireWhole(@Nullable Object value) {
        if (value == null) {
            throw new IllegalArgumentException("a field is missing");
        } else if (value instanceof List<?> items) {
            items.forEach(Json::requireWhole);
        } else if (value instanceof Record record) {
            for (RecordComponent part : record.getClass().getRecordComponents()) {
                Object inner = Records.read(record, part);
                if (inner != null || !part.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                    requireWhole(inner);
                }
            }
        }
    }

    /** The keys that were set, in alphabetical order. */
    public static ObjectNode given(Scenario scenario) {
        return MAPPER.valueToTree(Settings.given(scenario).values());
    }

    /** An array with one result on each line. */
    static void write(List<ObjectNode> rows, PrintWriter out) {
        out.print(rows.stream().map(MAPPER::writeValueAsString).collect(Collectors.joining(",\n", "[\n", "\n]\n")));
    }
}
