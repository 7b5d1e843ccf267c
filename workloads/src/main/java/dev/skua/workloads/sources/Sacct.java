package dev.skua.workloads.sources;

import dev.skua.workloads.Quote;
import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.tables.Columns;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Slurm's {@code sacct}, with {@code -P} or in its columns of fixed width, where a field that is too long ends in a
 * plus. The steps of a job have rows of their own, whose id is the job's with a point and a name.
 */
final class Sacct {
    private static final Pattern STEP = Pattern.compile("[\\d_+]+\\.[\\w+]+");
    private static final Pattern DASHES = Pattern.compile("-+");
    private static final String NO_DATE = "Unknown|None";

    private Sacct() {}

    static Optional<Description> ofFixedWidths(Head head) {
        List<String> lines = head.text.lines().filter(line -> !line.isBlank()).toList();
        return IntStream.range(1, Math.min(lines.size(), head.firstLines().size()))
                .filter(rule -> !head.hasTableOptions() && lines.get(rule).matches(" *+-++(?: -++)++ *+"))
                .boxed()
                .findFirst()
                .flatMap(rule ->
                        describe("sacct (fixed widths)", ofColumns(head, lines.get(rule - 1), lines.get(rule))));
    }

    private static Table ofColumns(Head head, String header, String rule) {
        List<MatchResult> columns = DASHES.matcher(rule).results().toList();
        return table(head, header, line -> cut(line, columns));
    }

    /** The rows follow the header, which joined files repeat. The function cuts a line into fields. */
    private static Table table(Head head, String header, Function<String, List<String>> cut) {
        List<String> names = cut.apply(header);
        return Table.of(head, names, (text, sink) -> {
            boolean hasBegun = false;
            long number = 1;
            for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
                List<String> fields = cut.apply(line);
                if (!hasBegun || line.matches("[-|\\s\\x1a]*+")) {
                    hasBegun |= fields.equals(names);
                } else if (fields.equals(names) || fields.size() != names.size()) {
                    sink.skip(number, fields.equals(names) ? Skip.COMMENT : Skip.OTHER_LAYOUT);
                } else {
                    sink.row(number, fields);
                }
            }
        });
    }

    /** sacct pads by bytes. A field takes the space after it too, so that it ends where the next begins. */
    private static List<String> cut(String line, List<MatchResult> columns) {
        byte[] bytes = line.getBytes(StandardCharsets.UTF_8);
        return Table.view(columns.size(), column -> {
            int from = Math.min(bytes.length, columns.get(column).start());
            int to = column + 1 < columns.size() ? columns.get(column + 1).start() : bytes.length;
            return Decoding.trim(new String(bytes, from, Math.min(bytes.length, to) - from, StandardCharsets.UTF_8));
        });
    }

    /** With {@code -P}, sacct quotes nothing, so a quote in a job's name is no part of the syntax. */
    static Optional<Description> ofBars(Head head) {
        String header = head.lines.get(0);
        return head.hasTableOptions() || !header.matches("\\w++\\|[\\w|]++")
                ? Optional.empty()
                : describe(
                        "sacct (bar-separated)",
                        table(
                                head,
                                header,
                                line -> Stream.of(line.split("\\|", -1))
                                        .map(Decoding::trim)
                                        .toList()));
    }

    /** For output that a spreadsheet has saved. */
    static Optional<Description> of(Table table) {
        return describe("sacct", table);
    }

    /** Whether the header has enough of sacct's own names to tell its output from another table of jobs. */
    private static boolean isOwn(Sheet sheet) {
        boolean hasId = sheet.exactly("JobID", "JobIDRaw", "JobName") >= 0;
        boolean hasSubmit = sheet.exactly("Submit") >= 0;
        if (sheet.exactly("Elapsed", "ElapsedRaw") >= 0) {
            return hasId || hasSubmit;
        }
        return hasId && (sheet.exactly("State") >= 0 || (hasSubmit && sheet.exactly("End") >= 0));
    }

    private static Optional<Description> describe(String format, Table table) {
        Sheet sheet = table.sheet();
        if (!isOwn(sheet)) {
            return Optional.empty();
        }
        int time = sheet.first("submit", "eligible", "start");
        if (time < 0 && Columns.timeCandidates(sheet, TraceOptions.NONE).isEmpty()) {
            throw new IllegalArgumentException(
                    "it is from sacct, and has no times of submission; run sacct -X -P -o JobID,Submit,Start,Elapsed,State");
        }
        int size = sheet.first("elapsedraw", "elapsed");
        int state = sheet.first("state");
        Description jobs = new Description(format, table)
                .time(time, Description.Stamp.START)
                .size(size, sheet.has("elapsedraw") ? Unit.S : null);
        jobs.guessesSize = true;
        return Optional.of(jobs.skip(Skip.PART, isStep(sheet))
                .skip(Skip.UNFINISHED, state, "PENDING|RUNNING|SUSPENDED", Description.Unless.NEVER)
                .skip(Skip.NEVER_RAN, sheet.first("start"), NO_DATE, Description.Unless.NEVER)
                .skip(Skip.NEVER_RAN, time, NO_DATE, Description.Unless.NEVER)
                .skip(Skip.UNFINISHED, sheet.first("end"), NO_DATE, Description.Unless.NEVER)
                .skip(
                        Skip.NEVER_RAN,
                        row -> Sheet.field(row, state).matches("(CANCELLED|DEADLINE|REVOKED).*")
                                && Sheet.field(row, size).matches("[0:]+")));
    }

    /** Where the id is missing, or is cut off before its point, a step is known by having no user or partition. */
    private static Predicate<List<String>> isStep(Sheet sheet) {
        int id = sheet.first("jobid", "jobidraw");
        int name = sheet.first("jobname");
        int ofJobsAlone = sheet.first("user", "partition");
        return row -> {
            String own = Sheet.field(row, id);
            if (STEP.matcher(own).matches()) {
                return true;
            } else if (id >= 0 && (!own.endsWith("+") || own.contains("["))) {
                return false;
            } else if (ofJobsAlone >= 0) {
                return Sheet.field(row, ofJobsAlone).isEmpty();
            } else if (id >= 0) {
                throw new IllegalArgumentException("the JobID '" + Quote.brief(own)
                        + "' is cut off, so jobs cannot be told from their steps; run sacct with -P");
            } else if (Sheet.field(row, name).matches("batch|extern")) {
                throw new IllegalArgumentException("it has job steps, and no JobID to tell them by; run sacct with -X");
            }
            return false;
        };
    }
}
