package dev.skua.workloads.files;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import dev.skua.workloads.Quote;
import dev.skua.workloads.files.TraceOptions.Separator;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads separated values, with or without a title and a header. The separator is the first that makes sense of the first rows. */
final class TableReader {
    private static final int SAMPLE_ROWS = 200;
    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

    private static final Pattern RULE = Pattern.compile(":?---[-+: ]*");

    private record Row(long line, List<String> cells) {}

    private final Separator separator;
    private final Sheet sheet;
    private final long firstLine;
    private final Selection selection;

    private TableReader(Separator separator, List<Row> head, Reading reading) {
        this.separator = separator;
        Heading heading = new Heading(head.stream().map(Row::cells).toList(), reading.options());
        int header = heading.header();
        int first = header >= 0 ? header + 1 : heading.firstOfFigures();
        if (first >= head.size()) {
            throw new IllegalArgumentException("it has no rows below its header");
        }
        List<List<String>> rows = head.stream().skip(first).map(Row::cells).toList();
        sheet = new Sheet(
                header >= 0
                        ? head.get(header).cells
                        : Collections.nCopies(rows.get(0).size(), ""),
                rows);
        firstLine = head.get(first).line;
        String format =
                separator == Separator.NONE ? "one column" : separator.name().toLowerCase(Locale.ROOT) + "-separated";
        selection = new Selection(format, sheet, reading, separator);
    }

    static Jobs read(BufferedReader text, Reading reading) throws IOException {
        return choose(reading).readRows(text);
    }

    private static TableReader choose(Reading reading) throws IOException {
        Separator given = reading.options().separator();
        IllegalArgumentException problem = null;
        for (Separator separator : given != null ? List.of(given) : List.of(Separator.values())) {
            List<Row> head = withRowNames(head(reading.head(), separator), separator);
            try {
                if (given != null || fits(separator, head, problem == null)) {
                    return new TableReader(separator, head, reading);
                }
            } catch (IllegalArgumentException e) {
                problem = problem == null ? e : problem;
                if (splitsHeaderLikeRows(head)) {
                    break; // The separator is right, and another could only misread the rows.
                }
            }
        }
        throw problem != null
                ? problem
                : new IllegalArgumentException("it is text, but no table or log that Skua knows; it begins '"
                        + Quote.brief(reading.lines().get(0)) + "'");
    }

    /** R numbers the rows in a first column, which its header leaves out. */
    private static List<Row> withRowNames(List<Row> head, Separator separator) {
        boolean numbered = (separator == Separator.SPACE || separator == Separator.TAB)
                && head.size() > 2
                && head.get(0).cells.stream().noneMatch(Cells::isFigure)
                && IntStream.range(1, head.size())
                        .allMatch(row ->
                                head.get(row).cells.size() == head.get(0).cells.size() + 1
                                        && head.get(row).cells.get(0).equals(String.valueOf(row)));
        if (!numbered) {
            return head;
        }
        Row header = new Row(
                head.get(0).line,
                Stream.concat(Stream.of("row"), head.get(0).cells.stream()).toList());
        return Stream.concat(Stream.of(header), head.stream().skip(1)).toList();
    }

    private static boolean splitsHeaderLikeRows(List<Row> head) {
        List<String> usual = head.isEmpty() ? List.of() : head.get(head.size() / 2).cells;
        return usual.size() > 1
                && usual.stream().anyMatch(Cells::isFigure)
                && head.stream()
                        .anyMatch(row -> row.cells.size() == usual.size()
                                && row.cells.stream().noneMatch(Cells::isFigure));
    }

    /** Whether it splits most rows, and leaves figures. A table with no figures at all is taken only if nothing else has been tried. */
    private static boolean fits(Separator separator, List<Row> head, boolean isFirst) {
        List<Row> data = head.stream()
                .filter(row -> row.cells.stream().anyMatch(Cells::isFigure))
                .toList();
        if (separator == Separator.NONE) {
            boolean mayBeTwo = data.stream().allMatch(row -> row.cells.get(0).matches("\\d{1,3} \\d{3}"));
            if (mayBeTwo && !data.isEmpty() && data.size() == head.size()) {
                throw new BadRowException(
                        data.get(0).line,
                        "'" + data.get(0).cells.get(0)
                                + "' may be one number or two; say which with --trace-separator none or space");
            }
            return 2 * data.size() >= head.size()
                    && !data.isEmpty()
                    && head.stream()
                            .skip(head.indexOf(data.get(0)))
                            .noneMatch(row ->
                                    !data.contains(row) && row.cells.get(0).matches("[\\d.,]+\\s+[\\d.,]+"));
        }
        if (separator == Separator.SPACE
                && !isFirst
                && !data.stream().allMatch(row -> row.cells.stream().allMatch(Cells::isFigure))) {
            return false;
        }
        long split = (isFirst && data.isEmpty() && separator != Separator.SPACE ? head : data)
                .stream().filter(row -> row.cells.size() > 1).count();
        return split > 0 && 2 * split >= Math.min(head.size(), 2L * Math.max(1, head.size() - 10));
    }

    private static List<Row> head(String text, Separator separator) throws IOException {
        List<Row> rows = new ArrayList<>();
        try (Stream<Row> all = rows(new BufferedReader(new StringReader(text)), separator)) {
            all.limit(SAMPLE_ROWS).forEach(rows::add);
        } catch (CsvParseException e) {
            // Quotes are out of place under a wrong separator. Under the right one, the reading will name the line.
        }
        return rows;
    }

    /** Those that are not empty, nor a rule under the header. */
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
        return rows.filter(row -> !row.cells.stream()
                .allMatch(cell -> cell.isEmpty() || RULE.matcher(cell).matches()));
    }

    /** A mark in front of a header is no column. */
    private static List<String> words(String line) {
        String text = Decoding.trim(line);
        return text.startsWith("# ") && !text.matches("#( +[\\p{L}_][\\w()-]*){1,20}")
                ? List.of(text)
                : WORD.matcher(text.replaceFirst("^#(Fields:)? ", "#"))
                        .results()
                        .map(word -> word.group(word.group(1) == null ? 0 : 1))
                        .toList();
    }

    private Jobs readRows(BufferedReader text) {
        int width = sheet.names().size();
        try (Stream<Row> rows = rows(text, separator)) {
            rows.filter(row -> row.line >= firstLine).forEach(row -> {
                // A comment has a space after its mark, unlike #N/A. Joined files repeat their header.
                if (row.cells.get(0).startsWith("# ")
                        || row.cells.equals(sheet.names())
                        || (separator == Separator.SPACE && row.cells.get(0).matches("#[\\p{L}_]\\w*:?"))) {
                    selection.jobs.skip();
                } else if (row.cells.size() > width
                        && row.cells.stream().skip(width).anyMatch(cell -> !cell.isEmpty())) {
                    throw new BadRowException(
                            row.line,
                            row.cells.size() + " cells under a header of " + width
                                    + "; a cell with the separator in it needs quotes");
                } else {
                    selection.accept(row.line, row.cells);
                }
            });
        }
        return selection.jobs;
    }
}
