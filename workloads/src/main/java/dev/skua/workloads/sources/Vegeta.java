package dev.skua.workloads.sources;

import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The results of vegeta, from {@code vegeta encode}. The timestamp is when a request was sent; the latency is in
 * nanoseconds.
 */
final class Vegeta {
    /** Its CSV has no header. Early versions end after the seventh column. */
    private static final List<String> NAMES = List.of(
            "timestamp",
            "code",
            "latency",
            "bytes_out",
            "bytes_in",
            "error",
            "body",
            "attack",
            "seq",
            "method",
            "url",
            "headers");

    private static final int LEAST_COLUMNS = 7;

    private Vegeta() {}

    static Optional<Description> ofJson(Head head) {
        return head.json().sheet().has("timestamp", "latency", "code", "bytesout", "bytesin")
                        || (head.isFormatGiven() && head.json().sheet().has("timestamp", "latency"))
                ? Optional.of(describe("vegeta (JSON)", head.json()))
                : Optional.empty();
    }

    static Optional<Description> ofCsv(Head head) {
        Table table = head.separated();
        Sheet sheet = table.sheet();
        int width = sheet.names().size();
        boolean isOwn = width >= LEAST_COLUMNS
                && sheet.names().stream().allMatch(String::isEmpty)
                && sheet.mostly(0, "\\d{19}")
                && sheet.mostly(1, "0|[1-5]\\d\\d")
                && IntStream.of(2, 3, 4).allMatch(column -> sheet.mostly(column, "\\d+"));
        return isOwn
                ? Optional.of(describe(
                        "vegeta",
                        new Table(
                                new Sheet(
                                        IntStream.range(0, width)
                                                .mapToObj(column -> Sheet.field(NAMES, column))
                                                .toList(),
                                        sheet.rows()),
                                table.separator(),
                                table.parser())))
                : Optional.empty();
    }

    private static Description describe(String name, Table table) {
        Description results = new Description(name, table);
        return results.time(results.column("timestamp"), Description.Stamp.START)
                .size(results.column("latency"), Unit.NS);
    }
}
