package dev.skua.workloads.files;

import java.util.List;

/**
 * One go at a file.
 *
 * @param head its first whole lines, from which the format and the columns are found
 */
record Reading(String head, TraceOptions options, Lessons ofTimes, Lessons ofSizes) {
    private static final int LINES = 40;

    /** The first few that are not empty. */
    List<String> lines() {
        return head.lines()
                .map(Decoding::trim)
                .filter(line -> !line.isEmpty())
                .limit(LINES)
                .toList();
    }

    /** Refuses options that only a table with named columns could use. */
    void refuseTableOptions(String format) {
        if (options.where() != null || options.separator() != null || options.header() != null) {
            throw new IllegalArgumentException(
                    "it is in the format " + format + ", which takes no trace-where, trace-separator or trace-header");
        }
    }
}
