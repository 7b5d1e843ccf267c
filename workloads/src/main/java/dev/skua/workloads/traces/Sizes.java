package dev.skua.workloads.traces;

import dev.skua.workloads.TraceNote;
import dev.skua.workloads.Unit;
import dev.skua.workloads.fields.Column;
import dev.skua.workloads.fields.Fields;
import dev.skua.workloads.files.BadRowException;
import dev.skua.workloads.files.TraceOptions;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The sizes of the jobs: a column's values, or the times between a start and an end. */
final class Sizes {
    private static final double DAY = 86_400;

    /** The error of a difference between two doubles is less than this share of them. */
    private static final double ROUNDING = 1e-14;

    /**
     * The longest few sizes are reported as outliers if the smallest of them is at least this many times the next size,
     * and together they are at least {@link #SHARE_OF_WORK} of all work.
     */
    private static final double DWARFS = 20;

    private static final double SHARE_OF_WORK = 0.25;

    /** The outliers number at most {@code FEW}, and at most one job in {@link #ONE_IN}. */
    private static final int FEW = 100;

    private static final int ONE_IN = 10;

    private final TraceOptions options;
    private final Fields fields;
    private final Layout.Field field;
    private final Column values;
    private final Layout.@Nullable Field start;
    private final Column starts;
    private final IntStream.Builder lines = IntStream.builder();

    Sizes(Layout layout, TraceOptions options) {
        this.options = options;
        Layout.Interval interval = layout.interval();
        field = interval == null ? Objects.requireNonNull(layout.size()) : interval.end();
        start = interval == null ? null : interval.start();
        fields = new Fields(
                interval == null ? "size" : "start or end",
                interval != null,
                options,
                layout.source().table.separator());
        values = new Column(fields);
        starts = new Column(fields);
        if (start != null && start.unit() != null && field.unit() != null && start.unit() != field.unit()) {
            throw new IllegalArgumentException("the start and the end of '" + label() + "' are in different units");
        }
    }

    void add(long line, List<String> row) {
        if (start != null) {
            starts.add(line, start.in(row));
        }
        values.add(line, field.in(row));
        lines.add((int) Math.min(line, Integer.MAX_VALUE));
    }

    String label() {
        return start == null ? field.label() : field.label() + "-" + start.label();
    }

    @Nullable
    Unit unit() {
        if (start == null) {
            return Jobs.unit(fields, options.sizeUnit(), field).orElse(null);
        }
        return Jobs.unit(
                        fields,
                        options.sizeUnit() != null ? options.sizeUnit() : options.timeUnit(),
                        field.unit() != null ? field : start)
                .or(() -> Unit.ofEpochTime(starts.origin().doubleValue()))
                .orElse(null);
    }

    /** Returns the sizes, and appends a note to {@code notes} if a few are outliers. */
    double[] finish(List<TraceNote> notes) {
        double[] sizes = values.finish();
        int[] places = lines.build().toArray();
        if (start != null) {
            subtract(sizes, starts.finish(), places);
        }
        giants(sizes, places).ifPresent(notes::add);
        return sizes;
    }

    private void subtract(double[] ends, double[] from, int[] places) {
        double offset = values.origin().subtract(starts.origin()).doubleValue();
        for (int job = 0; job < ends.length; job++) {
            double size = ends[job] - from[job] + offset;
            double error = ROUNDING * (Math.abs(ends[job]) + Math.abs(from[job]) + Math.abs(offset));
            if (size < -error && !fields.holdsTimesOfDay()) {
                throw new BadRowException(places[job], "the job ends before it starts, by '" + label() + "'");
            }
            ends[job] = size < -error ? size + DAY : size <= error ? 0 : size;
        }
    }

    private static Optional<TraceNote> giants(double[] sizes, int[] places) {
        int most = Math.min(FEW, sizes.length / ONE_IN);
        Comparator<Integer> bySize = Comparator.comparingDouble(job -> sizes[job]);
        Queue<Integer> heap = new PriorityQueue<>(bySize);
        for (int job = 0; job < sizes.length; job++) {
            if (heap.size() <= most || sizes[job] > sizes[heap.element()]) {
                heap.add(job);
            }
            if (heap.size() > most + 1) {
                heap.remove();
            }
        }
        List<Integer> longest = heap.stream().sorted(bySize.reversed()).toList();
        double all = Arrays.stream(sizes).sum();
        for (int few = most; few > 0; few--) {
            double next = sizes[longest.get(few)];
            double share =
                    longest.stream().limit(few).mapToDouble(job -> sizes[job]).sum() / all;
            if (next > 0 && sizes[longest.get(few - 1)] >= DWARFS * next && share >= SHARE_OF_WORK) {
                return Optional.of(new TraceNote.GiantSizes(
                        longest.stream()
                                .limit(few)
                                .map(job -> places[job])
                                .sorted()
                                .toList(),
                        sizes[longest.get(few - 1)] / next,
                        share));
            }
        }
        return Optional.empty();
    }
}
