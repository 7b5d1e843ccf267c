package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.BadRowException;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The Standard Workload Format. Its times are in seconds, and -1 where they are unknown. A job that was preempted has a
 * line for each of its parts, and may have one for the whole.
 */
final class Swf {
    private static final List<String> NAMES =
            List.of(("job number,submit time,wait time,run time,processors,cpu time,memory,"
                            + "requested processors,requested time,requested memory,status,user,group,executable,queue,partition,"
                            + "preceding job,think time")
                    .split(",", -1));

    private static final int SUBMIT = 1;
    private static final int RUN = 3;
    private static final int STATUS = 10;
    private static final String UNKNOWN = "-1(\\.0*)?";

    /** The first part of a job, and the sum of the sizes of its parts so far. */
    private record Parts(long line, List<String> first, BigDecimal size) {}

    private Swf() {}

    static Optional<Description> of(Head head) {
        boolean isOwn = head.isFormatGiven()
                || head.file.toString().toLowerCase(Locale.ROOT).matches(".*\\.swf(\\.gz|\\.zip)?")
                || head.lines.stream()
                        .filter(line -> !line.startsWith(";"))
                        .limit(1)
                        .anyMatch(line -> line.matches("(-?[\\d.]++\\s++){" + (NAMES.size() - 1) + "}-?[\\d.]++"));
        if (!isOwn || head.hasTableOptions()) {
            return Optional.empty();
        }
        Sheet names = new Sheet(NAMES, List.of());
        int time = chosen(names, head.options.time(), SUBMIT);
        int size = head.options.wantsNoSizes() ? -1 : chosen(names, head.options.size(), RUN);
        Table table = new Table(names, null, (text, sink) -> parse(text, size, sink));
        return Optional.of(new Description("Standard Workload Format", table)
                .time(SUBMIT, Description.Stamp.START)
                .unit(SUBMIT, Unit.S)
                .size(RUN, Unit.S)
                .skip(Skip.NO_TIME_OR_SIZE, time, UNKNOWN, Description.Unless.NEVER)
                .skip(Skip.NO_TIME_OR_SIZE, size, UNKNOWN, Description.Unless.NEVER));
    }

    private static int chosen(Sheet names, @Nullable String given, int usual) {
        return given == null ? usual : names.called(given).stream().findFirst().orElse(usual);
    }

    /** The parts of a job that has no line for the whole are added up, and make a row after all others. */
    private static void parse(BufferedReader text, int size, Table.Sink sink) throws IOException {
        Map<String, Parts> open = new LinkedHashMap<>();
        BitSet whole = new BitSet();
        long number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            List<String> fields = List.of(Decoding.trim(line).split("\\s+", -1));
            String job = fields.get(0);
            int index = job.matches("\\d{1,9}") ? Integer.parseInt(job) : 0;
            if (job.isEmpty() || job.startsWith(";")) {
                continue;
            } else if (fields.size() <= RUN) {
                throw new BadRowException(
                        number, "it has " + fields.size() + " of the format's " + NAMES.size() + " fields");
            } else if (!Sheet.field(fields, STATUS).matches("[234]")) {
                whole.set(index);
                open.remove(job);
                sink.row(number, fields);
                continue;
            }
            if (index == 0 || !whole.get(index)) {
                BigDecimal part = Sheet.field(fields, size).matches("\\d{1,30}(\\.\\d{0,30})?")
                        ? new BigDecimal(fields.get(size))
                        : BigDecimal.ZERO;
                open.merge(
                        job,
                        new Parts(number, fields, part),
                        (first, next) -> new Parts(first.line, first.first, first.size.add(next.size)));
            }
            sink.skip(number, Skip.PART);
        }
        open.values()
                .forEach(parts -> sink.row(
                        parts.line,
                        Table.view(
                                parts.first.size(),
                                field -> field == size ? parts.size.toPlainString() : parts.first.get(field))));
    }
}
