package dev.skua.cli.input;

import dev.skua.experiment.BadInputException;
import dev.skua.experiment.Words;
import dev.skua.experiment.scenario.Clusters;
import dev.skua.experiment.scenario.Key;
import dev.skua.experiment.scenario.Nodes;
import dev.skua.experiment.scenario.Window;
import dev.skua.planner.question.Rate;
import dev.skua.runtime.policy.Take;
import dev.skua.workloads.Children;
import dev.skua.workloads.GapLaw;
import dev.skua.workloads.LoadFactors;
import dev.skua.workloads.ServiceLaw;
import dev.skua.workloads.Unit;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads the values of keys from text, the same in every locale. */
public final class Values {
    private static final String NUMBER = "[-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:e[-+]?\\d{1,3})?";
    private static final Pattern DECIMAL = Pattern.compile("(" + NUMBER + ")\\s*(%?)");
    private static final Pattern TIME = Pattern.compile("(" + NUMBER + ")\\s*(ns|us|µs|μs|ms|s|sec|m|min|h)");
    private static final Pattern RATE = Pattern.compile("(" + NUMBER + ")\\s*(?:/\\s*(\\S+))?");
    private static final Pattern RANGE = Pattern.compile("(.+?)\\.\\.(.+?)(?::(.+))?");
    private static final Pattern DECIMAL_COMMA = Pattern.compile("0,\\d+");
    private static final Pattern THOUSANDS_COMMA = Pattern.compile("[1-9]\\d{0,2}(,\\d{3})*,0\\d\\d(,\\d{3})*");

    /**
     * Keys whose values are commonly whole numbers. For these, {@code 0,3} is the list of 0 and 3; for other decimal
     * keys it is refused, since it may mean 0.3.
     */
    private static final Pattern WHOLE_BY_HABIT = Pattern.compile(".*-(rate|delay|budget)");

    private Values() {}

    /** The checked values of a list such as {@code 0.5,0.8}, whose items may be ranges such as {@code 0.5..0.9:0.1}. */
    public static List<Object> list(Key<?> key, String text) {
        String typed = text.strip();
        if (key.type() == Double.class
                && DECIMAL_COMMA.matcher(typed).matches()
                && !WHOLE_BY_HABIT.matcher(key.name()).matches()) {
            throw new BadInputException(key + " '" + typed + "' is ambiguous; write " + typed.replace(',', '.')
                    + " for one value, or " + typed.replace(",", ".0,") + " for two");
        }
        if (THOUSANDS_COMMA.matcher(typed).matches()
                || (key.type() == Rate.class && typed.matches("\\d{1,3}(,\\d{3})+\\s*/.*"))) {
            throw new BadInputException(
                    key + " '" + typed + "' has commas, which make a list; write " + typed.replace(",", ""));
        }
        if (key.type() == String.class) {
            return List.of(key.check(typed));
        } else if (key.type() == Clusters.class) {
            return ClusterTables.inline(typed);
        }
        List<Object> values = new ArrayList<>();
        for (String item : typed.split(",", -1)) {
            Matcher range = RANGE.matcher(item.strip());
            for (String one :
                    (Number.class.isAssignableFrom(key.type()) || key.type() == Nodes.class) && range.matches()
                            ? expand(key, range)
                            : List.of(item.strip())) {
                values.add(key.check(one(key, one)));
            }
        }
        return values;
    }

    private static List<String> expand(Key<?> key, Matcher range) {
        if (range.group(3) == null && key.type() == Double.class) {
            throw new BadInputException(key + " '" + range.group() + "' needs a step, as in 0.5..0.9:0.1");
        }
        BigDecimal first = decimal(key.name(), range.group(1));
        BigDecimal last = decimal(key.name(), range.group(2));
        BigDecimal step = range.group(3) == null ? BigDecimal.ONE : decimal(key.name(), range.group(3));
        if (step.signum() <= 0 || last.compareTo(first) < 0) {
            throw new BadInputException(key + " '" + range.group() + "' must rise, by a step above 0");
        }
        BigDecimal steps = last.subtract(first).divideToIntegralValue(step);
        if (steps.compareTo(BigDecimal.valueOf(Sweep.MAX_CELLS)) >= 0) {
            throw new BadInputException(key + " '" + range.group() + "' has more than " + Sweep.MAX_CELLS + " values");
        }
        return IntStream.rangeClosed(0, steps.intValue())
                .mapToObj(i -> first.add(step.multiply(BigDecimal.valueOf(i))).toPlainString())
                .toList();
    }

