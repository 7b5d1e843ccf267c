package dev.skua.workloads.tables;

import dev.skua.workloads.Quote;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The layout of a log's lines, built from the texts and the fields of a server's own pattern. */
public final class LogPattern {
    /** What syslog or a container's runtime puts before a line. */
    private static final String PREFIX = "(?:.{0,200}?\\s)??";

    /** The date and the time of the Common Log Format, without the zone. */
    public static final String COMMON_DATE = "\\d\\d/\\w{3}/\\d{4}:[\\d:]{8}";

    /** The further items of a list such as {@code 502, 200}. */
    private static final String LIST = "(?:(?:(?<=,) | : )\\S++)*+";

    /** A longer pattern could overflow the stack of the regular expression. */
    private static final int LONGEST = 3000;

    private final StringBuilder regex = new StringBuilder(PREFIX);
    private final List<String> names = new ArrayList<>();

    /** The spaces in the last field, whose end is not known until the next text comes; or -1 if there is no such field. */
    private int openSpaces = -1;

    /** Gives the pattern's texts to {@link #text}, and each match of a field to the action. */
    public static LogPattern of(String pattern, Pattern field, BiConsumer<MatchResult, LogPattern> action) {
        LogPattern layout = new LogPattern();
        int end = 0;
        for (Matcher found = field.matcher(pattern); found.find(); end = found.end()) {
            layout.text(pattern.substring(end, found.start()));
            action.accept(found, layout);
        }
        return layout.text(pattern.substring(end));
    }

    public LogPattern text(String text) {
        if (!text.isEmpty()) {
            closeField(text);
            regex.append(Pattern.quote(text));
        }
        return this;
    }

    /** A field with so many spaces in it. Of two fields with nothing between them, the first gets all the text. */
    public LogPattern field(String name, int spaces) {
        if (openSpaces < 0) {
            names.add(name);
        }
        openSpaces = Math.max(0, openSpaces) + spaces;
        return this;
    }

    /** A field that has a known form. */
    public LogPattern field(String name, String form) {
        closeField(" ");
        names.add(name);
        regex.append('(').append(form).append(')');
        return this;
    }

    /**
     * Ends the open field, given the text that follows it. The quantifiers are possessive, so a field never backtracks
     * and a line that does not fit fails in linear time.
     */
    private void closeField(String next) {
        if (openSpaces >= 0) {
            char end = next.charAt(0);
            String form = end == '"'
                    ? "(?:[^\"\\\\]++|\\\\.)*+"
                    : end == ' '
                            ? "\\S*+(?: ++\\S++){" + openSpaces + "}" + (next.startsWith(" : ") ? "" : LIST)
                            : next.startsWith(", ") ? "[^,]*+" : "[^\\x{" + Integer.toHexString(end) + "}]*+";
            regex.append('(').append(form).append(')');
            openSpaces = -1;
        }
    }

    /** A line may have more fields after those of the pattern. */
    public Table table(Head head) {
        closeField(" ");
        Pattern form = Pattern.compile(regex + "(?!\\S)");
        Table table = Table.ofLines(head, List.copyOf(names), line -> {
            Matcher fields = form.matcher(line);
            return fields.lookingAt()
                    ? Table.view(
                            names.size(), column -> fields.group(column + 1).strip())
                    : null;
        });
        if (table.sheet().rows().isEmpty()) {
            throw new IllegalArgumentException("none of its first lines fits trace-log-format; it begins '"
                    + Quote.brief(head.lines.get(0)) + "'");
        }
        return table;
    }

    /** The pattern itself, from the line of a configuration file that sets it, or from the pattern alone. */
    public static String unwrap(String given) {
        if (given.length() > LONGEST) {
            throw new IllegalArgumentException("trace-log-format may have at most " + LONGEST + " characters");
        }
        Matcher directive = Pattern.compile("(?i)\\s*(log_format|LogFormat|log-format|pattern=)")
                .matcher(given);
        String pattern = given;
        if (directive.lookingAt()) {
            String pieces = Pattern.compile("#[^\\n]*+|'((?:[^'\\\\]++|\\\\.)*+)'|\"((?:[^\"\\\\]++|\\\\.)*+)\"")
                    .matcher(given)
                    .results()
                    .filter(piece -> !piece.group().startsWith("#"))
                    .limit(directive.group(1).endsWith("=") ? 1 : Long.MAX_VALUE)
                    .map(piece -> piece.group(piece.start(1) >= 0 ? 1 : 2))
                    .collect(Collectors.joining());
            pattern = pieces.isEmpty() ? given.substring(directive.end()) : pieces;
        }
        return pattern.replace("&quot;", "\"")
                .replace("\\\"", "\"")
                .replace("\\ ", " ")
                .replace("\\t", "\t")
                .replace("\\n", "\n")
                .strip();
    }
}
