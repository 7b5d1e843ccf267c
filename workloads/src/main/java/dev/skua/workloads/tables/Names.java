package dev.skua.workloads.tables;

import dev.skua.workloads.Unit;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What the name of a column says. Case, punctuation and a unit do not count. */
public final class Names {
    /** Names for the column of times, and then those that are tried if no column has one of them. */
    static final List<String> TIMES = List.of(
            "time|timestamp|arrival|arrivaltime|arrived|submit|submittime|datetime|date|ts|t|start|starttime",
            "(arrived|started|submitted|created|received)at|submitted|submissiontime|eventtime|epoch|unixtime|time(local|iso8601)|msec",
            "gap|interarrival|interarrivaltime");

    static final List<String> SIZES = List.of(
            "size|service|servicetime|duration|runtime|work|cost",
            "elapsed|elapsedtime|(request|response|processing|execution|exec)(time|duration)|timetaken|took",
            "latency");

    static final String STARTS = "(start|started|begin)(time|at|ts|timestamp|date)?";
    static final String ENDS = "(end|ended|finish|finished|completed|completion|stop)(time|at|ts|timestamp|date)?";

    private static final Pattern OF_THE_WEB = Pattern.compile(
            "(request|http)?(method|url|uri|path)|(status|response)code|status|referr?er|useragent|remoteaddr");
    private static final Pattern LAST_WORD =
            Pattern.compile("(.*)(?:[\\s_.(\\[-]|(?<=\\p{Ll})(?=\\p{Lu}))(\\p{L}+)[)\\]]?", Pattern.DOTALL);

    private static final Pattern NOT_PLAIN = Pattern.compile("(?s)\\(.{0,200}\\)|\\[.{0,200}]|[^\\p{L}\\p{N}]");

    private Names() {}

    /** Without case, punctuation or what is in brackets. */
    public static String plain(String name) {
        return NOT_PLAIN.matcher(name.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    /** Like {@link #plain}, but also without a unit at the end: {@code duration_ms} gives {@code duration}. */
    static String stem(String name) {
        Matcher words = LAST_WORD.matcher(name);
        return plain(
                unit(name) != null && words.matches()
                        ? words.group(1).replaceFirst("([ _(]in|(?<=\\p{Ll})In)$", "")
                        : name);
    }

    /** The stem of the last part of a path, such as {@code response.size}. */
    public static String leaf(String name) {
        return stem(name.substring(name.lastIndexOf('.') + 1));
    }

    /**
     * The unit at the end of a name, or null. {@code m}, {@code h}, {@code d} and {@code min} count only in brackets,
     * since they too often mean something else, such as a minimum.
     */
    public static @Nullable Unit unit(String name) {
        Matcher words = LAST_WORD.matcher(name);
        return name.length() < 100
                        && words.matches()
                        && (name.matches("(?s).*[)\\]]") || !words.group(2).matches("(?i)[mhd]|min"))
                ? Unit.named(words.group(2)).orElse(null)
                : null;
    }

    public static boolean isGap(String name) {
        return stem(name).matches(TIMES.get(2));
    }

    static boolean isOfTheWeb(String name) {
        return OF_THE_WEB.matcher(leaf(name)).matches();
    }
}
