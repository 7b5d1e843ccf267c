package dev.skua.runtime.metrics;

import org.jspecify.annotations.Nullable;

/** The scheduler's warnings. */
public final class Log {
    /** Users configure their logging by this name. */
    private static final String LOGGER = "dev.skua.runtime.Scheduler";

    private Log() {}

    public static void warn(String message, @Nullable Throwable cause) {
        try {
            System.getLogger(LOGGER).log(System.Logger.Level.WARNING, message, cause);
        } catch (RuntimeException ignored) {
            // The pool's threads must outlive a broken log handler.
        }
    }
}
