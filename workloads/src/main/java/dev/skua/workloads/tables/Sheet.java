package dev.skua.workloads.tables;

import dev.skua.workloads.Quote;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The names of a table's columns, and its first rows. */
public record Sheet(List<String> names, List<List<String>> rows) {
    private static final int MOST_LISTED = 8;

    public static String field(List<String> row, int column) {
        return column >= 0 && column < row.size() ? row.get(column) : "";
    }

    /** The fields that are not empty. */
    public List<String> column(int column) {
        return rows.stream()
                .map(row -> field(row, column))
                .filter(field -> !field.isEmpty())
                .toList();
    }

    public List<Integer> columns(IntPredicate test) {
        return IntStream.range(0, names.size()).filter(test).boxed().toList();
    }

    /** The first of these plain names that a column has, or -1. */
    public int first(String... plainNames) {
        return Arrays.stream(plainNames)
                .flatMap(
                        name -> columns(column -> Names.plain(names.get(column)).equals(name)).stream())
                .findFirst()
                .orElse(-1);
    }

    /** Like {@link #first}, but compares the names exactly as they are written. */
    public int exactly(String... wanted) {
        return Arrays.stream(wanted)
                .mapToInt(names::indexOf)
                .filter(column -> column >= 0)
                .findFirst()
                .orElse(-1);
    }

    /** The first column whose path in JSON ends in one of these plain names, or -1. */
    public int leaf(String... plainNames) {
        return columns(column -> List.of(plainNames).contains(Names.leaf(names.get(column)))).stream()
                .findFirst()
                .orElse(-1);
    }

    /** Whether most of a column's fields have this form. Empty fields and dashes count only if there are no others. */
    public boolean mostly(int column, String form) {
        List<String> all = column(column);
        List<String> filled = all.stream().filter(field -> !field.equals("-")).toList();
        List<String> fields = filled.isEmpty() ? all : filled;
        return 2
                        * fields.stream()
                                .filter(Pattern.compile(form).asMatchPredicate())
                                .count()
                > fields.size();
    }

    public boolean has(String... plainNames) {
        return Arrays.stream(plainNames).allMatch(name -> first(name) >= 0);
    }

    /** The columns with a name or a number that a user gave. */
    public List<Integer> called(String given) {
        if (given.matches("[1-9]\\d{0,5}") && Integer.parseInt(given) <= names.size()) {
            return List.of(Integer.parseInt(given) - 1);
        }
        List<Integer> exactly = columns(column -> names.get(column).equals(given));
        return !exactly.isEmpty() || Names.plain(given).isEmpty()
                ? exactly
                : columns(column -> Names.plain(names.get(column)).equals(Names.plain(given)));
    }

    public int chosen(String given, String option) {
        List<Integer> found = called(given);
        if (found.isEmpty()) {
            throw new IllegalArgumentException("there is no column '" + given + "' among " + describe());
        }
        return only(found, option);
    }

    public int only(List<Integer> columns, String option) {
        if (columns.size() > 1) {
            throw new IllegalArgumentException(
                    "the columns " + describe(columns) + " could each be meant; choose one with --" + option);
        }
        return columns.isEmpty() ? -1 : columns.get(0);
    }

    public String label(int column) {
        return names.get(column).isEmpty() ? "column " + (column + 1) : names.get(column);
    }

    String describe() {
        return describe(columns(column -> true));
    }

    private String describe(List<Integer> columns) {
        return columns.stream()
                .limit(MOST_LISTED)
                .map(column -> Quote.brief(label(column)))
                .collect(Collectors.joining(", ", "[", columns.size() > MOST_LISTED ? ", ...]" : "]"));
    }
}
