package dev.skua.workloads.files;

import java.io.IOException;

/** A file that cannot be understood. The message names the file, the place and the cause. */
public final class BadFileException extends IOException {
    public BadFileException(String message) {
        super(message);
    }

    public BadFileException(String message, Throwable cause) {
        super(message, cause);
    }
}
