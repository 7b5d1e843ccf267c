package dev.skua.workloads.files;

import org.jspecify.annotations.Nullable;

/**
 * What a column has shown about how it is written. A cell that can be read in two ways is read in the likelier one, for the
 * time being. If a later cell proves that wrong, the file is read again with the lesson learned.
 */
final class Lessons {
    /** Ends a reading that has proved wrong. */
    static final class ReadAgain extends RuntimeException {
        ReadAgain() {
            super(null, null, false, false);
        }
    }

    /** 0 while unknown. */
    char decimalMark;

    @Nullable
    Boolean dayFirst;

    Lessons(TraceOptions options) {
        TraceOptions.Dates dates = options.dates();
        decimalMark = options.decimal() == null ? 0 : options.decimal() == TraceOptions.Decimal.POINT ? '.' : ',';
        if (dates == TraceOptions.Dates.DAY_FIRST || dates == TraceOptions.Dates.MONTH_FIRST) {
            dayFirst = dates == TraceOptions.Dates.DAY_FIRST;
        }
    }
}
