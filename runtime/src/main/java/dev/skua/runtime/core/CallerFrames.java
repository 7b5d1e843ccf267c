package dev.skua.runtime.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Adds the stack of a caller of {@code invoke} to a failure from another thread, which otherwise does not say who
 * asked.
 */
final class CallerFrames {
    /** Twice the JVM's own bound. It keeps an exception that is thrown again and again from growing without end. */
    private static final int MOST_FRAMES = 2048;

    private CallerFrames() {}

    static void addTo(Throwable failure) {
        try {
            List<StackTraceElement> own = Arrays.asList(failure.getStackTrace());
            List<StackTraceElement> callers = Arrays.stream(new Throwable().getStackTrace())
                    .dropWhile(frame -> frame.getClassName().startsWith(CallerFrames.class.getPackageName()))
                    .toList();
            if (own.size() < MOST_FRAMES && Collections.indexOfSubList(own, callers) < 0) {
                List<StackTraceElement> all = new ArrayList<>(own);
                all.add(new StackTraceElement(
                        "<invoked from thread " + Thread.currentThread().getName() + ">", "", null, -1));
                all.addAll(callers);
                failure.setStackTrace(all.toArray(StackTraceElement[]::new));
            }
        } catch (StackOverflowError | OutOfMemoryError e) {
            // The failure itself matters more.
        }
    }
}
