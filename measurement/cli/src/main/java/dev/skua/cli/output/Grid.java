package dev.skua.cli.output;

import dev.skua.experiment.Words;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A table of texts in aligned columns. Columns come in the order of their first use, and empty ones are left out. */
public final class Grid {
    private static final Pattern FIGURE = Pattern.compile("[-+]?[\\d.]*(%| [um]?s| \\+/- [\\d.]+)?");

    private final Set<String> columns = new LinkedHashSet<>();
    private final List<Map<String, String>> rows = new ArrayList<>();

    public Grid row() {
        rows.add(new HashMap<>());
        return this;
    }

    public boolean isEmpty() {
        return rows.isEmpty();
    }

    public Grid put(String column, String text) {
        columns.add(column);
        rows.get(rows.size() - 1).put(column, text);
        return this;
    }

    /** Puts a number in the current row, with three decimals below 10,000 and none above. No number gives a blank. */
    public Grid put(String column, Optional<Double> figure) {
        return put(column, figure.map(Grid::plain).orElse(""));
    }

    public static String plain(double figure) {
        return Words.format(Math.abs(figure) < 10_000 ? "%.3f" : "%.0f", figure);
    }

    /** How far the value is above the reference, in percent. */
    public static String gap(Optional<Double> value, Optional<Double> reference) {
        return value.isPresent() && reference.isPresent() && reference.get() != 0
                ? Words.format("%+.1f%%", 100 * (value.get() / reference.get() - 1))
                : "";
    }

    public void write(PrintWriter out) {
        lines().forEach(out::println);
    }

    int width() {
        return lines().stream().mapToInt(String::length).max().orElse(0);
    }

    private List<String> lines() {
        List<StringJoiner> lines = Stream.generate(() -> new StringJoiner("  "))
                .limit(rows.size() + 1L)
                .toList();
        for (String column : columns) {
            List<String> cells =
                    rows.stream().map(row -> row.getOrDefault(column, "")).toList();
            int width = cells.stream().mapToInt(String::length).max().orElse(0);
            if (width > 0) {
                boolean figures =
                        cells.stream().allMatch(cell -> FIGURE.matcher(cell).matches());
                String pattern = (figures ? "%" : "%-") + Math.max(width, column.length()) + "s";
                for (int line = 0; line < lines.size(); line++) {
                    lines.get(line).add(Words.format(pattern, line == 0 ? column : cells.get(line - 1)));
                }
            }
        }
        return lines.stream().map(line -> line.toString().stripTrailing()).toList();
    }
}
