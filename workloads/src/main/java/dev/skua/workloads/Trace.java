package dev.skua.workloads;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Recorded arrivals in order of time, scaled so that the mean gap and the mean size are 1. Immutable. */
public final class Trace {
    /** Counts are compared over windows of this many arrivals on average, to see bursts that single gaps hide. */
    private static final int WINDOW = 20;

    /**
     * What was read, and how. A unit is null if the file does not show it.
     *
     * @param stamps null unless it was read from text
     * @param skipped the rows that are no jobs
     * @param isKnownFormat whether a known program wrote it, so that stamps in whole seconds come from a coarse clock
     */
    public record Source(
            String format,
            String timeColumn,
            @Nullable Unit timeUnit,
            @Nullable Stamps stamps,
            @Nullable String sizeColumn,
            @Nullable Unit sizeUnit,
            Map<Skip, Long> skipped,
            boolean isKnownFormat,
            List<TraceNote> notes) {}

    /**
     * What the times of a file are.
     *
     * @param mark {@code arrival}, {@code end} or {@code gap}
     * @param resolution the value of their last digit, in their unit
     */
    public record Stamps(String mark, double resolution) {}

    private final Source source;
    private final @Nullable Recording recording;
    private final double span;
    private final double meanSize;
    private final double[] times;
    private final double @Nullable [] sizes;
    private @Nullable Distribution histogram;

    /** Takes over the arrays, and sorts and scales them. There must be two different times, and some work. */
    public Trace(double[] times, double @Nullable [] sizes) {
        this(
                times,
                sizes,
                new Source(
                        "arrays",
                        "times",
                        null,
                        null,
                        sizes == null ? null : "sizes",
                        null,
                        Map.of(),
                        false,
                        List.of()));
    }

    public Trace(double[] times, double @Nullable [] sizes, Source source) {
        this(times, sizes, source, null);
    }

    public Trace(double[] times, double @Nullable [] sizes, Source source, @Nullable Recording recording) {
        this.recording = recording;
        this.source = source;
        this.times = times;
        this.sizes = sizes;
        sort();
        double start = times[0];
        span = times[times.length - 1] - start;
        meanSize = sizes == null ? 1 : Arrays.stream(sizes).sum() / sizes.length;
        double gap = span / (times.length - 1);
        Arrays.setAll(times, job -> (times[job] - start) / gap);
        if (sizes != null) {
            Arrays.setAll(sizes, job -> sizes[job] / meanSize);
        }
    }

    /** A heap sort, which needs no second copy. Ties go by size, so the order of the rows never matters. */
    private void sort() {
        if (IntStream.range(1, times.length).allMatch(job -> times[job - 1] <= times[job])) {
            sortTies();
            return;
        }
        for (int root = times.length / 2 - 1; root >= 0; root--) {
            sink(root, times.length);
        }
        for (int end = times.length - 1; end > 0; end--) {
            swap(0, end);
            sink(0, end);
        }
    }

    private void sortTies() {
        for (int first = 0, end = 1; sizes != null && end <= times.length; end++) {
            if (end == times.length || times[end] != times[first]) {
                Arrays.sort(sizes, first, end);
                first = end;
            }
        }
    }

    private void sink(int start, int end) {
        for (int node = start, child = 2 * node + 1; child < end; node = child, child = 2 * node + 1) {
            child += child + 1 < end && isBefore(child, child + 1) ? 1 : 0;
            if (!isBefore(node, child)) {
                return;
            }
            swap(node, child);
        }
    }

    private boolean isBefore(int job, int other) {
        return times[job] < times[other] || (times[job] == times[other] && sizes != null && sizes[job] < sizes[other]);
    }

    private void swap(int job, int other) {
        swap(times, job, other);
        if (sizes != null) {
            swap(sizes, job, other);
        }
    }

    private static void swap(double[] values, int one, int other) {
        double held = values[one];
        values[one] = values[other];
        values[other] = held;
    }

    public Source source() {
        return source;
    }

    public Optional<Recording> recording() {
        return Optional.ofNullable(recording);
    }

    /** From the first arrival to the last, in the source's unit of time. */
    public double span() {
        return span;
    }

    /** In the source's unit of size. */
    public double meanSize() {
        return meanSize;
    }

    public int jobs() {
        return times.length;
    }

    public boolean hasSizes() {
        return sizes != null;
    }

    public double time(int job) {
        return times[job];
    }

    public double size(int job) {
        return Objects.requireNonNull(sizes)[job];
    }

    /** Each job's {@link #time}, with no copy made. */
    public DoubleBuffer scaledTimes() {
        return DoubleBuffer.wrap(times).asReadOnlyBuffer();
    }

    /** Each job's {@link #size}, with no copy made. */
    public DoubleBuffer scaledSizes() {
        return DoubleBuffer.wrap(Objects.requireNonNull(sizes)).asReadOnlyBuffer();
    }

    /** The distribution of the sizes, which the trace must have. */
    public synchronized Distribution sizes() {
        if (histogram == null) {
            histogram = new SizeHistogram(Objects.requireNonNull(sizes));
        }
        return histogram;
    }

    /** The squared coefficient of variation of the gaps, which is 1 for Poisson arrivals. */
    public double gapScv() {
        return spanVariance(1);
    }

    /**
     * Like {@link #gapScv}, but for sums of up to {@link #WINDOW} consecutive gaps, scaled to be 1 for Poisson
     * arrivals.
     */
    public double burstiness() {
        return spanVariance(Math.max(1, Math.min(WINDOW, jobs() / 100)));
    }

    private double spanVariance(int gaps) {
        return IntStream.range(gaps, jobs())
                        .mapToDouble(job -> Math.pow(times[job] - times[job - gaps] - gaps, 2))
                        .average()
                        .orElse(0)
                / gaps;
    }
}
