package dev.skua.experiment;

/** Input that makes no sense. The message is one line for the user, and names the cause. */
public class BadInputException extends RuntimeException {
    public BadInputException(String message) {
        super(message);
    }

    public BadInputException(String message, Throwable cause) {
        super(message, cause);
    }
}
