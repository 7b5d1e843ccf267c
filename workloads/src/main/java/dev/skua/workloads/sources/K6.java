package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.Optional;

/** The results of k6, as CSV or JSON. Each request has a row for each of a dozen metrics, stamped at its end, in milliseconds. */
final class K6 {
    private K6() {}

    static Optional<Description> of(Table table) {
        Sheet sheet = table.sheet();
        if (!sheet.has("metricname", "timestamp", "metricvalue") && !sheet.has("metric", "datatime", "datavalue")) {
            return Optional.empty();
        }
        return Optional.of(new Description(table.separator() == null ? "k6 (JSON Lines)" : "k6", table)
                .time(sheet.first("timestamp", "datatime"), Description.Stamp.PLAIN_END)
                .size(sheet.first("metricvalue", "datavalue"), Unit.MS)
                .skip(
                        Skip.OTHER_METRIC,
                        sheet.first("metricname", "metric"),
                        "(?!(http|grpc)_req_duration$).*",
                        Description.Unless.CHOSEN));
    }
}
