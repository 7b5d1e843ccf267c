package dev.skua.workloads.tables;

import dev.skua.workloads.Quote;
import dev.skua.workloads.fields.Fields;
import dev.skua.workloads.files.TraceOptions;
import java.util.List;
import java.util.stream.IntStream;

/** Finds where the title and the header of a table end, from its first rows. */
final class Heading {
    private final List<List<String>> rows;
    private final TraceOptions options;

    /** The column of times if the user gave its number, or else -1. */
    private final int numbered;

    Heading(List<List<String>> rows, TraceOptions options) {
        this.rows = rows;
        this.options = options;
        String time = options.time();
        numbered = time != null && time.matches("\\d{1,6}(\\+\\d{1,6})?")
                ? Integer.parseInt(time.split("\\+", -1)[0]) - 1
                : -1;
    }

    private List<String> row(int index) {
        return index >= 0 && index < rows.size() ? rows.get(index) : List.of();
    }

    /** The place of the header, or -1: the row that names the time, or else the one above the figures. */
    int header() {
        if (Boolean.FALSE.equals(options.header())) {
            return -1;
        }
        int named = numbered >= 0 ? -1 : namingTheTime();
        int first = firstOfFigures();
        if (named >= 0) {
            return named;
        } else if (Boolean.TRUE.equals(options.header())) {
            return first > 0 && coversNext(first - 1) ? first - 1 : first;
        } else if (first == rows.size()) {
            return 0;
        }
        List<String> above = row(first - 1);
        boolean namesTime = !Columns.timeCandidates(
                        new Sheet(above, List.of()), numbered >= 0 ? TraceOptions.NONE : options)
                .isEmpty();
        long filled = above.stream().filter(field -> !field.isEmpty()).count();
        boolean isTitle = !coversNext(first - 1)
                || (filled < 2 && row(first).size() > 1)
                || Sheet.field(above, 0).startsWith("# ");
        if (first == 0 || (isTitle && !namesTime)) {
            return -1;
        } else if (IntStream.range(0, above.size())
                .anyMatch(column -> hasFigure(first - 1, column) && hasFigure(first, column))) {
            throw new IllegalArgumentException("the row that begins '" + Quote.brief(above.get(0))
                    + "' may be a header, or a job with a bad time; say which with --trace-header");
        }
        return first - 1;
    }

    /**
     * The first row that names a time column and has a figure below that name. Failing that, the first row above the
     * data that names one at all, so that the error points at the bad field. -1 if there is none.
     */
    private int namingTheTime() {
        int named = -1;
        for (int index = 0; index < rows.size(); index++) {
            int own = index;
            List<Integer> times = Columns.timeCandidates(new Sheet(row(own), List.of()), options);
            if (!times.isEmpty() && coversNext(own) && times.stream().noneMatch(time -> hasFigure(own, time))) {
                if (times.stream().anyMatch(time -> hasFigure(own + 1, time))) {
                    return own;
                }
                named = named < 0 && own < firstOfFigures() ? own : named;
            }
        }
        return named;
    }

    private boolean hasFigure(int index, int column) {
        return Fields.isFigure(Sheet.field(row(index), column));
    }

    private boolean coversNext(int index) {
        return row(index + 1).stream().skip(row(index).size()).allMatch(String::isEmpty);
    }

    private boolean isData(int index) {
        return numbered >= 0 ? hasFigure(index, numbered) : row(index).stream().anyMatch(Fields::isFigure);
    }

    /**
     * The index of the first row of data. A title may also contain a figure, such as a date, but then the next row is
     * wider or is a header.
     */
    int firstOfFigures() {
        return IntStream.range(0, rows.size())
                .filter(index -> isData(index) || Boolean.FALSE.equals(options.header()))
                .filter(index -> !(Sheet.field(row(index), 0).matches("(?s)\\p{L}.*")
                        && (!coversNext(index)
                                || (index + 1 < rows.size()
                                        && row(index + 1).stream().noneMatch(Fields::isFigure)))))
                .findFirst()
                .orElse(rows.size());
    }
}
