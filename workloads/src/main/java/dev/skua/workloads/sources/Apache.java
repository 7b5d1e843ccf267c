package dev.skua.workloads.sources;

import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.LogPattern;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Apache httpd and Tomcat. Their {@code %t} is when a request came. {@code %D} is in microseconds in Apache and from Tomcat
 * 10 on, and in milliseconds before. It looks like any count of bytes, so the user must say that it is there.
 */
final class Apache {
    /** Times that follow each other make one stamp, as in {@code %{%T}t.%{msec_frac}t}. */
    private static final Pattern DIRECTIVE = Pattern.compile(
            "%\\{[^}]*}t(?:.?%\\{[^}]*}t(?<=%z}t|_frac}t)){0,2}|%[<>]?!?[\\d,]*(?:\\{[^}]*})?(?:\\^t[io]|[a-zA-Z%])");

    private Apache() {}

    /** Any Common Log that no other source has claimed. */
    static Optional<Description> ofText(Head head) {
        return CommonLog.of(head).map(table -> {
            Description log = describe(head, table);
            return log.time(0, Description.Stamp.START).skipUpgrades(log.column("status"), log.column("method"));
        });
    }

    /** Up to Tomcat 9, {@code %T} has three decimals. */
    private static Description describe(Head head, Table table) {
        Sheet sheet = table.sheet();
        Function<String, List<Integer>> fields = form -> CommonLog.added(table)
                .filter(column -> sheet.mostly(column, form))
                .boxed()
                .toList();
        List<Integer> seconds = fields.apply("\\d+\\.\\d{3}");
        List<Integer> counts = fields.apply("\\d{1,15}");
        Description log =
                new Description(counts.isEmpty() && !head.isFormatGiven() ? "access log" : nameOf(head), table);
        counts.forEach(column -> log.unit(column, unitOfD(head)));
        if (!seconds.isEmpty()) {
            return log.size(seconds.get(0), Unit.S);
        } else if (head.options.size() != null) {
            return log;
        } else if (counts.isEmpty()) {
            return log.note(TraceNote.Plain.NO_REQUEST_TIME);
        } else if (head.options.sizeUnit() != null || head.isFormatGiven()) {
            log.size = sheet.only(counts, "trace-size");
        }
        return head.options.sizeUnit() == null && unitOfD(head) == null
                ? log.note(new TraceNote.UnitOfPercentD(
                        counts.stream().map(column -> column + 1).toList()))
                : log;
    }

    private static String nameOf(Head head) {
        TraceOptions.Format format = head.options.format();
        return (format == null ? "Apache or Tomcat" : format == TraceOptions.Format.APACHE ? "Apache" : "Tomcat")
                + " access log";
    }

    private static @Nullable Unit unitOfD(Head head) {
        return head.options.format() == TraceOptions.Format.APACHE ? Unit.US : null;
    }

    static Description ofPattern(Head head, String pattern) {
        Description log = new Description(
                nameOf(head),
                CommonLog.withMethodAndPath(
                        LogPattern.of(pattern, DIRECTIVE, Apache::add).table(head)));
        Sheet sheet = log.table.sheet();
        int time = sheet.columns(column -> sheet.label(column).matches("%(\\{.*})?t")).stream()
                .findFirst()
                .orElse(-1);
        log.time(
                time,
                time >= 0 && sheet.label(time).startsWith("%{end:") ? Description.Stamp.END : Description.Stamp.START);
        Map.of(
                        "%{ns}T",
                        Unit.NS,
                        "%{us}T",
                        Unit.US,
                        "%{ms}T",
                        Unit.MS,
                        "%{fracsec}T",
                        Unit.S,
                        "%{s}T",
                        Unit.S,
                        "%T",
                        Unit.S)
                .forEach((name, unit) -> log.unit(log.column(name), unit));
        log.unit(log.column("%D"), unitOfD(head));
        log.size = log.column("%{ns}T", "%{us}T", "%{ms}T", "%{fracsec}T", "%D", "%{s}T", "%T");
        if (log.size >= 0 && !log.units.containsKey(log.size) && head.options.sizeUnit() == null) {
            log.note(new TraceNote.UnitOfPercentD(List.of()));
        }
        return log.skipUpgrades(log.column("status"), log.column("method"));
    }

    private static void add(MatchResult match, LogPattern layout) {
        String directive = match.group();
        switch (directive) {
            case "%%" -> layout.text("%");
            case "%t" ->
                layout.text("[")
                        .field(directive, LogPattern.COMMON_DATE + " [-+]\\d{4}")
                        .text("]");
            case "%r" -> layout.field("request", 2);
            case "%s", "%>s" -> layout.field("status", "\\d{3}|-");
            case "%D", "%T", "%{s}T", "%{ms}T", "%{us}T", "%{ns}T", "%{fracsec}T" ->
                layout.field(directive, "[\\d.]++|-");
            case "%m" -> layout.field("method", 0);
            case "%U" -> layout.field("path", "[^?\\s\"|]*+");
            case "%q" -> layout.field("query", "[^\\s\"|]*+");
            default -> layout.field(directive, directive.endsWith("}t") ? directive.split(" ", -1).length - 1 : 0);
        }
    }
}
