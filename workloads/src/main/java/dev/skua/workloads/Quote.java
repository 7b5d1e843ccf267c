package dev.skua.workloads;

/** Puts text from a file into a message. */
public final class Quote {
    private Quote() {}

    /** Cuts the text to at most 40 characters, and replaces control characters with spaces. */
    public static String brief(String text) {
        return printable(text.length() > 40 ? text.substring(0, 37) + "..." : text);
    }

    /** The whole text, with a space for each control character. A name that the user must type again is not cut. */
    public static String printable(String text) {
        return text.replaceAll("\\p{Cntrl}", " ");
    }
}
