package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.LogLine;
import dev.skua.workloads.tables.LogPattern;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Envoy, and so Istio. {@code START_TIME} is when a request came, and {@code DURATION} is in milliseconds. The same log
 * has TCP connections, which have no method.
 */
final class Envoy {
    private static final String NAME = "Envoy access log";

    /** The bytes received, the bytes sent, the duration and the upstream's time. */
    private static final List<Pattern> FIGURES =
            Stream.of("\\d+", "\\d+", "\\d+", "\\d+|-").map(Pattern::compile).toList();

    private static final List<String> FIRST = List.of("start_time", "request", "response_code", "response_flags");

    /** The last two are Istio's. */
    private static final List<String> FROM_FIGURES = List.of(
            "bytes_received",
            "bytes_sent",
            "duration",
            "upstream_service_time",
            "x_forwarded_for",
            "user_agent",
            "request_id",
            "authority",
            "upstream_host",
            "upstream_cluster",
            "upstream_local_address");

    private static final Pattern START = Pattern.compile("\\d{4}-.*");
    private static final Pattern FLAGS = Pattern.compile("[A-Z,-]+");
    private static final Pattern OPERATOR = Pattern.compile("%([A-Z_]+)(?:\\(([^)]*)\\))?(?::\\d+)?%");

    private Envoy() {}

    /**
     * Istio puts details before the figures, which may have spaces in them, so the figures are looked for in each line.
     */
    static Optional<Description> ofText(Head head) {
        if (!head.isLogOf(line -> figuresIn(LogLine.fromTime(line)) >= 0)) {
            return Optional.empty();
        }
        LogLine usual = LogLine.usual(head.lines.stream()
                .map(LogLine::fromTime)
                .filter(Objects::nonNull)
                .filter(line -> figuresIn(line) >= 0)
                .toList());
        int figures = figuresIn(usual);
        List<String> names = IntStream.range(0, usual.fields().size())
                .mapToObj(field -> field < FIRST.size() ? FIRST.get(field) : Sheet.field(FROM_FIGURES, field - figures))
                .toList();
        Table table = Table.ofLines(head, names, text -> {
            LogLine line = LogLine.fromTime(text);
            int shift = figuresIn(line) - figures;
            return line == null || shift + figures < 0
                    ? null
                    : Table.view(
                            names.size(), field -> Sheet.field(line.fields(), field < figures ? field : field + shift));
        });
        return Optional.of(describe(NAME, CommonLog.withMethodAndPath(table)));
    }

    /** The place of the first figure, or -1. */
    private static int figuresIn(@Nullable LogLine line) {
        List<String> fields = line == null ? List.of() : line.fields();
        if (!START.matcher(Sheet.field(fields, 0)).matches()
                || !FLAGS.matcher(Sheet.field(fields, 3)).matches()) {
            return -1;
        }
        return IntStream.rangeClosed(FIRST.size(), fields.size() - FIGURES.size())
                .filter(first -> IntStream.range(0, FIGURES.size())
                        .allMatch(each -> FIGURES.get(each)
                                .matcher(fields.get(first + each))
                                .matches()))
                .findFirst()
                .orElse(-1);
    }

    static Optional<Description> ofJson(Head head) {
        Sheet sheet = head.json().sheet();
        boolean isOwn =
                sheet.exactly("response_flags", "upstream_cluster", "upstream_host", "upstream_service_time") >= 0
                        || (sheet.exactly("start_time") >= 0 && sheet.has("responsecode", "bytesreceived"));
        return sheet.mostly(sheet.exactly("duration"), "\\d+(\\.0)?") && (isOwn || head.isFormatGiven())
                ? Optional.of(describe(NAME + " (JSON)", head.json()))
                : Optional.empty();
    }

    static boolean isPattern(String pattern) {
        return Pattern.compile("%(START_TIME|DURATION|RESPONSE_CODE)")
                .matcher(pattern)
                .find();
    }

    /** A header such as {@code %REQ(:METHOD)%} is named {@code method}, and any other operator by its own name. */
    static Description ofPattern(Head head, String pattern) {
        Table table = LogPattern.of(pattern, OPERATOR, (operator, layout) -> {
                    String argument = Objects.requireNonNullElse(operator.group(2), "");
                    boolean isTime = operator.group(1).equals("START_TIME");
                    String name =
                            isTime || argument.isEmpty() ? operator.group(1) : argument.replaceFirst(".*[?:]", "");
                    String form = isTime && argument.isEmpty()
                            ? "\\d{4}-[-\\d]{5}T[\\d:]{8}\\.\\d{3}Z"
                            : name.matches("DURATION|RESPONSE_CODE") ? "\\d++|-" : null;
                    if (form != null) {
                        layout.field(name.toLowerCase(Locale.ROOT), form);
                    } else {
                        layout.field(name.toLowerCase(Locale.ROOT), isTime ? argument.split(" ", -1).length - 1 : 0);
                    }
                })
                .table(head);
        return describe(NAME, table);
    }

    private static Description describe(String name, Table table) {
        Description log = new Description(name, table);
        int method = log.column("method", "request_method");
        int code = log.column("response_code");
        log.time(log.column("start_time"), Description.Stamp.START)
                .size(log.column("duration"), Unit.MS)
                .unit(log.column("upstream_service_time"), Unit.MS)
                .service(log.column("upstream_cluster"))
                .skip(Skip.OTHER_EVENT, log.size, "", Description.Unless.NEVER);
        return log.skip(
                        Skip.TCP,
                        method >= 0 ? method : code,
                        method >= 0 ? "-?" : "0",
                        Description.Unless.CHOSEN_OR_ALONE)
                .skipUpgrades(code, method);
    }
}
