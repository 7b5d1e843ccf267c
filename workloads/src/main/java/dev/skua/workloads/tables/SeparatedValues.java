package dev.skua.workloads.tables;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.skua.workloads.Quote;
import dev.skua.workloads.Skip;
import dev.skua.workloads.fields.Fields;
import dev.skua.workloads.files.BadRowException;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.files.TraceOptions.Separator;
import java.io.BufferedReader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table with or without a title and a header. Its separator is the one that splits its first rows best. */
public final class SeparatedValues {
    private static final int SAMPLE_ROWS = 200;

    /** So many rows may be a title, and need not be split. */
    private static final int TITLE_ROWS = 10;

    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");
    private static final Pattern RULE = Pattern.compile(":?---[-+: ]*");

    /** How well a separator splits the rows, from worst to best. Of two that are level, the earlier is taken. */
    private enum Fit {
        NONE,
        NO_FIGURES,
        SOME_FIGURES,
        ONLY_FIGURES,
        HEADER_WITH_TIME
    }

    private record Row(long line, List<String> fields) {
        boolean hasFigure() {
            return fields.stream().anyMatch(Fields::isFigure);
        }
    }

    private record Split(Separator separator, List<Row> rows, Fit fit) {}

    private SeparatedValues() {}

    /** As in "comma-separated". */
    public static String nameOf(Separator separator) {
        return separator == Separator.NONE ? "one column" : separator.name().toLowerCase(Locale.ROOT) + "-separated";
    }

    static Table of(Head head) {
        Separator given = head.options.separator();
        Split best = (given != null ? Stream.of(given) : Stream.of(Separator.values()))
                .map(separator -> split(head, separator))
                .reduce((one, later) -> later.fit.compareTo(one.fit) > 0 ? later : one)
                .orElseThrow();
        if (given == null && best.fit == Fit.NONE) {
            throw new IllegalArgumentException("it is text, but not a table or a log that Skua knows; it begins '"
                    + Quote.brief(head.lines.get(0)) + "'. For a server's own layout, see --trace-log-format");
        } else if (given == null
                && best.separator == Separator.NONE
                && best.rows.stream().allMatch(row -> row.fields.get(0).matches("\\d{1,3} \\d{3}"))) {
            throw new BadRowException(
                    best.rows.get(0).line,
                    "'" + best.rows.get(0).fields.get(0)
                            + "' may be one number or two; say which with --trace-separator none or space");
        }
        return table(best.separator, best.rows, head.options);
    }

    private static Split split(Head head, Separator separator) {
        List<Row> rows = new ArrayList<>();
        try (Stream<Row> all = rows(new BufferedReader(new StringReader(head.text)), separator)) {
            all.limit(SAMPLE_ROWS).forEach(rows::add);
        } catch (CsvParseException e) {
            // Quotes are out of place under a wrong separator. Under the right one, parsing will name the line.
        }
        List<Row> named = withRowNames(rows, separator);
        return new Split(separator, named, fit(separator, named, head.options));
    }

    private static Fit fit(Separator separator, List<Row> rows, TraceOptions options) {
        Predicate<Row> isSplit = row -> row.fields.size() > 1 || separator == Separator.NONE;
        List<Row> data = rows.stream().filter(isSplit.and(Row::hasFigure)).toList();
        long needed = Math.max(1, Math.min((rows.size() + 1) / 2, rows.size() - TITLE_ROWS));
        if (data.size() < needed) {
            return separator != Separator.NONE
                            && separator != Separator.SPACE
                            && rows.stream().filter(isSplit).count() >= needed
                    ? Fit.NO_FIGURES
                    : Fit.NONE;
        }
        Row usual = data.get(data.size() / 2);
        if (separator == Separator.SPACE && usual.fields.contains(",")) {
            return Fit.SOME_FIGURES; // The spaces follow commas.
        }
        List<Row> headers = rows.stream()
                .filter(row -> row.line < usual.line && row.fields.size() == usual.fields.size())
                .limit(TITLE_ROWS)
                .toList();
        if (headers.stream()
                .anyMatch(row -> Columns.timeCandidates(new Sheet(row.fields, List.of()), options).stream()
                        .anyMatch(time ->
                                !Fields.isFigure(row.fields.get(time)) && Fields.isFigure(usual.fields.get(time))))) {
            return Fit.HEADER_WITH_TIME;
        }
        return rows.stream()
                        .filter(row ->
                                row.line >= usual.line || row.fields.get(0).matches("[\\d\\s.,]+"))
                        .filter(row -> !row.fields.get(0).startsWith("#"))
                        .allMatch(
                                row -> row.fields.stream().allMatch(field -> field.isEmpty() || Fields.isFigure(field)))
                ? Fit.ONLY_FIGURES
                : Fit.SOME_FIGURES;
    }

