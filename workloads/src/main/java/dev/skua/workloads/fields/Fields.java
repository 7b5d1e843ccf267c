package dev.skua.workloads.fields;

import dev.skua.workloads.Quote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.files.BadRowException;
import dev.skua.workloads.files.TraceOptions;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column's fields: numbers, lengths of time such as {@code 1-01:00:00} or {@code 12ms}, or dates and times.
 */
public final class Fields {
    private static final Pattern CLOCK =
            Pattern.compile("(?:(\\d{1,9})(?:-| days?,? ))?(?:(\\d{1,9}):)?(\\d{1,9}):([0-5]\\d(?:[.,]\\d{1,18})?)");
    private static final Pattern AMOUNT = Pattern.compile("\\G\\s*(\\d[\\d.,]*)\\s*(\\p{L}+)");
    private static final Pattern COMPACT_DATE = Pattern.compile(
            "(199|20[0-4])\\d(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])(([01]\\d|2[0-3])[0-5]\\d([0-5]\\d([.,]\\d+)?)?)?");
    private static final Pattern DIGITS = Pattern.compile("[-+]?[\\d.,]+");
    private static final String NUMBER = "number";

    /**
     * A field's value. {@code other} is the second reading of an ambiguous field such as {@code 1,234}, and otherwise
     * null.
     */
    record Value(BigDecimal likely, @Nullable BigDecimal other) {}

    private final String what;
    final boolean holdsStamps;

    /** Whether digits alone may be a date, which they are not if the user has given them a unit. */
    private final boolean mayBeCompact;

    private final Numbers numbers;
    private final DateTimes dates;
    private @Nullable String kind;

    /** The place and the text of the first field that could be read in two ways. */
    private @Nullable String open;

    /** If {@code holdsStamps} is set, the fields are points in time. Otherwise they are durations. */
    public Fields(String what, boolean holdsStamps, TraceOptions options, TraceOptions.@Nullable Separator separator) {
        this.what = what;
        this.holdsStamps = holdsStamps;
        mayBeCompact = options.timeUnit() == null;
        numbers = new Numbers(options.decimal(), separator);
        dates = new DateTimes(options.dates(), true);
    }

    /** Whether a field looks like data and not like a name. */
    public static boolean isFigure(String field) {
        return field.length() < 80
                && (Numbers.isNumber(field)
                        || CLOCK.matcher(field).matches()
                        || DateTimes.parts(field).isPresent()
                        || hasUnits(field));
    }

    private static boolean hasUnits(String field) {
        List<MatchResult> amounts =
                AMOUNT.matcher(field.replaceFirst("^PT", "")).results().toList();
        return !amounts.isEmpty()
                && amounts.get(amounts.size() - 1).end() == field.length() - (field.startsWith("PT") ? 2 : 0)
                && amounts.stream()
                        .allMatch(amount -> Unit.named(amount.group(2)).isPresent());
    }

    /** In seconds, unless the column holds plain numbers. */
    Value read(long line, String field) {
        if (field.isEmpty() || field.length() > Numbers.LONGEST) {
            throw new BadRowException(
                    line, field.isEmpty() ? "the " + what + " is missing" : name(field) + " is too long");
        }
        try {
            long guesses = numbers.guesses + dates.guesses;
            BigDecimal value = value(field, numbers, dates);
            if (Math.abs(value.doubleValue()) > 1e100) {
                throw new IllegalArgumentException("is too large");
            } else if (!holdsStamps && value.signum() < 0) {
                throw new IllegalArgumentException("is negative");
            }
            if (numbers.guesses + dates.guesses == guesses) {
                return new Value(value, null);
            }
            open = open == null ? line + ": " + name(field) : open;
            return new Value(value, value(field, numbers.otherWay(), new DateTimes(null, false)));
        } catch (IllegalArgumentException e) {
            throw new BadRowException(line, name(field) + " " + e.getMessage());
        }
    }

    private String name(String field) {
        return "the " + what + " '" + Quote.brief(field) + "'";
    }

    private BigDecimal value(String field, Numbers numbers, DateTimes dates) {
        if (NUMBER.equals(kind) && Numbers.isSimple(field)) {
            return numbers.read(field);
        }
        boolean isCompactDate = holdsStamps
                && mayBeCompact
                && !NUMBER.equals(kind)
                && COMPACT_DATE.matcher(field).matches();
        boolean isDottedDate = holdsStamps && field.length() <= 10 && field.matches("\\d+\\.\\d\\d?\\.\\d+");
        if (!DIGITS.matcher(field).matches() || isCompactDate || isDottedDate) {
            Optional<Matcher> date = holdsStamps ? DateTimes.parts(field) : Optional.empty();
            if (date.isPresent()) {
                expect(DateTimes.kind(date.get()));
                return dates.seconds(date.get());
            }
            Optional<BigDecimal> length = length(field, numbers);
            if (length.isPresent()) {
                expect("length of time");
                return length.get();
            }
        }
        if (holdsStamps
                && Character.isLetter(field.charAt(0))
                && DateTimes.parts(field + " 2000").isPresent()) {
            throw new IllegalArgumentException("has no year; save times as 2024-03-14T09:00:00");
        }
        BigDecimal number = numbers.read(field);
        if (holdsStamps || number.signum() != 0) { // Zero is the same in any unit.
            expect(NUMBER);
        }
        return number;
    }

    private static Optional<BigDecimal> length(String field, Numbers numbers) {
        Matcher clock = CLOCK.matcher(field);
        if (clock.matches()) {
            long minutes = 60 * (24 * whole(clock.group(1)) + whole(clock.group(2))) + whole(clock.group(3));
            return Optional.of(new BigDecimal(clock.group(4).replace(',', '.')).add(BigDecimal.valueOf(60 * minutes)));
        }
        return !hasUnits(field)
                ? Optional.empty()
                : AMOUNT.matcher(field.replaceFirst("^PT", ""))
                        .results()
                        .map(amount -> numbers.read(amount.group(1))
                                .multiply(BigDecimal.valueOf(
                                        Unit.named(amount.group(2)).orElseThrow().seconds)))
                        .reduce(BigDecimal::add);
    }

    private static long whole(@Nullable String digits) {
        return digits == null ? 0 : Long.parseLong(digits);
    }

    private void expect(String seen) {
        if (kind != null && !kind.equals(seen)) {
            throw new IllegalArgumentException("is a " + seen + ", but each earlier row has a " + kind);
        }
        kind = seen;
    }

    public boolean holdsNumbers() {
        return kind == null || kind.equals(NUMBER);
    }

    public boolean holdsTimesOfDay() {
        return "time of day".equals(kind);
    }

    /** Whether a later field has shown that the other reading of the ambiguous fields is right. */
    boolean hasGuessedWrong() {
        return numbers.hasGuessedWrong() || dates.hasGuessedWrong();
    }

    /** Refuses a column that has ended without showing how it is to be read. */
    void finish() {
        numbers.doubt().or(dates::doubt).ifPresent(doubt -> {
            throw new BadRowException(open + " " + doubt);
        });
    }
}
