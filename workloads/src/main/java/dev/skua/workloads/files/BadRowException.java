package dev.skua.workloads.files;

/** A row that cannot be read. The message begins with its line. */
public final class BadRowException extends RuntimeException {
    public BadRowException(long line, String cause) {
        this(line + ": " + cause);
    }

    public BadRowException(String lineAndCause) {
        super(lineAndCause);
    }
}
