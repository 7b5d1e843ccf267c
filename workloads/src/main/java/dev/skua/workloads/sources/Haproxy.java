package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.LogPattern;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * HAProxy. Its date is when a request came, and its timers are in milliseconds. The total {@code Ta} includes the time
 * to receive the request, {@code TR}, and the wait in HAProxy's own queue, {@code Tw}. The size is the rest, which the
 * server had. A timer is -1 if its step was never reached.
 */
final class Haproxy {
    private static final String NAME = "HAProxy log";
    private static final String SIZE = "time at the server";

    /** The formats of {@code option httplog} and {@code option tcplog}. The second has no TR, Tr or status. */
    private static final Pattern LINE = Pattern.compile(
            "\\[(\\d\\d/\\w{3}/\\d{4}:[\\d:.]{8,15})] (\\S++) ([^\\s/]++)/(\\S++) (?:(-?\\d++)/(?=[^/ ]*+/[^/ ]*+/[^/ ]*+/))?"
                    + "(-?\\d++)/(-?\\d++)/(?:(-?\\d++)/)?\\+?(\\d++) (-?\\+?\\d++) ");

    private static final List<String> NAMES =
            List.of("date", "frontend", "backend", "server", "TR", "Tw", "Tc", "Tr", "Ta", "status", "request");

    private static final Map<String, String> ALIASES = Map.of(
            "f",
            "frontend",
            "ft",
            "frontend",
            "b",
            "backend",
            "s",
            "server",
            "ST",
            "status",
            "r",
            "request",
            "HM",
            "method",
            "HP",
            "path");

    /** Captured headers are left out, with their space, if there are none. */
    private static final Pattern VARIABLE = Pattern.compile(" %h[rs]\\b|%(?:\\{([^}]*)})?(\\[[^]]*]|[a-zA-Z]+)");

    private Haproxy() {}

    static Optional<Description> ofText(Head head) {
        return head.isLogOf(line -> LINE.matcher(line).find())
                ? Optional.of(describe(Table.ofLines(head, NAMES, Haproxy::fields)))
                : Optional.empty();
    }

    private static @Nullable List<String> fields(String line) {
        Matcher fields = LINE.matcher(line);
        if (!fields.find()) {
            return null;
        }
        // HAProxy escapes any quote in a request or in a captured header.
        return Table.view(NAMES.size(), column -> switch (NAMES.get(column)) {
            case "request" -> Sheet.field(List.of(line.substring(fields.end()).split("\"", 3)), 1);
            case "status" -> fields.start(5) < 0 ? "" : fields.group(column + 1);
            default -> Objects.requireNonNullElse(fields.group(column + 1), "");
        });
    }

    static boolean isPattern(String pattern) {
        return Pattern.compile("%(ci|tr|trg|trl|ft|ST|T[aRwcrt])\\b")
                .matcher(pattern)
                .find();
    }

    static Description ofPattern(Head head, String pattern) {
        return describe(LogPattern.of(pattern, VARIABLE, Haproxy::add).table(head));
    }

    private static void add(MatchResult variable, LogPattern layout) {
        String name = variable.group(2);
        if (name == null) {
            layout.field(variable.group().substring(2), "(?: \\{[^}]*+})?");
        } else if (name.matches("[cfsb]i")) {
            layout.field(name, "[\\w:.-]{1,60}");
        } else if (name.matches("tr?|T[aRwcrtq]|ST")) {
            layout.field(
                    ALIASES.getOrDefault(name, name),
                    name.startsWith("t") ? LogPattern.COMMON_DATE + "\\.\\d{3}" : "[-+]?\\d++");
        } else {
            String quote = String.valueOf(variable.group(1)).contains("+Q") ? "\"" : "";
            layout.text(quote)
                    .field(
                            ALIASES.getOrDefault(name, name),
                            name.equals("r") ? 2 : name.matches("trg|trl|T|Tl") ? 1 : 0)
                    .text(quote);
        }
    }

    private static Description describe(Table timers) {
        Sheet sheet = timers.sheet();
        int total = sheet.exactly("Ta", "Tt");
        int received = sheet.exactly("Ta") >= 0 ? sheet.exactly("TR") : sheet.exactly("Tq", "TR");
        int connected = sheet.exactly("Tc");
        int answered = sheet.exactly("Tr");
        int queued = sheet.exactly("Tw");
        Table table = total < 0
                ? timers
                : timers.with(
                        SIZE,
                        row -> Sheet.field(row, total).matches("\\+?\\d{1,15}")
                                ? String.valueOf(Math.max(
                                        millis(row, connected) + millis(row, answered),
                                        millis(row, total) - millis(row, received) - millis(row, queued)))
                                : "-");
        Description log = new Description(NAME, CommonLog.withMethodAndPath(table));
        Stream.of("TR", "Tq", "Tw", "Tc", "Tr", "Ta", "Tt").forEach(timer -> log.unit(log.column(timer), Unit.MS));
        int status = log.column("status");
        return log.time(log.column("date", "tr", "t", "trg", "trl", "T", "Tl", "Ts"), Description.Stamp.START)
                .size(log.column(SIZE, "Tr"), Unit.MS)
                .service(log.column("backend"))
                .skip(Skip.NO_ANSWER, log.column("server"), "<.*", Description.Unless.CHOSEN)
                .skip(Skip.NO_ANSWER, log.column("Tc"), "-1", Description.Unless.NEVER)
                .skip(Skip.NO_ANSWER, log.size, "-1", Description.Unless.NEVER)
                .skip(Skip.TCP, status, "", Description.Unless.CHOSEN_OR_ALONE)
                .skipUpgrades(status, log.column("method"));
    }

    private static long millis(List<String> row, int column) {
        String field = Sheet.field(row, column);
        return field.matches("\\+?\\d{1,15}") ? Long.parseLong(field) : 0;
    }
}
