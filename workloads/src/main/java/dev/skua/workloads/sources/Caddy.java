package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.JsonLines;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Caddy, in its formats {@code json} and {@code console}. Its {@code ts} is when a request ended. {@code duration} is
 * in seconds, unless {@code duration_format} has made it whole milliseconds or nanoseconds.
 */
final class Caddy {
    /** In the format {@code console}, these stand before the JSON, each followed by a tab. */
    private static final Pattern TIME =
            Pattern.compile("(\\d{4}[-/]\\d\\d[-/]\\d\\d[ T][\\d:.+Z-]++|\\d\\.\\d++e\\+09|\\d{10}\\.\\d++)\\t");

    private static final Pattern LOGGER = Pattern.compile("\\t(http\\.\\S++)\\t");

    private Caddy() {}

    private static Table withConsoleFields(Table json) {
        int prefix = json.sheet().exactly(JsonLines.PREFIX);
        return prefix < 0 || json.sheet().exactly("ts") >= 0
                ? json
                : json.with("ts", row -> find(TIME, row.get(prefix)))
                        .with("logger", row -> find(LOGGER, row.get(prefix)));
    }

    private static String find(Pattern field, String prefix) {
        Matcher found = field.matcher(prefix);
        return found.find() ? found.group(1) : "";
    }

    static Optional<Description> of(Head head) {
        Description log = new Description("Caddy access log", withConsoleFields(head.json()));
        Sheet sheet = log.table.sheet();
        int duration = log.column("duration", "latency");
        int time = log.column("ts");
        boolean isOwn = sheet.column(log.column("logger")).stream().anyMatch(name -> name.startsWith("http.log.access"))
                || (log.column("request.uri") >= 0
                        && log.column("request.proto") >= 0
                        && log.column("request.remote_ip", "request.remote_addr") >= 0);
        if (duration < 0 || time < 0 || !(isOwn || head.isFormatGiven())) {
            return Optional.empty();
        }
        // An error has an entry of its own, with the duration so far, beside that of its request.
        return Optional.of(log.time(time, Description.Stamp.END)
                .size(
                        duration,
                        sheet.column(duration).stream().allMatch(field -> field.matches("\\d+")) ? null : Unit.S)
                .service(log.column("request.host"))
                .skip(
                        Skip.OTHER_EVENT,
                        log.column("logger"),
                        "(?!http\\.log\\.access).*",
                        Description.Unless.CHOSEN_OR_ALONE)
                .skip(Skip.OTHER_EVENT, log.column("err_id"), ".+", Description.Unless.NEVER)
                .skipUpgrades(log.column("status"), log.column("request.method")));
    }
}
