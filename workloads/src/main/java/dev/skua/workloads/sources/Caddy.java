package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.JsonLines;
import dev.skua.workloads.tables.Sheet;
import java.util.Optional;

/**
 * Caddy, in its formats {@code json} and {@code console}. Its {@code ts} is when a request ended. {@code duration} is in
 * seconds, unless {@code duration_format} has made it whole milliseconds or nanoseconds.
 */
final class Caddy {
    private Caddy() {}

    static Optional<Description> of(Head head) {
        Description log = new Description("Caddy access log", head.json());
        Sheet sheet = log.table.sheet();
        int duration = log.column("duration", "latency");
        int time = log.column("ts", JsonLines.PREFIX);
        boolean isOwn = sheet.column(log.column("logger")).stream().anyMatch(name -> name.startsWith("http.log.access"))
                || (log.column("request.uri") >= 0
                        && log.column("request.proto") >= 0
                        && log.column("request.remote_ip", "request.remote_addr") >= 0);
        if (duration < 0 || time < 0 || !(isOwn || head.isFormatGiven())) {
            return Optional.empty();
        }
        // An error has an entry of its own, with the duration so far, beside that of its request.
        return Optional.of(log.time(time, Description.Stamp.END)
                .size(duration, sheet.column(duration).stream().allMatch(cell -> cell.matches("\\d+")) ? null : Unit.S)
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
