package dev.skua.simulator.streams;

import dev.skua.experiment.JobSink;
import java.util.Arrays;

/**
 * Tracks the jobs that fork children. A <em>family</em> is one such job with its children, and its parts (tasks) may
 * run on several workers. Records are reused, so none is allocated per job.
 */
final class Families {
    private double[] arrivals = new double[0];
    private double[] starts = new double[0];
    private int[] homes = new int[0];

    /**
     * For each family, the number of parts that have not ended. In a free record, the index of the next free record.
     */
    private int[] parts = new int[0];

    private int free;

    int open(int home, double arrival, double start, int partCount) {
        if (free == parts.length) {
            int capacity = Math.max(16, 2 * free);
            arrivals = Arrays.copyOf(arrivals, capacity);
            starts = Arrays.copyOf(starts, capacity);
            homes = Arrays.copyOf(homes, capacity);
            parts = Arrays.copyOf(parts, capacity);
            for (int record = free; record < capacity; record++) {
                parts[record] = record + 1;
            }
        }
        int family = free;
        free = parts[family];
        arrivals[family] = arrival;
        starts[family] = start;
        homes[family] = home;
        parts[family] = partCount;
        return family;
    }

    /** Ends one part of a family. If it was the last, reports the job to the sink and frees the record. */
    void endPart(int family, double now, JobSink sink) {
        if (--parts[family] == 0) {
            sink.accept(homes[family], arrivals[family], starts[family], now);
            parts[family] = free;
            free = family;
        }
    }
}