    private static Object one(Key<?> key, String text) {
        Class<?> type = key.type();
        String name = key.name();
        if (text.isEmpty()) {
            throw new BadInputException(name + " has an empty value");
        } else if (type == Double.class) {
            return real(name, text);
        } else if (type == Integer.class) {
            return integer(name, text);
        } else if (type == Long.class) {
            return whole(name, text);
        } else if (type == Boolean.class) {
            return truth(name, text);
        } else if (type == Duration.class) {
            return time(name, text);
        } else if (type == Rate.class) {
            return rate(name, text);
        } else if (type == Take.class) {
            return take(text);
        } else if (type == Window.class) {
            List<Double> ends = numbers(name, text.split(":", -1), 0);
            return new Window(ends.get(0), ends.size() == 2 ? ends.get(1) : -1);
        } else if (type == Nodes.class) {
            return Suggestions.normal(text).equals("host") ? Nodes.HOST : new Nodes(integer(name, text));
        }
        try {
            if (type == ServiceLaw.class) {
                return Laws.service(name, text);
            } else if (type == GapLaw.class) {
                return Laws.gaps(name, text);
            } else if (type == Children.class || type == LoadFactors.class) {
                List<Double> numbers = numbers(name, text.split(":", -1), 0);
                return type == Children.class ? new Children(numbers) : new LoadFactors(numbers);
            }
        } catch (IllegalArgumentException e) {
            throw new BadInputException(e.getMessage() + ", not '" + text + "'", e);
        }
        return constant(type, name, text);
    }

    /** A constant of an enum, by its name in a scenario. */
    public static <T> T constant(Class<T> type, String name, String text) {
        Map<String, T> known = new LinkedHashMap<>();
        for (T constant : Objects.requireNonNull(type.getEnumConstants())) {
            known.put(Words.ofValue(constant), constant);
        }
        T found = known.get(Suggestions.normal(text));
        if (found == null) {
            throw new BadInputException(Suggestions.unknown(name, text, known.keySet()));
        }
        return found;
    }

    private static BigDecimal decimal(String name, String text) {
        Matcher number = DECIMAL.matcher(text.strip().toLowerCase(Locale.ROOT).replace("_", ""));
        if (!number.matches()) {
            throw new BadInputException(name + " must be a number, not '" + text + "'");
        }
        return new BigDecimal(number.group(1)).movePointLeft(number.group(2).isEmpty() ? 0 : 2);
    }

    static double real(String name, String text) {
        if (Set.of("inf", "+inf", "infinity").contains(Suggestions.normal(text))) {
            return Double.POSITIVE_INFINITY;
        }
        return decimal(name, text).doubleValue();
    }

    private static long whole(String name, String text) {
        try {
            return decimal(name, text).longValueExact();
        } catch (ArithmeticException e) {
            throw new BadInputException(name + " must be a whole number of at most 18 digits, not '" + text + "'", e);
        }
    }

    static int integer(String name, String text) {
        long value = whole(name, text);
        if (value != (int) value) {
            throw new BadInputException(name + " is far out of range: " + text);
        }
        return (int) value;
    }

    private static boolean truth(String name, String text) {
        return switch (Suggestions.normal(text)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new BadInputException(name + " must be true or false, not '" + text + "'");
        };
    }

    private static Duration time(String name, String text) {
        Matcher time = TIME.matcher(text.toLowerCase(Locale.ROOT));
        if (!time.matches()) {
            throw new BadInputException(
                    name + " must be a time with a unit, such as 500us, 10ms, 30s or 2min, not '" + text + "'");
        }
        double unitNanos =
                switch (time.group(2)) {
                    case "ns" -> 1;
                    case "ms" -> 1e6;
                    case "s", "sec" -> 1e9;
                    case "m", "min" -> 60e9;
                    case "h" -> 3600e9;
                    default -> 1e3;
                };
        return Duration.ofNanos(Math.round(Double.parseDouble(time.group(1)) * unitNanos));
    }

    /** Parses a rate such as {@code 90/min}. A number without a unit is per second. */
    private static Rate rate(String name, String text) {
        Matcher rate = RATE.matcher(text.toLowerCase(Locale.ROOT).replace("_", ""));
        Optional<Unit> unit = !rate.matches()
                ? Optional.empty()
                : rate.group(2) == null ? Optional.of(Unit.S) : Unit.named(rate.group(2));
        return new Rate(unit.map(per -> Double.parseDouble(rate.group(1)) / per.seconds)
                .orElseThrow(() -> new BadInputException(
                        name + " must be a number of jobs per time, such as 2000/s or 90/min, not '" + text + "'")));
    }

    private static Take take(String text) {
        if (Suggestions.normal(text).equals("half")) {
            return Take.HALF;
        }
        double amount = DECIMAL.matcher(text).matches() ? real("take", text) : -1;
        if (amount == 0) {
            return Take.NOTHING;
        } else if (amount > 0 && amount < 1) {
            return Take.fraction(amount);
        } else if (amount >= 1 && amount == (int) amount && !text.endsWith("%")) {
            return Take.count((int) amount);
        }
        throw new BadInputException(
                "take must be a whole count, half, or a fraction between 0 and 1, not '" + text + "'");
    }

    static List<Double> numbers(String name, String[] words, int first) {
        return Arrays.stream(words).skip(first).map(word -> real(name, word)).toList();
    }
}
