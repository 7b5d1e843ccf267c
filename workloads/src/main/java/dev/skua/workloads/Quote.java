package dev.skua.workloads;

/** Puts text from a file into a message. */
public final class Quote {
    private Quote() {}

    /** Cuts the text to at most 40 characters, and replaces control characters with spaces. */
    public static String brief(String text) {
        return (text.length() > 40 ? text.substring(0, 37) + "..." : text).replaceAll("\\p{Cntrl}", " ");
    }
}
