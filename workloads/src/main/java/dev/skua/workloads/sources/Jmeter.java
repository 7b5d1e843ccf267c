package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** JMeter's results as CSV. By default {@code timeStamp} is when a sample began; {@code elapsed} is in milliseconds. */
final class Jmeter {
    private Jmeter() {}

    /**
     * A transaction sums up samples that have rows of their own. The parts of a sample follow it, with numbered labels.
     */
    static Optional<Description> of(Table table) {
        Sheet sheet = table.sheet();
        if (!sheet.has("timestamp", "elapsed", "label")) {
            return Optional.empty();
        }
        int label = sheet.first("label");
        int message = sheet.first("responsemessage");
        int thread = sheet.first("threadname");
        int time = sheet.first("timestamp");
        int elapsed = sheet.first("elapsed");
        Map<String, List<String>> lastSamples = new HashMap<>();
        return Optional.of(new Description("JMeter", table)
                .time(time, Description.Stamp.START)
                .size(elapsed, Unit.MS)
                .skip(Skip.PART, row -> {
                    String own = Sheet.field(row, label);
                    List<String> last = lastSamples.getOrDefault(Sheet.field(row, thread), List.of());
                    String whole = Sheet.field(last, label);
                    boolean isPart = !last.isEmpty()
                            && own.startsWith(whole)
                            && own.substring(whole.length()).matches("(-\\d+){1,9}")
                            && whole(row, time) < whole(last, time) + Math.max(1, whole(last, elapsed));
                    if (isPart || Sheet.field(row, message).startsWith("Number of samples in transaction")) {
                        return true;
                    }
                    lastSamples.put(Sheet.field(row, thread), row);
                    return false;
                }));
    }

    private static long whole(List<String> row, int column) {
        return Sheet.field(row, column).matches("\\d{1,18}") ? Long.parseLong(row.get(column)) : 0;
    }
}
