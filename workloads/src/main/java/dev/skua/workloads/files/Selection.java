package dev.skua.workloads.files;

import dev.skua.workloads.Quote;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes the jobs from the rows of a table, whether those came from separated values or from JSON. */
final class Selection {
    final Jobs jobs;
    private final List<Integer> time;
    private final int size;
    private final Predicate<List<String>> isJob;

    /** The sheet's names are empty if the table has no header. */
    Selection(String format, Sheet sheet, Reading reading, TraceOptions.@Nullable Separator separator) {
        TraceOptions options = reading.options();
        Optional<Dialect> dialect = Dialect.of(sheet, options);
        Predicate<List<String>> wanted = where(sheet, options.where());
        boolean isBare = options.time() == null && sheet.names().stream().allMatch(String::isEmpty);
        time = dialect.filter(known -> options.time() == null && known.time() >= 0)
                .map(known -> List.of(known.time()))
                .orElseGet(() -> isBare ? bareTime(sheet) : Columns.time(sheet, options));
        size = dialect.filter(known -> options.size() == null && known.size() >= 0)
                .map(known -> options.hasLaw() ? -1 : known.size())
                .orElseGet(() -> isBare && options.size() == null
                        ? (sheet.names().size() > time.size() ? time.size() : -1)
                        : Columns.size(sheet, options, time));
        isJob = dialect.map(known -> known.isJob().and(wanted)).orElse(wanted);
        int metric = sheet.first("metric", "metricname");
        if (dialect.isEmpty()
                && options.where() == null
                && sheet.column(metric).stream().distinct().count() > 1) {
            throw new IllegalArgumentException(
                    "its rows are of several metrics; choose one, as with --trace-where '" + sheet.label(metric) + "="
                            + Quote.brief(sheet.column(metric).get(0)) + "'");
        }
        jobs = new Jobs(
                dialect.map(known -> known.name() + " (" + format + ")").orElse(format),
                column(sheet, time, Optional.empty()),
                size < 0
                        ? null
                        : column(
                                sheet,
                                List.of(size),
                                dialect.filter(known -> known.size() == size).map(Dialect::sizeUnit)),
                reading,
                separator);
        if (dialect.isEmpty() && options.size() == null && size >= 0) {
            Columns.rival(sheet, size, time)
                    .ifPresent(other -> jobs.note(new TraceNote.OtherSizeColumn(Quote.brief(other))));
        }
        dialect.ifPresent(known -> jobs.markAsKnownFormat());
        dialect.filter(Dialect::stampsEnds).ifPresent(known -> jobs.noteEndStamps());
    }

    /** With no header, a time and a size are all that can be told by their places. */
    private static List<Integer> bareTime(Sheet sheet) {
        List<Integer> pair = Columns.dateAndTime(sheet, 0);
        List<Integer> time = pair.isEmpty() ? List.of(0) : pair;
        if (sheet.names().size() > time.size() + 1) {
            throw new IllegalArgumentException("it has " + sheet.names().size()
                    + " columns and no header; give their numbers with trace-time and trace-size");
        }
        return time;
    }

    private static Jobs.Column column(Sheet sheet, List<Integer> parts, Optional<Unit> byFormat) {
        String name = sheet.names().get(parts.get(0));
        return new Jobs.Column(
                parts.stream().map(sheet::label).collect(Collectors.joining("+")),
                Optional.ofNullable(Names.unit(name)).or(() -> byFormat).orElse(null),
                !name.isEmpty());
    }

    private static Predicate<List<String>> where(Sheet sheet, @Nullable String condition) {
        if (condition == null) {
            return row -> true;
        }
        String[] parts = condition.split("=", 2);
        int column = sheet.chosen(parts[0], "trace-where");
        return row -> parts.length == 2 && Sheet.cell(row, column).equals(parts[1]);
    }

    /** Whether the row has a time, and a size if one is needed. */
    boolean isComplete(List<String> row) {
        return !Sheet.cell(row, time.get(0)).isEmpty()
                && (size < 0 || !Sheet.cell(row, size).matches("-?"));
    }

    void accept(long line, List<String> row) {
        if (isJob.test(row)) {
            String stamp = Sheet.cell(row, time.get(0));
            jobs.add(
                    line, time.size() == 1 ? stamp : stamp + " " + Sheet.cell(row, time.get(1)), Sheet.cell(row, size));
        } else {
            jobs.skip();
        }
    }
}
