package dev.skua.workloads.sources;

import dev.skua.workloads.Skip;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.Decoding;
import dev.skua.workloads.files.TraceOptions;
import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * The W3C's Extended Log File Format, as IIS, CloudFront and Tomcat write it. Its time is when a request ended. {@code
 * time-taken} is in seconds by the standard, but IIS writes whole milliseconds. A later {@code #Fields} line may change
 * the columns.
 */
final class W3c {
    private static final String FIELDS = "#Fields:";
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*+)\"(?!\\S)|'([^']*+)'(?!\\S)|(\\S++)");

    private W3c() {}

    static Optional<Description> of(Head head) {
        List<String> names = head.lines.stream()
                .filter(line -> line.startsWith(FIELDS))
                .flatMap(line -> namesIn(line).stream())
                .distinct()
                .toList();
        if (!names.contains("time") || head.hasTableOptions()) {
            return Optional.empty();
        }
        Table table = Table.of(head, names, (text, sink) -> parse(names, text, sink));
        boolean isIis = head.options.format() == TraceOptions.Format.IIS
                || head.lines.stream().anyMatch(line -> line.startsWith("#Software: Microsoft"))
                || table.sheet().exactly("sc-win32-status", "sc-substatus", "s-sitename") >= 0;
        Description log = new Description(isIis ? "IIS log" : "W3C extended log", table);
        int size = log.column("time-taken");
        log.time(log.column("time"), Description.Stamp.END);
        if (log.column("date") >= 0) {
            log.time = List.of(log.column("date"), log.column("time"));
        }
        log.guessesSize = true;
        return Optional.of(log.size(size, table.sheet().mostly(size, "\\d+\\.\\d+") ? Unit.S : isIis ? Unit.MS : null)
                .skipUpgrades(log.column("sc-status"), log.column("cs-method")));
    }

    private static List<String> namesIn(String line) {
        return List.of(line.substring(FIELDS.length()).strip().split("\\s+", -1));
    }

    private static void parse(List<String> names, BufferedReader text, Table.Sink sink) throws IOException {
        Map<String, Integer> places = new HashMap<>();
        int width = 0;
        long number = 1;
        for (String next = text.readLine(); next != null; next = text.readLine(), number++) {
            String line = Decoding.trim(next);
            if (line.startsWith(FIELDS)) {
                places.clear();
                width = 0;
                for (String name : namesIn(line)) {
                    places.putIfAbsent(name, width++);
                }
            }
            List<String> fields = fields(line, width);
            if (line.startsWith("#")) {
                sink.skip(number, Skip.COMMENT);
            } else if (!line.isEmpty() && fields.size() == width) {
                sink.row(
                        number,
                        Table.view(
                                names.size(),
                                column -> Sheet.field(fields, places.getOrDefault(names.get(column), -1))));
            } else if (!line.isEmpty()) {
                sink.skip(number, Skip.OTHER_LAYOUT);
            }
        }
    }

    /** IIS writes a plus for a space, and quotes nothing. Other servers quote a text that has spaces. */
    private static List<String> fields(String line, int width) {
        List<String> words = List.of(line.split(line.indexOf('\t') >= 0 ? "\t" : " ", -1));
        return words.size() == width
                ? words
                : QUOTED.matcher(line)
                        .results()
                        .map(word -> word.group(word.start(1) >= 0 ? 1 : word.start(2) >= 0 ? 2 : 3))
                        .toList();
    }
}
