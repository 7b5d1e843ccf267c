package dev.skua.workloads;

/** Puts text from a file into a message. */
public final class Quote {
    private Quote() {}

    /** Short and printable. */
    public static String brief(String text) {
        return (text.length() > 40 ? text.substring(0, 37) + "..." : text).replaceAll("\\p{Cntrl}", " ");
    }
}
