package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.metrics.Log;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Says, once in a pool's life, that it has no spare left, and what its threads are blocked on. */
final class CapReport {
    private static final int MOST_PLACES = 5;

    private boolean logged;

    void logOnce(Pool pool) {
        if (logged) {
            return;
        }
        logged = true;
        Map<String, Long> places = Arrays.stream(pool.registry.all())
                .filter(Worker::isBlocked)
                .map(CapReport::placeOf)
                .collect(Collectors.groupingBy(place -> place, Collectors.counting()));
        String message = "Scheduler %s is at its cap of %d spare threads (maxSpareThreads) while tasks wait. Blocked:%s"
                .formatted(
                        pool.settings.name(),
                        pool.settings.maxSpares(),
                        places.entrySet().stream()
                                .sorted(Map.Entry.<String, Long>comparingByValue()
                                        .reversed())
                                .limit(MOST_PLACES)
                                .map(place -> System.lineSeparator() + "  " + place.getValue() + " " + place.getKey())
                                .collect(Collectors.joining()));
        Log.warn(message, null);
    }

    /** The call that blocks, and the application's own frame that made it. */
    private static String placeOf(Worker worker) {
        Thread thread = worker.thread();
        StackTraceElement[] frames = thread == null ? new StackTraceElement[0] : thread.getStackTrace();
        for (int i = 0; i < frames.length; i++) {
            if (isApplications(frames[i])) {
                return (i == 0 ? "" : "in " + frames[i - 1].getClassName() + "." + frames[i - 1].getMethodName() + " ")
                        + "at " + frames[i];
            }
        }
        return frames.length == 0 ? "at an unknown place" : "at " + frames[0];
    }

    private static boolean isApplications(StackTraceElement frame) {
        String module = Objects.requireNonNullElse(frame.getModuleName(), "");
        return !module.startsWith("java.")
                && !module.startsWith("jdk.")
                && !frame.getClassName().matches("dev\\.skua\\.runtime\\.(core\\..*|Scheduler|Task)");
    }
}
