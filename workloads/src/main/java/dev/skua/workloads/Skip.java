package dev.skua.workloads;

import java.util.Map;
import java.util.stream.Collectors;

/** Why a row of a trace is no job. In lower case with hyphens, the names are keys in results. */
public enum Skip {
    NOT_CHOSEN("rows that trace-where leaves out"),
    COMMENT("comments or repeated headers"),
    OTHER_LAYOUT("lines of another layout"),
    OTHER_EVENT("other events"),
    NO_TIME_OR_SIZE("rows with no time or no size"),
    UPGRADED("websockets or tunnels"),
    TCP("TCP connections"),
    NO_ANSWER("requests that no server answered"),
    OTHER_METRIC("other metrics"),
    PART("parts or sums of other jobs"),
    NEVER_RAN("jobs that never ran"),
    UNFINISHED("jobs that have not ended"),
    OTHER_SPAN("spans of clients or inside a service"),
    ROOT_SPAN("root spans that are not marked as a server's"),
    OTHER_POOL("jobs of other pools, or jobs that served no request");

    /** What the rows are. */
    public final String text;

    Skip(String text) {
        this.text = text;
    }

    /** As in "other events: 1; websockets or tunnels: 3". */
    public static String inWords(Map<Skip, Long> counts) {
        return counts.entrySet().stream()
                .sorted(Map.Entry.comparingByKey())
                .map(count -> count.getKey().text + " (" + count.getValue() + ")")
                .collect(Collectors.joining("; "));
    }
}
