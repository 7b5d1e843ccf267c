package dev.skua.workloads.sources;

import dev.skua.workloads.tables.Head;
import dev.skua.workloads.tables.Names;
import dev.skua.workloads.tables.Sheet;
import dev.skua.workloads.tables.Table;
import java.io.BufferedReader;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Files that sum up many jobs and list none. Each is refused, with the plan for a rate that its figures allow. */
final class Summaries {
    private static final Pattern BUCKET = Pattern.compile("([\\w:]+)_bucket\\{.*\\ble=\".*");
    private static final Pattern TOTAL = Pattern.compile("([\\w:]+)_(sum|count)(?:\\{.*})?\\s+(\\S+)(?:\\s+\\d+)?");

    private Summaries() {}

    private static IllegalArgumentException refusal(String what, double rate, double meanMillis, String more) {
        return new IllegalArgumentException("it is " + what
                + ", and has no row for each job. Plan from its figures with: skua plan --rate " + figure(rate, "RATE")
                + "/s --mean-service " + figure(meanMillis, "MEAN") + "ms --p99 GOAL" + more);
    }

    private static String figure(double value, String unknown) {
        return value > 0 && Double.isFinite(value)
                ? new BigDecimal(value)
                        .round(new MathContext(4))
                        .stripTrailingZeros()
                        .toPlainString()
                : unknown;
    }

    private static double number(String field) {
        return field.matches("\\d{1,30}+([.,]\\d*+)?([eE][-+]?\\d{1,3})?")
                ? Double.parseDouble(field.replace(',', '.'))
                : Double.NaN;
    }

    /** One scrape has totals since the process began, which give a mean and no rate. */
    static void refusePrometheus(Head head) throws IOException {
        if (head.lines.get(0).startsWith("{") && head.text.contains("\"resultType\"")) {
            throw refusal("the answer to a Prometheus query", 0, 0, "");
        } else if (!head.isLogOf(line -> line.matches("# TYPE [\\w:]+ (counter|gauge|histogram|summary|untyped)")
                || BUCKET.matcher(line).matches())) {
            return;
        }
        Map<String, double[]> totals = new TreeMap<>();
        try (BufferedReader text = head.open()) {
            text.lines()
                    .map(line -> TOTAL.matcher(line.strip()))
                    .filter(Matcher::matches)
                    .forEach(total -> totals.computeIfAbsent(total.group(1), name -> new double[2])[
                                    total.group(2).equals("sum") ? 0 : 1] +=
                            number(total.group(3)));
        }
        Optional<String> timer = totals.keySet().stream()
                .filter(name -> name.matches("(?!.*client).*(request|http|rpc).*") && Names.unit(name) != null)
                .max(Comparator.comparingDouble(name -> Objects.requireNonNull(totals.get(name))[1]));
        double unitMillis =
                1e3 * timer.map(Names::unit).map(unit -> unit.seconds).orElse(0.0);
        throw refusal(
                "a scrape of Prometheus metrics"
                        + timer.map(name -> ", whose histogram " + name + " sums up requests")
                                .orElse(""),
                0,
                timer.map(totals::get)
                        .map(total -> unitMillis * total[0] / total[1])
                        .orElse(0.0),
                timer.map(name -> ", where RATE is sum(rate(" + name + "_count[5m]))")
                        .orElse(""));
    }

    /**
     * Locust's history has running totals for each second, and its statistics and JMeter's reports a last row for the
     * whole test.
     */
    static void refuseLoadTests(Head head) throws IOException {
        Table table = head.separated();
        Sheet sheet = table.sheet();
        boolean isLocust = sheet.has("requestss", "name");
        if (!isLocust && !sheet.has("label", "samples", "average", "throughput")) {
            return;
        }
        int name = sheet.first("name", "label");
        List<List<String>> ends = new ArrayList<>(List.of(List.of(), List.of()));
        try (BufferedReader text = head.open()) {
            Table.forEachRow(table.parser(), text, row -> {
                if (Sheet.field(row, name).matches("Aggregated|Total|TOTAL")) {
                    ends.set(ends.get(0).isEmpty() ? 0 : 1, row);
                }
            });
        }
        List<String> last = ends.get(ends.get(1).isEmpty() ? 0 : 1);
        Function<String, Double> rise = column ->
                number(Sheet.field(last, sheet.first(column))) - number(Sheet.field(ends.get(0), sheet.first(column)));
        boolean isHistory = sheet.has("timestamp", "totalrequestcount");
        throw refusal(
                isHistory
                        ? "Locust's history, in which each row sums up a second"
                        : isLocust ? "Locust's summary of a test" : "JMeter's summary of a test",
                isHistory
                        ? rise.apply("totalrequestcount") / rise.apply("timestamp")
                        : number(Sheet.field(last, sheet.first("requestss", "throughput"))),
                number(Sheet.field(last, sheet.first("totalaverageresponsetime", "averageresponsetime", "average"))),
                "");
    }
}
