package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.Sheet;
import java.util.Optional;

/**
 * Traefik. Both its formats stamp the start. The text ends with the duration in milliseconds; JSON has it in
 * nanoseconds.
 */
final class Traefik {
    private static final String NAME = "Traefik access log";

    /** A connection that the server has taken over, as for a websocket, may be logged with this status. */
    private static final String UPGRADED = "0";

    private Traefik() {}

    static Optional<Description> ofText(Head head) {
        return CommonLog.of(head)
                .flatMap(table -> CommonLog.added(table)
                        .filter(column -> table.sheet().mostly(column, "\\d{1,12}ms"))
                        .boxed()
                        .findFirst()
                        .map(duration -> {
                            // The count of requests, the router and the server come before it.
                            boolean isOwn = duration >= 3
                                    && table.sheet().mostly(duration - 3, "\\d+")
                                    && table.sheet().mostly(duration - 1, "-|\\w+://.*");
                            Description log = new Description(
                                    isOwn ? NAME : "access log",
                                    isOwn ? table.with("router", row -> Sheet.field(row, duration - 2)) : table);
                            return log.time(0, Description.Stamp.START)
                                    .size(duration, null)
                                    .service(log.column("router"))
                                    .skipUpgrades(log.column("status"), log.column("method"))
                                    .skip(Skip.UPGRADED, log.column("status"), UPGRADED, Description.Unless.CHOSEN)
                                    .skip(Skip.NO_ANSWER, log.column("status"), "-", Description.Unless.CHOSEN)
                                    .skip(Skip.OTHER_LAYOUT, duration, "(?!\\d+ms$).*", Description.Unless.NEVER);
                        }));
    }

    static Optional<Description> ofJson(Head head) {
        Description log = new Description(NAME + " (JSON)", head.json());
        int start = log.column("StartUTC", "StartLocal");
        int status = log.column("DownstreamStatus");
        if (log.column("Duration") < 0 || (start < 0 && status < 0)) {
            return Optional.empty();
        }
        // The field "time" is when the line was written.
        return Optional.of(log.time(
                        start >= 0 ? start : log.column("time"),
                        start >= 0 ? Description.Stamp.START : Description.Stamp.END)
                .size(log.column("Duration"), Unit.NS)
                .unit(log.column("OriginDuration"), Unit.NS)
                .service(log.column("ServiceName", "RouterName"))
                .skipUpgrades(status, log.column("RequestMethod"))
                .skip(Skip.UPGRADED, status, UPGRADED, Description.Unless.CHOSEN));
    }
}
