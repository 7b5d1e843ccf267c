package dev.skua.simulator.streams;

import dev.skua.experiment.JobSink;
import java.util.Arrays;

/** The jobs whose parts may be at several workers. Records are reused, so none is allocated per job. */
final class Families {
    private double[] arrivals = new double[0];
    private double[] starts = new double[0];
    private int[] homes = new int[0];

    /** The parts still to end; in a free record, the next free one. */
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

    /** Ends one part, and with the last of them the job. */
    void endPart(int family, double now, JobSink sink) {
        if (--parts[family] == 0) {
            sink.accept(homes[family], arrivals[family], starts[family], now);
            parts[family] = free;
            free = family;
        }
    }
}
