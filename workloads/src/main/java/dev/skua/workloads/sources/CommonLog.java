package dev.skua.workloads.sources;

import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.LogLine;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The Common Log Format, which nginx, Apache, Tomcat and Traefik extend with fields of their own. Its fields are counted from
 * the time in brackets, which is the first.
 */
final class CommonLog {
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
        List<String> known = new ArrayList<>(List.of("time", "request", "status", "bytes"));
        if (!usual.fields().get(2).matches("\\d{1,3}|-")) {
            known.add(1, "host");
        }
        for (int field = 0; field < names.size(); field++) {
            if (field < known.size() || names.get(field).isEmpty()) {
                names.set(field, field < known.size() ? known.get(field) : "field " + (field + 1));
            }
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
        int bytes = sheet.exactly("bytes");
        return bytes < 0
                ? IntStream.empty()
                : IntStream.range(bytes + 1, sheet.names().size() - 2);
    }

    /** Adds two parts of the column {@code request}, by which users may choose rows. The path has no query. */
    static Table withMethodAndPath(Table table) {
        int request = table.sheet().exactly("request");
        return request < 0
                ? table
                : table.with("method", row -> word(row, request, 0))
                        .with("path", row -> word(row, request, 1).split("\\?", 2)[0]);
    }

    private static String word(List<String> row, int column, int place) {
        return Sheet.cell(List.of(Sheet.cell(row, column).split(" ", 3)), place);
    }
}
