package dev.skua.benchmarks;

import java.math.BigDecimal;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.stream.Collectors;

/** Markdown tables that compare the pools of each {@link Contest} with Skua. */
final class Tables {
    private Tables() {}

    /** A table of one run, with a row for every figure of every pool that was compared with Skua. */
    static String whole(SavedRun run) {
        if (run.standings().isEmpty()) {
            return "";
        }
        return run.standings().stream()
                .map(each -> row(
                        each.event().title(),
                        each.event().workers(),
                        figure(each, each.skuaMicros()),
                        each.pool(),
                        figure(each, each.micros()),
                        each.ratioWithInterval(),
                        worst(each)))
                .collect(Collectors.joining(
                        "",
                        head(List.of(
                                "Benchmark",
                                "Workers",
                                "Skua",
                                "Pool",
                                "Its figure",
                                "Over Skua's (95%)",
                                "Worst JVM")),
                        "\n"));
    }

    /**
     * A table that compares Skua with only the best peer of each benchmark, with the runs side by side. A ratio is bold
     * if Skua is behind, that is, if its whole interval is below 1.
     */
    static String summary(List<SavedRun> runs) {
        List<Map<Standing.Event, Standing>> best =
                runs.stream().map(Tables::bestPeers).toList();
        StringBuilder table = new StringBuilder("| Benchmark | Workers |");
        runs.forEach(run -> table.append(" Java ").append(run.java()).append(" | Best peer | Ratio | Worst JVM |"));
        table.append("\n|").append("---|".repeat(2 + 4 * runs.size())).append('\n');
        best.stream()
                .flatMap(run -> run.keySet().stream())
                .distinct()
                .forEach(event -> table.append(row(
                        event.title(),
                        event.workers(),
                        best.stream()
                                .map(run -> run.containsKey(event) ? cells(run.get(event)) : " | | |")
                                .collect(Collectors.joining(" | ")))));
        return table.toString();
    }

    static Map<Standing.Event, Standing> bestPeers(SavedRun run) {
        return run.standings().stream()
                .filter(each -> Contenders.isPeer(each.pool()))
                .collect(Collectors.toMap(
                        Standing::event,
                        each -> each,
                        BinaryOperator.minBy(Comparator.comparingDouble(Standing::ratio)),
                        LinkedHashMap::new));
    }

    private static String cells(Standing best) {
        String ratio = best.high() < 1 ? "**" + best.ratioWithInterval() + "**" : best.ratioWithInterval();
        return String.join(" | ", figure(best, best.skuaMicros()), best.pool(), ratio, worst(best));
    }

    private static String worst(Standing standing) {
        return String.format(Locale.ROOT, "%.2f", standing.worst());
    }

    private static String figure(Standing standing, double value) {
        return standing.event().figure().equals(Scores.THREADS) ? Long.toString(Math.round(value)) : time(value);
    }

    private static String time(double micros) {
        return micros < 1000 ? threeDigits(micros) + " µs" : threeDigits(micros / 1000) + " ms";
    }

    static String threeDigits(double value) {
        return new BigDecimal(String.format(Locale.ROOT, "%.3g", value)).toPlainString();
    }

    private static String head(List<String> titles) {
        return row(titles.toArray()) + "|" + "---|".repeat(titles.size()) + "\n";
    }

    private static String row(Object... cells) {
        StringBuilder row = new StringBuilder("|");
        for (Object cell : cells) {
            row.append(' ').append(cell).append(" |");
        }
        return row.append('\n').toString();
    }
}
