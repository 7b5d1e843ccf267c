package dev.skua.workloads.sources;

import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.LogLine;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The Common Log Format, which nginx, Apache, Tomcat and Traefik extend with fields of their own. Its fields are
 * counted from the time in brackets, which is the first.
 */
final class CommonLog {
    private static final Set<String> KNOWN = Set.of("time", "request", "status", "bytes", "method", "path");

    /** A proxy or HTTP/2 may log a whole URL. */
    private static final Pattern AROUND_PATH = Pattern.compile("^\\w++://[^/?]*+|\\?.*");

    private CommonLog() {}

    /** Its columns are named by their labels, or else by what the format says or by their numbers. */
    static Optional<Table> of(Head head) {
        if (!head.isLogOf(line -> LogLine.fromTime(line) != null)) {
            return Optional.empty();
        }
        LogLine usual = LogLine.usual(head.lines.stream()
                .map(LogLine::fromTime)
                .filter(Objects::nonNull)
                .toList());
        List<String> names = new ArrayList<>(usual.labels());
        int status = usual.fields().get(2).matches("\\d{1,3}|-") ? 2 : 3;
        Map<Integer, String> known = new HashMap<>(Map.of(0, "time", status - 1, "request", status, "status"));
        if (Sheet.field(usual.fields(), status + 1).matches("\\d+|-")
                && names.get(status + 1).isEmpty()) {
            known.put(status + 1, "bytes");
        }
        for (int field = 0; field < names.size(); field++) {
            names.set(
                    field,
                    known.getOrDefault(field, names.get(field).isEmpty() ? "field " + (field + 1) : names.get(field)));
        }
        Table table = Table.ofLines(head, names, line -> {
            LogLine fields = LogLine.fromTime(line);
            return fields == null ? null : fields.arrangedLike(usual);
        });
        return Optional.of(withMethodAndPath(table));
    }

    /** The columns of the fields that a server has added. */
    static IntStream added(Table table) {
        Sheet sheet = table.sheet();
        return IntStream.range(0, sheet.names().size()).filter(column -> !KNOWN.contains(sheet.label(column)));
    }

    /** Adds two parts of the column {@code request}, by which users may choose rows. The path has no query. */
    static Table withMethodAndPath(Table table) {
        int request = table.sheet().exactly("request");
        return request < 0
                ? table
                : table.with("method", row -> word(row, request, 0))
                        .with(
                                "path",
                                row -> AROUND_PATH
                                        .matcher(word(row, request, 1))
                                        .replaceAll(""));
    }

    private static String word(List<String> row, int column, int place) {
        return Sheet.field(List.of(Sheet.field(row, column).split(" ", 3)), place);
    }
}
