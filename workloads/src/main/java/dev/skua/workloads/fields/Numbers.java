package dev.skua.workloads.fields;

import dev.skua.workloads.files.TraceOptions;
import java.math.BigDecimal;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one column's numbers, with either decimal mark and any grouping. */
final class Numbers {
    private static final Pattern PLAIN = Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?");
    private static final Pattern SPACE = Pattern.compile("(?<=\\d)[ '\u202f\u2019](?=\\d{3}(?!\\d))");
    private static final Pattern GROUPED = Pattern.compile("[-+]?[1-9]\\d{0,2}([.,])(\\d{2,3}\\1){0,9}\\d{3}");
    static final int LONGEST = 200;
    private static final String WAY_OUT = "; say which with --trace-decimal point or comma";

    /** How many fields have been read as decimals, though their mark might separate thousands. */
    long guesses;

    /** The column's decimal mark, or 0 while it is not known. */
    private char decimalMark;

    private final TraceOptions.@Nullable Separator separator;

    /**
     * The first ambiguous field, such as {@code 1,234}. If the column also has whole numbers ({@code sawWhole}), that
     * field may well be a whole number too.
     */
    private @Nullable String open;

    private boolean sawWhole;

    /**
     * {@code separator} is that of the column's table, if any. It hints at the locale: semicolons suggest a decimal
     * comma.
     */
    Numbers(TraceOptions.@Nullable Decimal given, TraceOptions.@Nullable Separator separator) {
        decimalMark = given == null ? 0 : given == TraceOptions.Decimal.POINT ? '.' : ',';
        this.separator = separator;
    }

    /** Reads the marks of the ambiguous fields as separators of thousands. */
    Numbers otherWay() {
        return new Numbers(
                open != null && open.indexOf(',') >= 0 ? TraceOptions.Decimal.POINT : TraceOptions.Decimal.COMMA,
                separator);
    }

    static boolean isNumber(String field) {
        return field.matches("[-+\u2212]?\\d*([.,]?\\d++|[ '\u202f\u2019]\\d{3}(?!\\d)){1,12}\\.?([eE][-+]?\\d+)?");
    }

    /** Whether a field has only digits, and at most one point. Most fields do, and need no pattern. */
    static boolean isSimple(String field) {
        int point = field.indexOf('.');
        for (int place = 0; place < field.length(); place++) {
            if (place != point && (field.charAt(place) < '0' || field.charAt(place) > '9')) {
                return false;
            }
        }
        return field.length() > (point < 0 ? 0 : 1) && field.length() <= LONGEST;
    }

    BigDecimal read(String field) {
        boolean hasPoint = field.indexOf('.') >= 0;
        if (isSimple(field) && (!hasPoint || decimalMark == '.')) {
            sawWhole |= !hasPoint;
            return new BigDecimal(field);
        }
        String text = SPACE.matcher(field).replaceAll("").replace('\u2212', '-');
        int last = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
        sawWhole |= last < 0;
        text = last < 0 ? text : withPoint(text, last);
        if (text.length() > LONGEST || !PLAIN.matcher(text).matches()) {
            throw new IllegalArgumentException("is not a number");
        }
        return new BigDecimal(text);
    }

    private String withPoint(String text, int last) {
        char mark = text.charAt(last);
        char other = mark == '.' ? ',' : '.';
        if (GROUPED.matcher(text).matches()) {
            if (text.indexOf(mark) != last || decimalMark == other) {
                learn(other);
                return text.replace(String.valueOf(mark), "");
            } else if (decimalMark == 0) {
                open = open == null ? text : open;
                if (open.indexOf(mark) < 0) {
                    throw new IllegalArgumentException(
                            "has '" + mark + "' where an earlier row has '" + other + "'" + WAY_OUT);
                }
                guesses++;
                return text.replace(',', '.');
            }
        }
        String whole = text.substring(0, last);
        if (whole.indexOf(other) >= 0 && !GROUPED.matcher(whole).matches()) {
            return text;
        }
        learn(mark);
        return whole.replace(String.valueOf(other), "") + "." + text.substring(last + 1);
    }

    private void learn(char mark) {
        if (decimalMark != 0 && decimalMark != mark) {
            throw new IllegalArgumentException("does not fit the decimal mark '" + decimalMark + "' of this column");
        }
        decimalMark = mark;
    }

    boolean hasGuessedWrong() {
        return open != null && decimalMark != 0 && open.indexOf(decimalMark) < 0;
    }

    /**
     * Call after the last field. Returns an error message for the first ambiguous field, unless its reading is known or
     * nearly certain.
     */
    Optional<String> doubt() {
        boolean hasComma = open != null && open.indexOf(',') >= 0;
        boolean commaIsLikely =
                separator == TraceOptions.Separator.SEMICOLON || separator == TraceOptions.Separator.NONE;
        boolean isFromSpreadsheet =
                separator == TraceOptions.Separator.SEMICOLON || separator == TraceOptions.Separator.TAB;
        boolean isSure = open == null
                || decimalMark != 0
                || (hasComma ? commaIsLikely && !sawWhole : !(isFromSpreadsheet && sawWhole));
        return isSure
                ? Optional.empty()
                : Optional.of(
                        "may have a decimal " + (hasComma ? "comma" : "point") + " or a thousands separator" + WAY_OUT);
    }
}
