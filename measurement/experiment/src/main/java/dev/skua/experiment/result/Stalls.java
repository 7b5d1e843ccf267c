package dev.skua.experiment.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The times that a live run's threads were kept from running, and the pauses that the JVM and the kernel report.
 *
 * @param throttledMillis the time for which a cgroup's quota stopped the process
 * @param byWorker how many stalls each worker had
 */
public record Stalls(
        long count,
        double totalMillis,
        double longestMillis,
        long gcPauses,
        long gcMillis,
        @Nullable Double throttledMillis,
        List<Long> byWorker,
        List<Stall> longest) {
    /** A stall of one thread, from a time in seconds since its pass began. */
    public record Stall(double atSeconds, double millis, int worker) {}
}
