package dev.skua.cli.output;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.skua.cli.input.Values;
import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.OutOfTime;
import dev.skua.experiment.makespan.MakespanKeys;
import dev.skua.experiment.result.EngineKind;
import dev.skua.experiment.result.Estimate;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.Records;
import dev.skua.experiment.result.Result;
import dev.skua.experiment.result.Verdict;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.Settings;
import dev.skua.planner.question.PlanKeys;
import java.io.PrintWriter;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/**
 * Converts results to and from JSON. A result is one object: the fields that every result has, followed by the fields
 * of each of its {@link Figures}.
 */
public final class Json {
    /**
     * The version of the stored format. Raise it only if a reader of the previous version would misread the new one.
     */
    public static final int FORMAT = 1;

    public static final String VERSION =
            Objects.requireNonNullElse(Json.class.getPackage().getImplementationVersion(), "unpackaged");
    public static final JsonMapper MAPPER = JsonMapper.builder()
            .changeDefaultPropertyInclusion(include -> include.withValueInclusion(JsonInclude.Include.NON_NULL))
            .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
            .build();

    /**
     * Identifies an {@link OutOfTime} doubt in a stored result that has no {@code reasonCode}: its reason begins with
     * this text.
     */
    private static final String OLD_OUT_OF_TIME = "time ran out before ";

    /** The keys whose values are lengths of time. */
    private static final List<Key<?>> TIMES = Stream.of(Scenario.STREAM, PlanKeys.DEFAULTS, MakespanKeys.DEFAULTS)
            .flatMap(kind -> kind.keys().stream())
            .filter(key -> key.type() == Duration.class)
            .toList();

    private record Head(
            int format,
            String version,
            String engine,
            Map<String, @Nullable Object> scenario,
            String verdict,
            @Nullable String reason,
            @Nullable String reasonCode,
            @Nullable Estimate response) {}

    private Json() {}

    public static ObjectNode of(Result result) {
        Doubt doubt = result.doubt();
        ObjectNode row = MAPPER.valueToTree(new Head(
                FORMAT,
                VERSION,
                Words.of(result.engine()),
                stored(result.scenario()),
                Words.of(result.verdict()),
                result.reason(),
                doubt == null || (doubt instanceof Doubt.Stored old && !old.hasStoredCode()) ? null : doubt.code(),
                result.response()));
        result.figures().forEach(part -> row.setAll(MAPPER.<ObjectNode>valueToTree(part)));
        return row;
    }

    /** Reads a result back; throws what {@link #read} does. */
    public static Result toResult(JsonNode row) {
        Head head = read(row, Head.class);
        return new Result(
                constant(EngineKind.class, head.engine),
                settings(head.scenario),
                constant(Verdict.class, head.verdict),
                doubt(head),
                head.response,
                Figures.KINDS.stream()
                        .filter(kind -> Arrays.stream(kind.getRecordComponents())
                                .map(Json::field)
                                .anyMatch(row::has))
                        .<Figures>map(kind -> read(row, kind))
                        .toList());
    }

    private static @Nullable Doubt doubt(Head head) {
        if (head.reason == null) {
            return null;
        }
        String oldCode = head.reason.startsWith(OLD_OUT_OF_TIME) ? Doubt.codeOf(OutOfTime.class) : Doubt.UNKNOWN;
        return new Doubt.Stored(
                Objects.requireNonNullElse(head.reasonCode, oldCode), head.reason, head.reasonCode != null);
    }

    /** The settings as values that a scenario file accepts. A duration becomes text with a unit. */
    public static Map<String, @Nullable Object> stored(Settings settings) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>(settings.values());
        values.replaceAll((key, value) -> value instanceof Duration time ? Words.of(time) : value);
        return values;
    }

    private static Settings settings(Map<String, @Nullable Object> stored) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>(stored);
        for (Key<?> key : TIMES) {
            if (values.get(key.name()) instanceof String text) {
                try {
                    values.put(key.name(), Values.list(key, text).get(0));
                } catch (BadInputException e) {
                    throw new IllegalArgumentException(e.getMessage(), e);
                }
            }
        }
        return new Settings(values);
    }

    private static <T extends Enum<T>> T constant(Class<T> type, String word) {
        return Enum.valueOf(type, word.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    private static String field(RecordComponent part) {
        JsonProperty renamed = part.getAccessor().getAnnotation(JsonProperty.class);
        return renamed == null ? part.getName() : renamed.value();
    }

    /**
     * Converts JSON to the type. Throws a {@link JacksonException} or an {@link IllegalArgumentException} if a required
     * field is missing or a field has the wrong type.
     */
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
        return MAPPER.valueToTree(stored(Settings.given(scenario)));
    }

    /** Writes a JSON array with one result on each line. */
    static void write(List<ObjectNode> rows, PrintWriter out) {
        out.print(rows.stream().map(MAPPER::writeValueAsString).collect(Collectors.joining(",\n", "[\n", "\n]\n")));
    }
}
