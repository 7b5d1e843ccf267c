package dev.skua.workloads.traces;

import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.sources.Description;
import dev.skua.workloads.tables.Sheet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a file is to be read. Detection ends with it, and parsing needs nothing else.
 *
 * @param size null if the jobs have no sizes, or if those lie between a start and an end
 * @param rules those of the source that hold, and then the user's
 */
record Layout(
        Description source,
        Field time,
        TraceOptions.Stamps stamps,
        @Nullable Field size,
        @Nullable Interval interval,
        List<Description.Rule> rules,
        List<TraceNote> notes) {

    /** One column, or a date and a time. One that is not named has only its place to show what it holds. */
    record Field(
            List<Integer> columns, String label, @Nullable Unit unit, boolean isNamed) {
        String in(List<String> row) {
            String first = Sheet.field(row, columns.get(0));
            return columns.size() == 1 ? first : first + " " + Sheet.field(row, columns.get(1));
        }
    }

    record Interval(Field start, Field end) {}
}
