package dev.skua.workloads.traces;

import dev.skua.workloads.Quote;
import dev.skua.workloads.Skip;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.sources.Description;
import dev.skua.workloads.tables.Columns;
import dev.skua.workloads.tables.Names;
import dev.skua.workloads.tables.Sheet;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Applies the user's options to what a source says of a file, and has a plain table's columns guessed. */
final class Selection {
    private final Description source;
    private final Sheet sheet;
    private final TraceOptions options;
    private final List<TraceNote> notes;

    private Selection(Description source, TraceOptions options) {
        this.source = source;
        this.options = options;
        sheet = source.table.sheet();
        notes = new ArrayList<>(source.notes);
    }

    static Layout of(Description source, TraceOptions options) {
        return new Selection(source, options).layout();
    }

    private Layout layout() {
        List<Description.Rule> rules = rules();
        boolean isBare = source.table.separator() != null
                && options.time() == null
                && sheet.names().stream().allMatch(String::isEmpty);
        List<Integer> time = options.time() == null && !source.time.isEmpty()
                ? source.time
                : isBare ? Columns.bareTime(sheet) : Columns.time(sheet, options);
        List<Integer> interval = Columns.givenInterval(sheet, options);
        int size = interval.isEmpty() ? size(time, isBare) : -1;
        if (size < 0 && source.guessesSize && options.size() == null && !options.hasLaw() && !options.hasMeanSize()) {
            interval = Columns.interval(sheet, time);
        }
        Layout.Field timeField = field(time);
        return new Layout(
                source,
                timeField,
                Objects.requireNonNullElse(options.stamps(), stamps(timeField)),
                size < 0 ? null : field(List.of(size)),
                interval.isEmpty()
                        ? null
                        : new Layout.Interval(field(interval.subList(0, 1)), field(interval.subList(1, 2))),
                rules,
                notes);
    }

    private int size(List<Integer> time, boolean isBare) {
        if (options.size() != null) {
            return Columns.size(sheet, options, time);
        } else if (source.size >= 0 || !source.guessesSize) {
            return options.hasLaw() ? -1 : source.size;
        } else if (isBare) {
            return sheet.names().size() > time.size() ? time.size() : -1;
        }
        int size = Columns.size(sheet, options, time);
        if (size >= 0 && !source.isKnown) {
            Columns.rival(sheet, size, time)
                    .ifPresent(other -> notes.add(new TraceNote.OtherSizeColumn(Quote.brief(other))));
        }
        return size;
    }

    /** What the source says of its stamps does not hold for another column that the user has chosen. */
    private TraceOptions.Stamps stamps(Layout.Field time) {
        boolean isOwn = source.time.isEmpty() || source.time.equals(time.columns());
        return Names.isGap(time.label())
                ? TraceOptions.Stamps.GAP
                : isOwn && source.stamp != Description.Stamp.START
                        ? TraceOptions.Stamps.END
                        : TraceOptions.Stamps.ARRIVAL;
    }

    private Layout.Field field(List<Integer> columns) {
        String name = sheet.names().get(columns.get(0));
        Unit named = Names.unit(name);
        return new Layout.Field(
                columns,
                columns.stream().map(sheet::label).collect(Collectors.joining("+")),
                named != null ? named : source.units.get(columns.get(0)),
                !name.isEmpty());
    }

    private List<Description.Rule> rules() {
        String where = options.where();
        if (where == null) {
            refuseSeveralMetrics();
            return source.rules;
        }
        String[] parts = where.split("=", 2);
        int column = sheet.chosen(parts[0], "trace-where");
        Description.Rule chosen = new Description.Rule(
                Skip.NOT_CHOSEN,
                column,
                Description.Unless.NEVER,
                row -> !Sheet.field(row, column).equals(parts[1]));
        return Stream.concat(
                        source.rules.stream()
                                .filter(rule -> rule.unless() == Description.Unless.NEVER || rule.column() != column),
                        Stream.of(chosen))
                .toList();
    }

    private void refuseSeveralMetrics() {
        int metric = sheet.first("metric", "metricname");
        if (!source.isKnown && sheet.column(metric).stream().distinct().count() > 1) {
            throw new IllegalArgumentException(
                    "its rows are of several metrics; choose one, as with --trace-where '" + sheet.label(metric) + "="
                            + Quote.brief(sheet.column(metric).get(0)) + "'");
        }
    }
}
