package dev.skua.agent.jobs;

import java.util.List;
import java.util.regex.Pattern;

/** Makes the names of pools from those of their threads, in which an application may have put a URL or a query. */
public final class Names {
    private static final int LONGEST = 60;

    private static final Pattern ID =
            Pattern.compile("(?<![\\p{L}\\d])(?=[a-fA-F]*\\d)\\p{XDigit}{8,}(?![\\p{L}\\d]).*");

    private Names() {}

    /**
     * Returns the name if it has at most {@link #LONGEST} characters, all letters, digits, spaces or {@code -_.}.
     * Otherwise keeps only the start of its first word: {@code GET /users?id=7} gives {@code GET}.
     */
    static String plain(String name) {
        int end = 0;
        while (end < name.length() && (isPlain(name.charAt(end)) || name.charAt(end) == ' ')) {
            end++;
        }
        if (end < name.length() || end > LONGEST) {
            end = 0;
            while (end < Math.min(LONGEST, name.length()) && isPlain(name.charAt(end))) {
                end++;
            }
        }
        return name.substring(0, end).strip();
    }

    private static boolean isPlain(char sign) {
        return Character.isLetterOrDigit(sign) || sign == '-' || sign == '_' || sign == '.';
    }

    /** A thread's name without its number, and without an id in hexadecimal and all after it: {@code http-nio-8080-exec-7} gives {@code http-nio-8080-exec}. */
    public static String ofThread(String thread) {
        String name = ID.matcher(plain(thread)).replaceFirst("");
        int end = name.length();
        while (end > 0 && Character.isDigit(name.charAt(end - 1))) {
            end--;
        }
        while (end > 0 && !Character.isLetterOrDigit(name.charAt(end - 1))) {
            end--;
        }
        for (String ending : List.of("-thread", "-worker")) {
            if (name.startsWith(ending, end - ending.length()) && isFromJdk(name)) {
                end -= ending.length();
            }
        }
        return name.substring(0, end);
    }

    private static boolean isFromJdk(String thread) {
        return thread.startsWith("pool-") || thread.startsWith("ForkJoinPool");
    }
}
