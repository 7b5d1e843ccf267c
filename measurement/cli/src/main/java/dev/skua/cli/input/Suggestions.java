package dev.skua.cli.input;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;

/** Messages for words that were probably mistyped. */
public final class Suggestions {
    private static final int MOST_LISTED = 12;

    private Suggestions() {}

    /**
     * The error message for an unknown word. It suggests the nearest known word if one is close, and otherwise lists
     * the known words if they are few.
     */
    public static String unknown(String kind, String word, Collection<String> known) {
        String start = "unknown " + kind + " '" + word + "'";
        String typed = normal(word);
        return known.stream()
                .min(Comparator.comparingInt(name -> distance(typed, name)))
                .filter(name -> distance(typed, name) <= Math.max(2, name.length() / 3))
                .map(name -> start + "; did you mean '" + name + "'?")
                .orElse(start
                        + (known.size() <= MOST_LISTED ? "; use one of " + String.join(", ", known) : "; see --help"));
    }

    /** The standard spelling of a name: {@code Probe_Rate} becomes {@code probe-rate}. */
    public static String normal(String word) {
        return word.strip().toLowerCase(Locale.ROOT).replace('_', '-').replace(' ', '-');
    }

    /** Levenshtein's edit distance. */
    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0]++;
            for (int j = 1; j <= to.length(); j++) {
                int replace = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replace, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
