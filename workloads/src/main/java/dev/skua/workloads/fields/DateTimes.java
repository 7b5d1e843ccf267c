package dev.skua.workloads.fields;

import dev.skua.workloads.files.TraceOptions;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one column's dates and times of day, in figures or with English months, as seconds. */
public final class DateTimes {
    private static final List<String> MONTHS =
            List.of("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec");
    private static final String MONTH = "((?:" + String.join("|", MONTHS) + ")[a-z]{0,6})\\.?";
    private static final String CLOCK =
            "(?<h>\\d{1,2}):(?<m>\\d\\d)(?::(?<s>\\d\\d(?:[.,]\\d{1,18})?))?\\s*(?<half>[ap]\\.?m\\.?)?";
    private static final Pattern FIGURES = pattern(
            "(?:(?<a>\\d{1,4})(?<mark>[-/.])(?<b>\\d{1,2})\\k<mark>(?<c>\\d{1,4}),?[ T_]*)?(?:" + CLOCK
                    + ")?\\s*(?:(?<utc>Z|UTC|GMT)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)?)\\s*(?:\\[[\\w/+-]+]|(?<zone>[A-Z]{2,4}T|UTC))?");

    /** Other spellings, each with its rewriting into the form above. Applied in turn. */
    private record Spelling(Pattern form, String figures) {}

    private static final List<Spelling> SPELLINGS = List.of(
            new Spelling(pattern("^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? +"), ""),
            new Spelling(pattern("(?<=\\d)(?:st|nd|rd|th)\\b| at\\b| @| \\([\\p{L} ]+\\)$"), ""),
            new Spelling(pattern("^" + MONTH + " +(\\d{1,2}) +(\\d\\d?:.*) (\\d{4})$"), "$4-$1-$2 $3"),
            new Spelling(pattern("^" + MONTH + "[ /-]+(\\d{1,2}),?[ /-]+(\\d{4})"), "$3-$1-$2"),
            new Spelling(pattern("^(\\d{1,2})\\.?[ /-]*" + MONTH + ",?[ /-]*(\\d{4}):?"), "$3-$2-$1 "),
            new Spelling(pattern("^(\\d{1,2})-" + MONTH + "-(\\d\\d)\\b"), "20$3-$2-$1"),
            new Spelling(
                    pattern("^((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)[T _-]?([0-2]\\d):?([0-5]\\d):?([0-5]\\d)(?!\\d)"),
                    "$1-$2-$3 $4:$5:$6"),
            new Spelling(pattern("^((?:19|20)\\d\\d)([01]\\d)([0-3]\\d)([0-2]\\d)([0-5]\\d)$"), "$1-$2-$3 $4:$5"),
            new Spelling(pattern("^(199\\d|20[0-4]\\d)(0[1-9]|1[0-2])(0[1-9]|[12]\\d|3[01])$"), "$1-$2-$3"),
            new Spelling(pattern(" +,"), ","));
    private static final Pattern NAMED_MONTH = pattern("(?<=\\d{4}-)" + MONTH);

    /** How many dates have been read before a field showed which part is the day. */
    long guesses;

    private final boolean guessesDayFirst;
    private @Nullable Boolean dayFirst;
    private final Set<String> openDates = new HashSet<>();
    private @Nullable String zone;

    DateTimes(TraceOptions.@Nullable Dates given, boolean guessesDayFirst) {
        this.guessesDayFirst = guessesDayFirst;
        if (given == TraceOptions.Dates.DAY_FIRST || given == TraceOptions.Dates.MONTH_FIRST) {
            dayFirst = given == TraceOptions.Dates.DAY_FIRST;
        }
    }

    private static Pattern pattern(String form) {
        return Pattern.compile(form, Pattern.CASE_INSENSITIVE);
    }

    /** The parts of the field, if it is a date, a time or both. */
    public static Optional<Matcher> parts(String field) {
        Matcher parts = FIGURES.matcher(field);
        if (!parts.matches()) {
            String text = field.replace('\u202f', ' ');
            for (Spelling spelling : SPELLINGS) {
                text = spelling.form.matcher(text).replaceAll(spelling.figures);
            }
            parts = FIGURES.matcher(NAMED_MONTH
                    .matcher(text)
                    .replaceFirst(name -> String.valueOf(
                            1 + MONTHS.indexOf(name.group(1).substring(0, 3).toLowerCase(Locale.ROOT)))));
        }
        return Optional.of(parts).filter(found -> found.matches() && (hasDate(found) || hasClock(found)));
    }

    public static boolean hasDate(Matcher parts) {
        return parts.group("a") != null;
    }

    public static boolean hasClock(Matcher parts) {
        return parts.group("h") != null;
    }

    /**
     * Whether the field is a time of day, or a date-time with or without a zone. Different kinds cannot be compared.
     */
    static String kind(Matcher parts) {
        boolean isZoned = parts.group("utc") != null || parts.group("offset") != null;
        return !hasDate(parts) ? "time of day" : isZoned ? "date-time with a zone" : "date-time";
    }

    BigDecimal seconds(Matcher parts) {
        try {
            int hour = whole(parts, "h");
            if (parts.group("half") != null) {
                hour = hour % 12 + (parts.group("half").matches("[pP].*") ? 12 : 0);
            }
            long minuteStart = 86_400 * (hasDate(parts) ? day(parts).toEpochDay() : 0)
                    + LocalTime.of(hour, whole(parts, "m")).toSecondOfDay()
                    - offset(parts);
            return BigDecimal.valueOf(minuteStart)
                    .add(new BigDecimal(
                            Objects.requireNonNullElse(parts.group("s"), "0").replace(',', '.')));
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("is not a date or a time: " + e.getMessage(), e);
        }
    }

    /** A name such as CST stands for several zones, which does not matter while it stays the same. */
    private int offset(Matcher parts) {
        if (parts.group("offset") != null) {
            return ZoneOffset.of(parts.group("offset")).getTotalSeconds();
        }
        String name = Objects.requireNonNullElse(parts.group("zone"), "");
        if (zone != null && !zone.equals(name)) {
            throw new IllegalArgumentException(
                    "is in another zone than earlier rows; save times with their offset, as +01:00");
        }
        zone = name;
        return 0;
    }

    private LocalDate day(Matcher parts) {
        int first = whole(parts, "a");
        int second = whole(parts, "b");
        int last = whole(parts, "c");
        if (parts.group("a").length() == 4) {
            return LocalDate.of(first, second, last);
        }
        boolean hasYear = parts.group("c").length() == 4;
        if (dayFirst == null && (parts.group("mark").equals(".") || (hasYear && (first > 12 || second > 12)))) {
            dayFirst = second <= 12;
        } else if (dayFirst == null) {
            guesses++;
            if (openDates.size() < 2) {
                openDates.add(first + "/" + second + "/" + last);
            }
        }
        boolean isDayFirst = dayFirst != null ? dayFirst : first > 12 || (guessesDayFirst && second <= 12);
        return LocalDate.of(hasYear ? last : 2000 + last, isDayFirst ? second : first, isDayFirst ? first : second);
    }

    private static int whole(Matcher parts, String group) {
        return parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group));
    }

    boolean hasGuessedWrong() {
        return guesses > 0 && Boolean.FALSE.equals(dayFirst);
    }

    /**
     * Call after the last field. Returns an error message if the order of day and month is still unknown, unless all
     * rows have the same date, in which case the order does not matter.
     */
    Optional<String> doubt() {
        return openDates.size() < 2 || dayFirst != null
                ? Optional.empty()
                : Optional.of(
                        "does not show which part is the day; say so with --trace-dates day-first or month-first");
    }
}
