package dev.skua.workloads;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A unit of time in a trace. */
public enum Unit {
    NS(1e-9, "ns|nsecs?|nanos|nanoseconds?"),
    US(1e-6, "[uµμ]s|usecs?|micros|microseconds?"),
    MS(1e-3, "ms|msecs?|millis|milliseconds?"),
    S(1, "s|secs?|seconds?"),
    MIN(60, "m|mins?|minutes?"),
    H(3600, "h|hrs?|hours?"),
    D(86_400, "d|days?");

    /** Seconds since 1970 lie between these from 2001 to 2096. */
    private static final double EPOCH_FROM = 1e9;

    private static final double EPOCH_TO = 4e9;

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

    /** The unit in which the number is a time of this century, if there is one. */
    public static Optional<Unit> ofEpochTime(double stamp) {
        return Stream.of(S, MS, US, NS)
                .filter(unit -> stamp * unit.seconds >= EPOCH_FROM && stamp * unit.seconds < EPOCH_TO)
                .findFirst();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
