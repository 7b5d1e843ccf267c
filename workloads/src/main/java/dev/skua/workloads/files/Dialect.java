package dev.skua.workloads.files;

import dev.skua.workloads.Unit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A table that a known program wrote: where its jobs are, and which of its rows are jobs.
 *
 * @param size -1 if it has none
 * @param isJob is asked of each row in turn
 */
record Dialect(
        String name, int time, int size, @Nullable Unit sizeUnit, boolean stampsEnds, Predicate<List<String>> isJob) {
    private static final Pattern SLURM_STEP = Pattern.compile("[\\d_+]+\\.(batch|extern|interactive|[\\d+]+)");
    private static final Pattern UNFINISHED = Pattern.compile("PENDING|RUNNING|SUSPENDED|Unknown|None");

    static Optional<Dialect> of(Sheet sheet, TraceOptions options) {
        if (sheet.has("timestamp", "elapsed", "label")) {
            return Optional.of(jmeter(sheet));
        } else if (sheet.has("metricname", "timestamp", "metricvalue")
                || sheet.has("metric", "datatime", "datavalue")) {
            return Optional.of(k6(sheet, options));
        }
        Predicate<String> hasName = form -> sheet.names().stream().anyMatch(name -> name.matches(form));
        return hasName.test("JobID(Raw)?|JobName") && hasName.test("Elapsed(Raw)?|State")
                ? Optional.of(sacct(sheet))
                : Optional.empty();
    }

    /** A transaction sums up samples that have rows of their own, and the parts of a sample follow it with numbered labels, within its time. */
    private static Dialect jmeter(Sheet sheet) {
        int label = sheet.first("label");
        int message = sheet.first("responsemessage");
        int thread = sheet.first("threadname");
        int time = sheet.first("timestamp");
        int elapsed = sheet.first("elapsed");
        Map<String, List<String>> lastSamples = new HashMap<>();
        return new Dialect("JMeter", time, elapsed, Unit.MS, false, row -> {
            String own = Sheet.cell(row, label);
            List<String> last = lastSamples.getOrDefault(Sheet.cell(row, thread), List.of());
            String whole = Sheet.cell(last, label);
            boolean isPart = !last.isEmpty()
                    && own.startsWith(whole)
                    && own.substring(whole.length()).matches("(-\\d+){1,9}")
                    && whole(row, time) < whole(last, time) + Math.max(1, whole(last, elapsed));
            if (isPart || Sheet.cell(row, message).startsWith("Number of samples in transaction")) {
                return false;
            }
            lastSamples.put(Sheet.cell(row, thread), row);
            return true;
        });
    }

    private static long whole(List<String> row, int column) {
        return Sheet.cell(row, column).matches("\\d{1,18}") ? Long.parseLong(row.get(column)) : 0;
    }

    /** Each request has a row for each of a dozen metrics. */
    private static Dialect k6(Sheet sheet, TraceOptions options) {
        int metric = sheet.first("metricname", "metric");
        int time = sheet.first("timestamp", "datatime");
        boolean userChooses = options.where() != null
                && sheet.called(options.where().split("=", 2)[0]).contains(metric);
        return new Dialect(
                "k6",
                time,
                sheet.first("metricvalue", "datavalue"),
                Unit.MS,
                true,
                row -> userChooses || Sheet.cell(row, metric).matches("(http|grpc)_req_duration"));
    }

    /** The steps of a job repeat its time, and a job that has not ended has no size yet. */
    private static Dialect sacct(Sheet sheet) {
        int id = sheet.first("jobid", "jobidraw");
        int name = sheet.first("jobname");
        int state = sheet.first("state");
        int start = sheet.first("start");
        int time = sheet.first("submit", "eligible");
        return new Dialect(
                "sacct",
                time,
                sheet.first("elapsedraw", "elapsed"),
                sheet.has("elapsedraw") ? Unit.S : null,
                false,
                row -> {
                    if (id < 0 && Sheet.cell(row, name).matches("batch|extern")) {
                        throw new IllegalArgumentException(
                                "it has job steps, and no JobID to tell them by; run sacct with -X");
                    }
                    return !SLURM_STEP.matcher(Sheet.cell(row, id)).matches()
                            && IntStream.of(state, start, time)
                                    .noneMatch(column -> UNFINISHED
                                            .matcher(Sheet.cell(row, column))
                                            .matches());
                });
    }
}
