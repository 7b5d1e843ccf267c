package dev.skua.runtime.elastic;

import dev.skua.runtime.Scheduler;
import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Remote;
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
        Map<String, Long> places = Arrays.stream(pool.roster.all())
                .filter(worker -> worker.parker.isBlocked())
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
        try {
            System.getLogger(Scheduler.class.getName()).log(System.Logger.Level.WARNING, message);
        } catch (RuntimeException ignored) {
            // The watcher must outlive a broken log handler.
        }
    }

    /** The call that blocks, and the application's own frame that made it. */
    private static String placeOf(Remote worker) {
        Thread thread = worker.parker.thread();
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
                && !frame.getClassName().matches("dev\\.skua\\.runtime\\.((core|join)\\..*|Scheduler|Task)");
    }
}
