package dev.skua.workloads.tables;

import dev.skua.workloads.Quote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.fields.DateTimes;
import dev.skua.workloads.fields.Fields;
import dev.skua.workloads.files.TraceOptions;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the columns of a table that no program's format describes, by their names and their first fields. */
public final class Columns {
    private Columns() {}

    /**
     * Tries each regular expression in {@code lists} in turn, and returns the allowed columns whose names match the
     * first that matches any. Failing that, tries the last parts of JSON paths, such as {@code size} in
     * {@code response.size}.
     */
    private static List<Integer> named(Sheet sheet, List<String> lists, IntPredicate allowed) {
        BiFunction<String, UnaryOperator<String>, List<Integer>> matching = (names, way) -> {
            Predicate<String> isListed = Pattern.compile(names).asMatchPredicate();
            return sheet.columns(column -> isListed.test(way.apply(sheet.names().get(column))) && allowed.test(column));
        };
        return Stream.concat(
                        lists.stream()
                                .flatMap(names -> Stream.of(
                                        matching.apply(names, Names::plain), matching.apply(names, Names::stem))),
                        lists.stream().map(names -> matching.apply(names, Names::leaf)))
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Another column of figures that is named like a size. */
    public static Optional<String> rival(Sheet sheet, int size, List<Integer> time) {
        return named(
                        sheet,
                        Names.SIZES,
                        column -> column != size
                                && !time.contains(column)
                                && !Names.leaf(sheet.label(column)).equals("size")
                                && sheet.column(column).stream().anyMatch(Fields::isFigure))
                .stream()
                .findFirst()
                .map(sheet::label);
    }

    public static List<Integer> timeCandidates(Sheet sheet, TraceOptions options) {
        String given = options.time();
        if (given == null) {
            return named(sheet, Names.TIMES, column -> true);
        }
        return sheet.called(given).isEmpty() ? sheet.called(given.split("\\+", -1)[0]) : sheet.called(given);
    }

    /** One column, or a date and a time. */
    public static List<Integer> time(Sheet sheet, TraceOptions options) {
        String given = options.time();
        if (given != null) {
            List<String> parts = sheet.called(given).isEmpty() ? List.of(given.split("\\+", 2)) : List.of(given);
            return parts.stream().map(part -> sheet.chosen(part, "trace-time")).toList();
        }
        List<Integer> found = timeCandidates(sheet, options);
        if (found.isEmpty()) {
            throw new IllegalArgumentException(
                    "none of the columns " + sheet.describe() + " is named like a time; choose one with --trace-time");
        }
        List<Integer> pair = dateAndTime(sheet, found.get(0));
        if (!pair.isEmpty() && pair.containsAll(found)) {
            return pair;
        }
        int time = sheet.only(found, "trace-time");
        refuseLatency(sheet, time);
        if (holds(sheet, time, parts -> !DateTimes.hasClock(parts))) {
            List<Integer> finer = sheet.columns(column -> column == time
                    || holds(sheet, column, parts -> DateTimes.hasDate(parts) && DateTimes.hasClock(parts)));
            return List.of(sheet.only(finer, "trace-time"));
        }
        return List.of(time);
    }

    /** The pair of neighbours that the column is one of, if one has dates alone and the other times alone. */
    static List<Integer> dateAndTime(Sheet sheet, int column) {
        return Stream.of(List.of(column, column + 1), List.of(column - 1, column), List.of(column + 1, column))
                .filter(pair -> Collections.max(pair) < sheet.names().size())
                .filter(pair -> holds(sheet, pair.get(0), parts -> !DateTimes.hasClock(parts))
                        && holds(sheet, pair.get(1), parts -> !DateTimes.hasDate(parts)))
                .findFirst()
                .orElse(List.of());
    }

    private static boolean holds(Sheet sheet, int column, Predicate<Matcher> kind) {
        return sheet.column(column).stream()
                .limit(1)
                .anyMatch(field -> DateTimes.parts(field).filter(kind).isPresent());
    }

    private static boolean holdsStamps(Sheet sheet, int column) {
        return holds(sheet, column, parts -> true)
                || sheet.column(column).stream()
                        .limit(1)
                        .anyMatch(field -> field.matches("\\d{10,19}(\\.\\d+)?")
                                && Unit.ofEpochTime(Double.parseDouble(field)).isPresent());
    }

    private static void refuseLatency(Sheet sheet, int time) {
        List<Integer> stamps = sheet.columns(column -> holdsStamps(sheet, column));
        double[] numbers = sheet.column(time).stream()
                .map(field -> field.replace(',', '.').replaceFirst("\\s*\\p{L}+$", ""))
                .filter(field -> field.matches("\\d+(\\.\\d*)?"))
                .mapToDouble(Double::parseDouble)
                .toArray();
        long falls = IntStream.range(1, numbers.length)
                .filter(row -> numbers[row] < numbers[row - 1])
                .count();
        if (!stamps.isEmpty()
                && !stamps.contains(time)
                && !Names.isGap(sheet.label(time))
                && falls > 0
                && 10 * falls >= numbers.length
                && falls < numbers.length - 1) {
            String own = Quote.brief(sheet.label(time));
            throw new IllegalArgumentException(
                    "the column '" + own + "' goes up and down like a latency; if it is one, add --trace-time '"
                            + Quote.brief(sheet.label(stamps.get(0))) + "' --trace-size '" + own
                            + "', and if not, --trace-time '" + own + "'");
        }
    }

    /** The column of the jobs' sizes, or -1 if there is none. */
    public static int size(Sheet sheet, TraceOptions options, List<Integer> time) {
        if (options.size() != null) {
            return options.wantsNoSizes() ? -1 : sheet.chosen(options.size(), "trace-size");
        }
        // A column called "service" may hold names rather than service times.
        IntPredicate fits = column -> !time.contains(column)
                && (sheet.column(column).isEmpty()
                        || sheet.column(column).stream().anyMatch(Fields::isFigure)
                        || sheet.names().size() == 2);
        List<Integer> plainly = sheet.columns(
                column -> Names.plain(sheet.names().get(column)).matches(Names.SIZES.get(0)) && fits.test(column));
        int size = sheet.first("size");
        List<Integer> others = named(
                sheet, Names.SIZES, column -> !Names.leaf(sheet.label(column)).equals("size") && fits.test(column));
        boolean isOfTheWeb = sheet.names().stream().filter(Names::isOfTheWeb).count() >= 2;
        if (plainly.contains(size) && isOfTheWeb && others.isEmpty()) {
            throw new IllegalArgumentException(
                    "in a log of requests, 'size' is likely to mean bytes; use it with --trace-size size, or name another column or none");
        } else if (plainly.contains(size) && !isOfTheWeb) {
            return sheet.only(Stream.concat(Stream.of(size), others.stream()).toList(), "trace-size");
        }
        return options.hasLaw() && plainly.isEmpty() ? -1 : sheet.only(others, "trace-size");
    }

    /** With no header, a time and a size are all that can be told by their places. */
    public static List<Integer> bareTime(Sheet sheet) {
        List<Integer> pair = dateAndTime(sheet, 0);
        List<Integer> time = pair.isEmpty() ? List.of(0) : pair;
        if (sheet.names().size() > time.size() + 1) {
            throw new IllegalArgumentException("it has " + sheet.names().size()
                    + " columns and no header; give their numbers with --trace-time and --trace-size");
        }
        return time;
    }

    /**
     * The columns of a start and an end, if the user has given the size as {@code END-START}. Names may have hyphens
     * too.
     */
    public static List<Integer> givenInterval(Sheet sheet, TraceOptions options) {
        String given = options.size();
        if (given == null || !sheet.called(given).isEmpty()) {
            return List.of();
        }
        return IntStream.range(0, given.length())
                .filter(minus -> given.charAt(minus) == '-')
                .mapToObj(minus -> List.of(
                        given.substring(minus + 1).strip(),
                        given.substring(0, minus).strip()))
                .filter(names ->
                        names.stream().noneMatch(name -> sheet.called(name).isEmpty()))
                .findFirst()
                .map(names -> names.stream()
                        .map(name -> sheet.chosen(name, "trace-size"))
                        .toList())
                .orElse(List.of());
    }

    /**
     * The columns that are named like a start and an end, if there is one of each. The time can stand for the start.
     */
    public static List<Integer> interval(Sheet sheet, List<Integer> time) {
        IntPredicate hasFigures = column -> sheet.column(column).stream().anyMatch(Fields::isFigure);
        List<Integer> starts = named(sheet, List.of(Names.STARTS), hasFigures);
        List<Integer> ends = named(sheet, List.of(Names.ENDS), hasFigures.and(column -> !time.contains(column)));
        List<Integer> from = starts.isEmpty() ? time : starts;
        return from.size() == 1
                        && ends.size() == 1
                        && holdsStamps(sheet, from.get(0)) == holdsStamps(sheet, ends.get(0))
                ? List.of(from.get(0), ends.get(0))
                : List.of();
    }
}
