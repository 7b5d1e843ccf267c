package dev.skua.runtime.elastic;

import dev.skua.runtime.core.Pool;
import dev.skua.runtime.core.Worker;
import dev.skua.runtime.metrics.Log;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Says that a pool has no spare left, and what its threads are blocked on. */
final class CapReport {
    private static final int MOST_PLACES = 5;

    private CapReport() {}

    static void logCap(Pool pool) {
        log(
                pool,
                "is at its cap of %d spare threads (maxSpareThreads) while tasks wait"
                        .formatted(pool.idle.maxSpares()));
    }

    static void logRise(Pool pool, int cap) {
        log(
                pool,
                "raises its cap on spare threads from %d to %d, since its threads wait and no task has started for a second or more; set maxSpareThreads for a cap that does not rise"
                        .formatted(pool.idle.maxSpares(), cap));
    }

    private static void log(Pool pool, String event) {
        String places = Arrays.stream(pool.registry.all())
                .filter(Worker::isBlocked)
                .collect(Collectors.groupingBy(CapReport::placeOf, Collectors.counting()))
                .entrySet()
                .stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed())
                .limit(MOST_PLACES)
                .map(place -> System.lineSeparator() + "  " + place.getValue() + " " + place.getKey())
                .collect(Collectors.joining());
        Log.warn("Scheduler " + pool.settings.name() + " " + event + ". Blocked:" + places, null);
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
