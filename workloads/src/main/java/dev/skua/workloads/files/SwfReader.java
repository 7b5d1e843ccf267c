package dev.skua.workloads.files;

import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads the Standard Workload Format. A job that was preempted has a line for each of its parts, and may have one for the whole. */
final class SwfReader {
    private static final String NAME = "Standard Workload Format";
    private static final int FIELDS = 18;
    private static final int SUBMIT = 1;
    private static final int RUN = 3;
    private static final int STATUS = 10;

    /** The parts of one job so far. */
    private record Parts(long line, String time, BigDecimal size) {}

    private SwfReader() {}

    static boolean recognises(Path file, Reading reading) {
        return file.toString().toLowerCase(Locale.ROOT).matches(".*\\.swf(\\.gz|\\.zip)?")
                || reading.head()
                        .lines()
                        .map(Decoding::trim)
                        .filter(line -> !line.isEmpty() && !line.startsWith(";"))
                        .limit(1)
                        .anyMatch(line -> line.matches("(-?[\\d.]+\\s+){" + (FIELDS - 1) + "}-?[\\d.]+"));
    }

    static Jobs read(BufferedReader text, Reading reading) throws IOException {
        reading.refuseTableOptions(NAME);
        int time = field(reading.options().time(), SUBMIT);
        int size =
                reading.options().wantsNoSizes() ? -1 : field(reading.options().size(), RUN);
        Jobs jobs = new Jobs(
                NAME,
                column(time, SUBMIT, "submit time"),
                size < 0 ? null : column(size, RUN, "run time"),
                reading,
                null);
        jobs.markAsKnownFormat();
        Map<String, Parts> open = new LinkedHashMap<>();
        BitSet whole = new BitSet();
        long number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            List<String> fields = List.of(Decoding.trim(line).split("\\s+", -1));
            String job = fields.get(0);
            int index = job.matches("\\d{1,9}") ? Integer.parseInt(job) : 0;
            if (job.isEmpty() || job.startsWith(";")) {
                continue;
            }
            if (Sheet.cell(fields, STATUS).matches("[234]")) {
                if (index == 0 || !whole.get(index)) {
                    BigDecimal part = Sheet.cell(fields, size).matches("\\d+(\\.\\d*)?")
                            ? new BigDecimal(fields.get(size))
                            : BigDecimal.ZERO;
                    open.merge(
                            job,
                            new Parts(number, fields.get(time < fields.size() ? time : SUBMIT), part),
                            (first, next) -> new Parts(first.line, first.time, first.size.add(next.size)));
                }
                jobs.skip();
            } else {
                whole.set(index);
                open.remove(job);
                add(jobs, number, Sheet.cell(fields, time), Sheet.cell(fields, size));
            }
        }
        open.values().forEach(parts -> add(jobs, parts.line, parts.time, parts.size.toPlainString()));
        if (!open.isEmpty()) {
            jobs.note(new TraceNote.JobsInParts(open.size()));
        }
        return jobs;
    }

    /** The format writes -1 for what is unknown, such as the run time of a job that was cancelled in the queue. */
    private static void add(Jobs jobs, long line, String time, String size) {
        if (time.matches("-1(\\.0*)?") || size.matches("-1(\\.0*)?")) {
            jobs.skip();
        } else {
            jobs.add(line, time, size);
        }
    }

    private static Jobs.Column column(int field, int usual, String name) {
        return field == usual
                ? new Jobs.Column(name, Unit.S, true)
                : new Jobs.Column("field " + (field + 1), null, true);
    }

    private static int field(@Nullable String given, int usual) {
        if (given != null && !given.matches("[1-9]|1[0-8]")) {
            throw new IllegalArgumentException(
                    "the fields of the " + NAME + " are chosen by number, from 1 to " + FIELDS);
        }
        return given == null ? usual : Integer.parseInt(given) - 1;
    }
}
