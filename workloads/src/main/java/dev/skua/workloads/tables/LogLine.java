package dev.skua.workloads.tables;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a line in an access log: words, texts in quotes, and texts in brackets. A list such as {@code 502, 200}
 * or {@code 0.1 : 0.2}, which nginx writes when it has tried several servers, is one field.
 *
 * @param labels for each field, the {@code rt} of {@code rt=0.1}, or else an empty text
 */
public record LogLine(List<String> labels, List<String> fields) {
    /** A time in brackets, perhaps a host, a request in quotes, and a status. */
    private static final Pattern REQUEST =
            Pattern.compile("\\[\\d[^]]{10,40}] (?:\\S++ )?\"(?:[^\"\\\\]++|\\\\.)*+\" (?:\"?\\d{1,3}\"?|-)(?: |$)");

    /** The bound on a bracket keeps the time linear for a line that has many and closes none. */
    private static final Pattern FIELD = Pattern.compile("\\[([^]\\[]*+)]"
            + "|(?:([A-Za-z]\\w{0,40})(?:=|:(?=\"?\\d+\\.\\d{3}\\b(?!\\.))))?"
            + "(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|(\\S++(?:(?:(?<=,) | : )(?![\"\\[]|\\w+=)\\S++)*+))");

    /** The fields from the time in brackets on. Null if the line does not have the start of the Common Log Format. */
    public static @Nullable LogLine fromTime(String line) {
        Matcher start = REQUEST.matcher(line);
        return start.find() ? of(line.substring(start.start())) : null;
    }

    public static LogLine of(String line) {
        List<String> labels = new ArrayList<>();
        List<String> fields = new ArrayList<>();
        for (Matcher field = FIELD.matcher(line); field.find(); ) {
            labels.add(Objects.requireNonNullElse(field.group(2), ""));
            String text = field.group(field.start(1) >= 0 ? 1 : field.start(3) >= 0 ? 3 : 4);
            fields.add(field.start(4) >= 0 && text.endsWith(",") ? text.substring(0, text.length() - 1) : text);
        }
        return new LogLine(labels, fields);
    }

    /** The first of the lines that have the most common number of fields. */
    public static LogLine usual(List<LogLine> lines) {
        Map<Integer, List<LogLine>> byWidth = lines.stream()
                .collect(Collectors.groupingBy(line -> line.fields.size(), LinkedHashMap::new, Collectors.toList()));
        return Collections.max(byWidth.values(), Comparator.comparingInt(List::size))
                .get(0);
    }

    /**
     * This line's fields in the order of another line's. Labelled fields are matched by label, and the others by
     * position.
     */
    public List<String> arrangedLike(LogLine other) {
        return labels.equals(other.labels)
                ? fields
                : Table.view(other.labels.size(), place -> {
                    String label = other.labels.get(place);
                    return Sheet.field(fields, label.isEmpty() ? place : labels.indexOf(label));
                });
    }
}
