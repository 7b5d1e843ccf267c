package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.LogPattern;
import dev.skua.workloads.tables.Names;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * nginx. It writes a line when a request has ended, and its times are those of the writing. {@code $request_time} is in
 * seconds with three decimals, from the first byte of the request. The times of an upstream server look the same, but
 * are a dash if there was none, and a list if there were several.
 */
final class Nginx {
    private static final String NAME = "nginx access log";
    private static final String SECONDS = "\\d{1,6}\\.\\d{3}";
    private static final Pattern VARIABLE = Pattern.compile("\\$(?:\\{(\\w+)}|(\\w+))");

    /**
     * The labels under which configurations commonly log the request's time, and those of an upstream server's times.
     */
    private static final Pattern OF_REQUEST = Pattern.compile("rt|req(uest)?(time|duration)|duration");

    private static final Pattern OF_UPSTREAM = Pattern.compile("u[chr]t|up.*");

    /** Keys that an application's own log is unlikely to have. */
    private static final Pattern OWN_NAMES = Pattern.compile(
            "time_local|time_iso8601|msec|body_bytes_sent|request_length|upstream_?(addr|status|\\w*time)");

    private static final Map<String, String> FORMS = Map.of(
            "msec", "\\d{10}\\.\\d{3}",
            "time_iso8601", "\\d{4}-[-\\d]{5}T[\\d:]{8}[-+]\\d\\d:\\d\\d",
            "time_local", LogPattern.COMMON_DATE + " [-+]\\d{4}",
            "status", "\\d{3}",
            "request_time", SECONDS);

    /**
     * The default layout of ingress-nginx has the request's length and time in these places, and at least so many
     * fields.
     */
    private static final int INGRESS_TIME = 7;

    private static final int INGRESS_FIELDS = 14;

    /** nginx reads a coarser clock for an upstream's times, so they can exceed the request's by a little. */
    private static final double LONGER = 1.01;

    private Nginx() {}

    static Optional<Description> ofText(Head head) {
        return CommonLog.of(head).flatMap(table -> {
            Sheet sheet = table.sheet();
            List<Integer> times = CommonLog.added(table)
                    .filter(column -> sheet.mostly(column, SECONDS + "(?:(?:, | : )[-\\d.]++)*+"))
                    .boxed()
                    .toList();
            if (times.isEmpty() && !head.isFormatGiven()) {
                return Optional.empty();
            }
            Description log = new Description(NAME, table).time(0, Description.Stamp.END);
            times.forEach(column -> log.unit(column, Unit.S));
            log.size = requestTime(log, times, head.options.size() == null);
            if (head.options.size() == null && log.size >= 0) {
                log.skip(Skip.OTHER_LAYOUT, log.size, "(?!(" + SECONDS + "|-?)$).*", Description.Unless.NEVER);
            }
            return Optional.of(log.skipUpgrades(log.column("status"), log.column("method")));
        });
    }

    /**
     * The column of {@code $request_time}, or -1. With no label to go by, the longest time is taken, since the others
     * are parts of it.
     */
    private static int requestTime(Description log, List<Integer> times, boolean isWanted) {
        Sheet sheet = log.table.sheet();
        Predicate<Integer> isLabelled =
                column -> OF_REQUEST.matcher(Names.plain(sheet.label(column))).matches();
        Predicate<Integer> isOfUpstream =
                column -> OF_UPSTREAM.matcher(Names.plain(sheet.label(column))).matches()
                        || sheet.column(column).stream().anyMatch(field -> field.matches("-|.*(, | : ).*"));
        Predicate<Integer> isOfIngress = column ->
                column == INGRESS_TIME && sheet.mostly(column - 1, "\\d+") && sheet.exactly("method") >= INGRESS_FIELDS;
        List<Integer> likely = Stream.of(isLabelled, isOfIngress, isOfUpstream.negate(), column -> true)
                .map(test -> times.stream().filter(test).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
        if (isWanted && likely.size() != 1) {
            log.note(likely.isEmpty() ? TraceNote.Plain.NO_REQUEST_TIME : TraceNote.Plain.SEVERAL_REQUEST_TIMES);
        }
        return likely.stream()
                .reduce((one, later) -> sum(sheet, later) > LONGER * sum(sheet, one) ? later : one)
                .orElse(-1);
    }

    private static double sum(Sheet sheet, int column) {
        return sheet.column(column).stream()
                .filter(field -> field.matches(SECONDS))
                .mapToDouble(Double::parseDouble)
                .sum();
    }

    /**
     * The keys of a JSON log are the user's. Most are named after their variables, and the three decimals show the
     * rest.
     */
    static Optional<Description> ofJson(Head head) {
        Table table = head.json();
        Sheet sheet = table.sheet();
        boolean hasOwnNames =
                sheet.names().stream().anyMatch(name -> OWN_NAMES.matcher(name).matches());
        return sheet
                .columns(column -> {
                    String name = Names.leaf(sheet.label(column));
                    return (OF_REQUEST.matcher(name).matches() || name.equals("responsetime"))
                            && Names.unit(sheet.label(column)) == null
                            && (head.isFormatGiven()
                                    || (hasOwnNames
                                            ? sheet.mostly(column, "0|\\d{1,6}\\.\\d{1,3}")
                                            : name.equals("requesttime") && sheet.mostly(column, SECONDS)));
                })
                .stream()
                .min(Comparator.comparing(
                        column -> !Names.leaf(sheet.label(column)).equals("requesttime")))
                .map(size -> ofVariables(NAME + " (JSON)", table).size(size, Unit.S));
    }

    static Description ofPattern(Head head, String pattern) {
        Table table = LogPattern.of(pattern, VARIABLE, (variable, layout) -> {
                    String name = variable.group(variable.start(1) >= 0 ? 1 : 2);
                    String form = FORMS.get(name);
                    if (form != null) {
                        layout.field(name, form);
                    } else {
                        layout.field(name, name.equals("request") ? 2 : 0);
                    }
                })
                .table(head);
        int upstream = table.sheet().exactly("upstream_response_time");
        Description log = ofVariables(
                NAME, upstream < 0 ? table : table.with("upstream_total", row -> total(Sheet.field(row, upstream))));
        return log.size(log.column("request_time", "upstream_total"), Unit.S)
                .unit(log.column("upstream_total"), Unit.S);
    }

    private static String total(String times) {
        return Stream.of(times.split(", | : ", -1))
                .filter(time -> time.matches(SECONDS))
                .map(BigDecimal::new)
                .reduce(BigDecimal::add)
                .map(BigDecimal::toPlainString)
                .orElse("-");
    }

    private static Description ofVariables(String name, Table table) {
        Description log =
                new Description(name, table.sheet().exactly("method") < 0 ? CommonLog.withMethodAndPath(table) : table);
        Stream.of("upstream_response_time", "upstream_header_time", "upstream_connect_time", "msec")
                .forEach(variable -> log.unit(log.column(variable), Unit.S));
        return log.time(log.column("msec", "time_iso8601", "time_local"), Description.Stamp.END)
                .skipUpgrades(
                        log.table.sheet().leaf("status", "statuscode", "responsestatus"),
                        log.column("request_method", "method"));
    }
}
