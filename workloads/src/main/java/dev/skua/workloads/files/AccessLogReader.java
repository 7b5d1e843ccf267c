package dev.skua.workloads.files;

import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the access logs of nginx and Envoy. A line is words, quoted texts and a time in brackets. Its fields are counted from
 * that time, which is the first. Lines of another shape, such as a server's own messages, are skipped.
 */
final class AccessLogReader {
    private static final Pattern FIELD =
            Pattern.compile("\\[([^]]*+)]|(?:\\w++=)?+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|(\\S+))");
    private static final Pattern START =
            Pattern.compile("\\[\\d[^]]{10,40}] (?:\\S+ )?\"(?:[^\"\\\\]++|\\\\.)*+\" \\d{1,3} ");

    /** nginx writes a request's time to the millisecond. */
    private static final Pattern SECONDS = Pattern.compile("\\d{1,6}\\.\\d{3}");

    /** Envoy's bytes received, bytes sent, duration and upstream time. Istio puts more fields before them. */
    private static final Pattern ENVOY_FIGURES = Pattern.compile("\\d+ \\d+ \\d+ (\\d+|-)");

    private AccessLogReader() {}

    static boolean recognises(Reading reading) {
        return reading.lines().stream().anyMatch(line -> !fields(line).isEmpty());
    }

    private static List<String> fields(String line) {
        Matcher start = START.matcher(line);
        return !start.find()
                ? List.of()
                : FIELD.matcher(line.substring(start.start()))
                        .results()
                        .map(field -> field.group(field.group(1) != null ? 1 : field.group(2) != null ? 2 : 3))
                        .toList();
    }

    static Jobs read(BufferedReader text, Reading reading) throws IOException {
        List<String> first = reading.lines().stream()
                .map(AccessLogReader::fields)
                .filter(each -> !each.isEmpty())
                .findFirst()
                .orElseThrow();
        int envoy = IntStream.range(4, first.size() - 3)
                .filter(at -> first.get(0).matches("\\d{4}-.*")
                        && first.get(3).matches("[A-Z,-]+")
                        && ENVOY_FIGURES
                                .matcher(String.join(" ", first.subList(at, at + 4)))
                                .matches())
                .map(at -> at + 2)
                .findFirst()
                .orElse(-1);
        String format = envoy >= 0 ? "Envoy access log" : "nginx access log";
        reading.refuseTableOptions(format);
        List<Integer> lengths = envoy >= 0
                ? List.of(envoy)
                : IntStream.range(1, first.size())
                        .filter(at -> SECONDS.matcher(first.get(at)).matches())
                        .boxed()
                        .toList();
        TraceOptions options = reading.options();
        int time = field(options.time(), 0);
        int size = options.wantsNoSizes()
                ? -1
                : field(options.size(), lengths.isEmpty() || options.hasLaw() ? -1 : lengths.get(0));
        Unit unit = !lengths.contains(size) ? null : envoy >= 0 ? Unit.MS : Unit.S;
        Jobs jobs = new Jobs(
                format,
                new Jobs.Column("field " + (time + 1), null, true),
                size < 0 ? null : new Jobs.Column("field " + (size + 1), unit, true),
                reading,
                null);
        jobs.markAsKnownFormat();
        if (options.size() == null && lengths.size() != 1) {
            jobs.note(lengths.isEmpty() ? TraceNote.Plain.NO_REQUEST_TIME : TraceNote.Plain.SEVERAL_REQUEST_TIMES);
        }
        if (envoy < 0) {
            jobs.noteEndStamps();
        }
        long number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            List<String> fields = fields(line);
            if (fields.size() > Math.max(time, size)
                    && !Sheet.cell(fields, size).equals("-")) {
                jobs.add(number, fields.get(time), Sheet.cell(fields, size));
            } else if (!line.isBlank()) {
                jobs.skip();
            }
        }
        return jobs;
    }

    private static int field(@Nullable String given, int usual) {
        if (given != null && !given.matches("[1-9]\\d?")) {
            throw new IllegalArgumentException(
                    "the fields of an access log are chosen by number, and the time in brackets is 1");
        }
        return given == null ? usual : Integer.parseInt(given) - 1;
    }
}
