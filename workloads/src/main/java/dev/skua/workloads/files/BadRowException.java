package dev.skua.workloads.files;

/** A row that cannot be read. The message begins with its line. */
final class BadRowException extends RuntimeException {
    BadRowException(long line, String cause) {
        this(line + ": " + cause);
    }

    BadRowException(String lineAndCause) {
        super(lineAndCause);
    }
}
