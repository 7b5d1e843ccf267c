package dev.skua.workloads.files;

import dev.skua.workloads.Unit;
import org.jspecify.annotations.Nullable;

/**
 * What a user has settled about a trace. Whatever is null is found from the file.
 *
 * @param time a column's name or number from 1, or two of them joined by a plus for a date and a time
 * @param size a column, or {@code none}
 * @param where {@code COLUMN=VALUE}, which the rows to be read have
 * @param hasLaw whether the user has given a law of sizes, so that only a column plainly named for them counts
 */
public record TraceOptions(
        @Nullable String time,
        @Nullable String size,
        @Nullable String where,
        @Nullable Stamps stamps,
        @Nullable Unit timeUnit,
        @Nullable Unit sizeUnit,
        @Nullable Separator separator,
        @Nullable Boolean header,
        @Nullable Decimal decimal,
        @Nullable Dates dates,
        boolean hasLaw) {
    /** What the times are of. */
    public enum Stamps {
        ARRIVAL,
        GAP,
        END
    }

    /** In the order in which they are tried. Commas and spaces also occur inside numbers and names. */
    public enum Separator {
        TAB('\t'),
        SEMICOLON(';'),
        BAR('|'),
        COMMA(','),
        NONE('\0'),
        SPACE(' ');

        final char mark;

        Separator(char mark) {
            this.mark = mark;
        }
    }

    public enum Decimal {
        POINT,
        COMMA
    }

    /** The order within a date; or, for times with no date, whether one that goes back begins the next day. */
    public enum Dates {
        DAY_FIRST,
        MONTH_FIRST,
        SAME_DAY,
        NEXT_DAY
    }

    public static TraceOptions ofColumns(@Nullable String time, @Nullable String size) {
        return new TraceOptions(time, size, null, null, null, null, null, null, null, null, false);
    }

    boolean wantsNoSizes() {
        return "none".equals(size);
    }
}
