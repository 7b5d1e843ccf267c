package dev.skua.experiment;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Locale;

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

    /** In the largest unit that leaves a whole number. */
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

    public static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
