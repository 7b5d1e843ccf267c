package dev.skua.workloads.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's figures are, found from its first lines.
 *
 * @param skippedLines the title and the header
 * @param size the column of sizes, or -1
 * @param columns the number of cells in the header
 */
record TraceLayout(char separator, int skippedLines, int time, int size, int columns) {
    /** The name of the size column that asks for sizes to be drawn from the service law. */
    static final String NONE = "none";

    private static final List<String> TIME_NAMES = List.of(
            "time",
            "timestamp",
            "arrival",
            "arrivaltime",
            "arrived",
            "submit",
            "submittime",
            "datetime",
            "date",
            "ts",
            "t",
            "start",
            "starttime");
    private static final List<String> SIZE_NAMES =
            List.of("size", "service", "servicetime", "duration", "runtime", "work", "cost");
    private static final Pattern FIGURE = Pattern.compile("[-+.]?\\d[-+\\d.,:/ eETZ]*");

    /** The header is the last line with a known name before the first line of figures. */
    static TraceLayout find(List<String> lines, @Nullable String timeName, @Nullable String sizeName) {
        IllegalArgumentException problem = null;
        TraceLayout found = null;
        for (int line = 0; line < lines.size(); line++) {
            char separator = separator(lines.get(line));
            List<String> cells = cells(lines.get(line), separator);
            boolean figures = !cells.isEmpty()
                    && cells.stream().anyMatch(cell -> FIGURE.matcher(cell).matches());
            if (figures
                    && (found != null
                            || cells.stream()
                                    .allMatch(cell -> cell.isEmpty()
                                            || FIGURE.matcher(cell).matches()))) {
                if (found == null && problem == null) {
                    return headless(separator, line, cells.size(), timeName, sizeName);
                }
                break;
            }
            try {
                if (!cells.isEmpty() && (found == null || cells.size() >= found.columns())) {
                    found = headed(cells.size() > 1 ? separator : ';', line + 1, cells, timeName, sizeName);
                }
            } catch (IllegalArgumentException e) {
                problem = problem != null && (figures || cells.size() == 1) ? problem : e;
            }
        }
        if (found == null) {
            throw problem != null ? problem : new IllegalArgumentException("it has no rows");
        }
        return found;
    }

    /** Commas also occur inside numbers and names, so they separate only where nothing else does. */
    private static char separator(String line) {
        String unquoted = line.replaceAll("\"[^\"]*\"", "");
        return "\t;|"
                .chars()
                .filter(mark -> unquoted.indexOf(mark) >= 0)
                .mapToObj(mark -> (char) mark)
                .findFirst()
                .orElse(',');
    }

    /** None for a line that is empty, or has only separators. */
    private static List<String> cells(String line, char separator) {
        try (CsvReader<CsvRecord> csv =
                CsvReader.builder().fieldSeparator(separator).ofCsvRecord(line)) {
            List<String> cells = csv.stream()
                    .flatMap(row -> row.getFields().stream())
                    .map(TraceReader::trim)
                    .toList();
            return cells.stream().allMatch(String::isEmpty) ? List.of() : cells;
        } catch (IOException | CsvParseException e) {
            return List.of(line);
        }
    }

    private static TraceLayout headed(
            char separator, int skipped, List<String> header, @Nullable String timeName, @Nullable String sizeName) {
        int time = column(header, timeName, TIME_NAMES, "trace-time");
        if (time < 0) {
            throw new IllegalArgumentException(
                    "none of the columns " + header + " is named like a time; choose one with trace-time");
        }
        return new TraceLayout(
                separator,
                skipped,
                time,
                NONE.equals(sizeName) ? -1 : column(header, sizeName, SIZE_NAMES, "trace-size"),
                header.size());
    }

    private static TraceLayout headless(
            char separator, int skipped, int columns, @Nullable String timeName, @Nullable String sizeName) {
        if (columns > 2 && timeName == null) {
            throw new IllegalArgumentException(
                    "it has " + columns + " columns and no header; give their numbers with trace-time and trace-size");
        }
        List<String> header = new ArrayList<>(Collections.nCopies(columns, ""));
        header.set(0, "time");
        if (columns == 2 && timeName == null) {
            header.set(1, "size");
        }
        return headed(separator, skipped, header, timeName, sizeName);
    }

    private static int column(List<String> header, @Nullable String given, List<String> usual, String option) {
        if (given != null && given.matches("[1-9]\\d{0,5}") && Integer.parseInt(given) <= header.size()) {
            return Integer.parseInt(given) - 1;
        }
        List<String> names = given == null ? usual : List.of(plain(given));
        List<Integer> matches = IntStream.range(0, header.size())
                .filter(column -> names.contains(plain(header.get(column))))
                .boxed()
                .toList();
        if (matches.size() > 1) {
            throw new IllegalArgumentException("the columns "
                    + matches.stream().map(header::get).toList() + " could each be meant; choose one with " + option);
        } else if (matches.isEmpty() && given != null) {
            throw new IllegalArgumentException("there is no column '" + given + "' among " + header);
        }
        return matches.isEmpty() ? -1 : matches.get(0);
    }

    /** Without case, punctuation or a unit in brackets. */
    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replaceAll("\\(.*\\)|\\[.*]|[^\\p{L}\\p{N}]", "");
    }
}
