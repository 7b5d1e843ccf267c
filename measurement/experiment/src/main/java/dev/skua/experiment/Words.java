package dev.skua.experiment;

import dev.skua.experiment.result.Interval;
import java.math.BigDecimal;
import java.math.MathContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** How values are spelled in scenarios and results, the same in every locale. */
public final class Words {
    private Words() {}

    /** {@code STEAL_HALF} is {@code steal-half}. */
    public static String of(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The shortest decimal that reads back as the value. */
    public static String of(double value) {
        if (!Double.isFinite(value)) {
            return Double.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
        }
        return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    }

    /** A duration in the largest unit, up to seconds, that gives a whole number: {@code 1500ms}, but {@code 2s}. */
    public static String of(Duration duration) {
        long amount = duration.toNanos();
        for (String unit : List.of("ns", "us", "ms")) {
            if (amount % 1000 != 0) {
                return amount + unit;
            }
            amount /= 1000;
        }
        return amount + "s";
    }

    /** Any value of a key. */
    public static String ofValue(Object value) {
        if (value instanceof Enum<?> constant) {
            return of(constant);
        }
        if (value instanceof Duration duration) {
            return of(duration);
        }
        return value instanceof Double number ? of(number) : value.toString();
    }

    /** A share in percent, with its interval if it has one. The spaces do not break. */
    public static String percent(Interval share) {
        return format(
                share.halfWidth() > 0 ? "%.1f%%\u00a0+/-\u00a0%.1f%%" : "%.1f%%",
                100 * share.mean(),
                100 * share.halfWidth());
    }

    /** A time to three digits, in the unit that suits it. */
    public static String seconds(double time) {
        double amount = time * 1e6;
        String unit = "us";
        for (String larger : List.of("ms", "s")) {
            if (amount >= 999.5) {
                amount /= 1000;
                unit = larger;
            }
        }
        return format(amount < 9.995 ? "%.2f %s" : amount < 99.95 ? "%.1f %s" : "%.0f %s", amount, unit);
    }

    /** Like {@link #seconds}, but for a time given in milliseconds, and with a non-breaking space. */
    public static String millis(double time) {
        return seconds(time / 1e3).replace(' ', '\u00a0');
    }

    /** A longer time for a person, to three digits: in seconds, minutes or hours. */
    public static String span(double seconds) {
        double unit = seconds < 120 ? 1 : seconds < 7200 ? 60 : 3600;
        return of(new BigDecimal(seconds / unit).round(new MathContext(3)).doubleValue())
                + (unit == 1 ? "\u00a0s" : unit == 60 ? "\u00a0min" : "\u00a0h");
    }

    /** As in "a, b and c", or "a, b and 5 more". Items that have commas of their own are set apart by semicolons. */
    public static String list(List<String> items, int most) {
        List<String> named = new ArrayList<>(items.subList(0, Math.min(most, items.size())));
        if (items.size() > most) {
            named.add((items.size() - most) + " more");
        }
        String last = named.remove(named.size() - 1);
        boolean hasCommas = items.stream().limit(most).anyMatch(item -> item.contains(", "));
        return named.isEmpty()
                ? last
                : String.join(hasCommas ? "; " : ", ", named) + (hasCommas ? "; and " : " and ") + last;
    }

    public static String capitalized(String text) {
        return text.substring(0, 1).toUpperCase(Locale.ROOT) + text.substring(1);
    }

    public static String format(String pattern, @Nullable Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
