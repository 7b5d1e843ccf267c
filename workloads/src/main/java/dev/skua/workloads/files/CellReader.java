package dev.skua.workloads.files;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one column's numbers or date-times, and refuses what could be read in two ways. It remembers what the column has shown. */
final class CellReader {
    private static final Pattern GROUPING = Pattern.compile("[ '\u00a0\u202f\u2019]");
    private static final Pattern PLAIN = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern THOUSANDS = Pattern.compile("[-+]?[1-9]\\d{0,2}([.,])\\d{3}(\\1\\d{3})*");
    private static final Pattern DATE_TIME = Pattern.compile(
            "(?:(?<a>\\d{1,4})(?<mark>[-/.])(?<b>\\d{1,2})\\k<mark>(?<c>\\d{1,4}),?[ T]*)?"
                    + "(?:(?<h>\\d{1,2}):(?<m>\\d\\d)(?::(?<s>\\d\\d(?:[.,]\\d+)?))?\\s*(?<half>[AP]M)?)?"
                    + "\\s*(?<zone>Z|UTC|GMT|[-+]\\d\\d(?::?\\d\\d)?)?",
            Pattern.CASE_INSENSITIVE);

    private final char separator;
    private char decimalMark;
    private @Nullable Boolean dayFirst;
    private @Nullable String kind;

    CellReader(char separator) {
        this.separator = separator;
    }

    /** Seconds, if the cell is a date-time. */
    BigDecimal time(String cell) {
        Matcher date = DATE_TIME.matcher(cell);
        boolean isDate = date.matches()
                && (date.group("h") != null
                        || (date.group("a") != null && !THOUSANDS.matcher(cell).matches()));
        String seen = !isDate
                ? "number"
                : date.group("a") == null
                        ? "time of day"
                        : date.group("zone") == null ? "date-time" : "date-time with a zone";
        if (kind != null && !kind.equals(seen) && (isDate || PLAIN.matcher(cell).matches())) {
            throw new IllegalArgumentException("is a " + seen + ", but each earlier row has a " + kind);
        }
        kind = seen;
        try {
            return isDate ? seconds(date) : number(cell);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("is no date or time: " + e.getMessage(), e);
        }
    }

    BigDecimal number(String cell) {
        String text = GROUPING.matcher(cell).replaceAll("").replace('\u2212', '-');
        int last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
        if (last >= 0) {
            char mark = text.charAt(last);
            boolean grouped = THOUSANDS.matcher(text).matches();
            if (grouped && text.indexOf(mark) != last) {
                text = text.replace(String.valueOf(mark), "");
            } else if (grouped && mark == ',' && separator != ';' && decimalMark != ',') {
                throw new IllegalArgumentException(
                        "may have a decimal comma or a thousands separator; save numbers with a decimal point and no grouping");
            } else if (decimalMark != 0 && decimalMark != mark) {
                throw new IllegalArgumentException("has '" + mark + "' where earlier rows have the decimal mark '"
                        + decimalMark + "'; save numbers with no grouping");
            } else {
                decimalMark = mark;
                text = text.replace(mark == ',' ? "." : ",", "").replace(',', '.');
            }
        }
        if (!PLAIN.matcher(text).matches()) {
            throw new IllegalArgumentException("is not a number");
        }
        return new BigDecimal(text);
    }

    private BigDecimal seconds(Matcher date) {
        long day = date.group("a") == null ? 0 : day(date).toEpochDay();
        int hour = whole(date, "h");
        if (date.group("half") != null) {
            hour = hour % 12 + (date.group("half").equalsIgnoreCase("PM") ? 12 : 0);
        }
        String zone = date.group("zone");
        int offset = zone == null || Character.isLetter(zone.charAt(0))
                ? 0
                : ZoneOffset.of(zone).getTotalSeconds();
        long minuteStart = 86_400 * day + LocalTime.of(hour, whole(date, "m")).toSecondOfDay() - offset;
        return BigDecimal.valueOf(minuteStart)
                .add(new BigDecimal(
                        Objects.requireNonNullElse(date.group("s"), "0").replace(',', '.')));
    }

    private LocalDate day(Matcher date) {
        int first = whole(date, "a");
        int second = whole(date, "b");
        if (date.group("a").length() == 4) {
            return LocalDate.of(first, second, whole(date, "c"));
        }
        if (dayFirst == null
                && date.group("c").length() == 4
                && (first > 12 || second > 12 || date.group("mark").equals("."))) {
            dayFirst = second <= 12;
        }
        if (dayFirst == null || date.group("c").length() != 4) {
            throw new IllegalArgumentException("does not show which part is the day; save dates as 2024-01-31");
        }
        return LocalDate.of(whole(date, "c"), dayFirst ? second : first, dayFirst ? first : second);
    }

    private static int whole(Matcher date, String group) {
        return date.group(group) == null ? 0 : Integer.parseInt(date.group(group));
    }
}
