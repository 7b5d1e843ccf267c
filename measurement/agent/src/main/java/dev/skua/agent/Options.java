package dev.skua.agent;

import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What to record.
 *
 * @param delay how long the agent follows jobs before it records them
 */
record Options(Path out, Duration delay, Duration duration) {
    private static final Duration UNTIL_EXIT = Duration.ofDays(36_500);
    private static final Pattern TIME = Pattern.compile("(\\d{1,6}(?:\\.\\d+)?)(ms|s|m|min|h)");

    /** Reads the text after {@code -javaagent:skua-agent.jar=}, such as {@code out=app.jfr,duration=5m}. */
    static Options parse(String text) {
        Path out = Path.of("skua-" + ProcessHandle.current().pid() + ".jfr");
        Duration delay = Duration.ZERO;
        Duration duration = UNTIL_EXIT;
        for (String option : text.isBlank() ? new String[0] : text.split(",", -1)) {
            String value = option.substring(option.indexOf('=') + 1).strip();
            switch (option.substring(0, option.indexOf('=') + 1).strip()) {
                case "out=" -> out = Path.of(value);
                case "delay=" -> delay = time(value);
                case "duration=" -> duration = time(value);
                default ->
                    throw new IllegalArgumentException("the option '" + option
                            + "' is not known; the options are out=FILE, duration=TIME and delay=TIME");
            }
        }
        return new Options(out.toAbsolutePath(), delay, duration);
    }

    private static Duration time(String text) {
        Matcher time = TIME.matcher(text);
        if (!time.matches()) {
            throw new IllegalArgumentException("'" + text + "' is not a time; write one such as 30s or 5m");
        }
        double unitMillis =
                switch (time.group(2)) {
                    case "ms" -> 1;
                    case "s" -> 1e3;
                    case "h" -> 3600e3;
                    default -> 60e3;
                };
        return Duration.ofMillis(
                Math.min(UNTIL_EXIT.toMillis(), Math.round(Double.parseDouble(time.group(1)) * unitMillis)));
    }
}
