package dev.skua.workloads;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** A unit of time in a trace. */
public enum Unit {
    NS(1e-9, "ns|nsecs?|nanos|nanoseconds?"),
    US(1e-6, "[uµμ]s|usecs?|micros|microseconds?"),
    MS(1e-3, "ms|msecs?|millis|milliseconds?"),
    S(1, "s|secs?|seconds?"),
    MIN(60, "m|mins?|minutes?"),
    H(3600, "h|hrs?|hours?"),
    D(86_400, "d|days?");

    public final double seconds;
    private final Pattern words;

    Unit(double seconds, String words) {
        this.seconds = seconds;
        this.words = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
    }

    public static Optional<Unit> named(String word) {
        return Arrays.stream(values())
                .filter(unit -> unit.words.matcher(word).matches())
                .findFirst();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