    /** R numbers the rows in a first column, which its header leaves out. */
    private static List<Row> withRowNames(List<Row> rows, Separator separator) {
        boolean numbered = (separator == Separator.SPACE || separator == Separator.TAB)
                && rows.size() > 2
                && !rows.get(0).hasFigure()
                && IntStream.range(1, rows.size())
                        .allMatch(row -> rows.get(row).fields.size()
                                        == rows.get(0).fields.size() + 1
                                && rows.get(row).fields.get(0).equals(String.valueOf(row)));
        if (!numbered) {
            return rows;
        }
        Row header = new Row(
                rows.get(0).line,
                Stream.concat(Stream.of("row"), rows.get(0).fields.stream()).toList());
        return Stream.concat(Stream.of(header), rows.stream().skip(1)).toList();
    }

    private static Table table(Separator separator, List<Row> rows, TraceOptions options) {
        Heading heading = new Heading(rows.stream().map(Row::fields).toList(), options);
        int header = heading.header();
        int first = header >= 0 ? header + 1 : heading.firstOfFigures();
        if (first >= rows.size()) {
            throw new IllegalArgumentException("it has no rows below its header");
        }
        List<String> names = header >= 0
                ? rows.get(header).fields
                : Collections.nCopies(rows.get(first).fields.size(), "");
        long firstLine = rows.get(first).line;
        return new Table(
                new Sheet(names, rows.stream().skip(first).map(Row::fields).toList()), separator, (text, sink) -> {
                    try (Stream<Row> all = rows(text, separator)) {
                        all.filter(row -> row.line >= firstLine).forEach(row -> pass(row, names, separator, sink));
                    }
                });
    }

    /** A comment has a space after its mark, unlike #N/A. Joined files repeat their header. */
    private static void pass(Row row, List<String> names, Separator separator, Table.Sink sink) {
        if (row.fields.get(0).startsWith("# ")
                || row.fields.equals(names)
                || (separator == Separator.SPACE && row.fields.get(0).matches("#[\\p{L}_]\\w*:?"))) {
            sink.skip(row.line, Skip.COMMENT);
        } else if (row.fields.size() > names.size()
                && row.fields.stream().skip(names.size()).anyMatch(field -> !field.isEmpty())) {
            throw new BadRowException(
                    row.line,
                    row.fields.size() + " fields under a header of " + names.size()
                            + "; a field with the separator in it needs quotes");
        } else {
            sink.row(row.line, row.fields);
        }
    }

    /** The rows of the text, without empty ones and without rules such as {@code ---} under a header. */
    private static Stream<Row> rows(BufferedReader text, Separator separator) {
        long[] line = {0};
        Stream<Row> rows = separator == Separator.SPACE
                ? text.lines().map(each -> new Row(++line[0], words(each)))
                : CsvReader.builder()
                        .fieldSeparator(separator.mark)
                        .allowExtraFields(true)
                        .allowMissingFields(true)
                        .ofCsvRecord(text)
                        .stream()
                        .map(row -> new Row(
                                row.getStartingLineNumber(),
                                row.getFields().stream().map(Decoding::trim).toList()));
        return rows.filter(row -> !row.fields.stream()
                .allMatch(field -> field.isEmpty() || RULE.matcher(field).matches()));
    }

    /** Splits a line at spaces. A {@code #} or {@code #Fields:} in front of a header does not count as a column. */
    private static List<String> words(String line) {
        String text = Decoding.trim(line);
        return text.startsWith("# ") && !text.matches("#( +[\\p{L}_][\\w()-]*){1,20}")
                ? List.of(text)
                : WORD.matcher(text.replaceFirst("^#(Fields:)? ", "#"))
                        .results()
                        .map(word -> word.group(word.group(1) == null ? 0 : 1))
                        .toList();
    }
}
